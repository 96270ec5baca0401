// An orthonormal basis Q of the displacements V that a small similarity transformation gives some points, with V = QR.
// Q is kept as rows of n numbers, and R as a packed triangle, column after column.
import { scale } from './packed'
import { addScaled, addTo, dot } from './vectors'

export function columnOf(triangle: usize, k: usize): usize {
  return triangle + 4 * k * (k + 1)
}

/** Takes from a row its parts along k orthonormal rows, and writes those to `column`. Returns the length left. */
export function projectRow(row: usize, rows: usize, column: usize, n: usize, k: usize): f64 {
  memory.fill(column, 0, 8 * k)
  let length = sqrt(dot(row, row, n))
  // Cancellation costs orthogonality, which a second sweep restores.
  for (let sweep = 0; sweep < 2; sweep++) {
    const before = length
    for (let i: usize = 0; i < k; i++) {
      const share = dot(rows + 8 * i * n, row, n)
      addTo(column + 8 * i, share)
      addScaled(row, -share, rows + 8 * i * n, n)
    }
    length = sqrt(dot(row, row, n))
    if (length > 0.1 * before) break
  }
  return length
}

/** Makes the row k orthonormal to those before it, if more than `shortest` is left of it. Returns how many there are then. */
export function extendBasis(rows: usize, triangle: usize, n: usize, k: usize, shortest: f64): usize {
  const column = columnOf(triangle, k)
  const length = projectRow(rows + 8 * k * n, rows, column, n, k)
  if (!(length > shortest)) return k
  scale(rows + 8 * k * n, n, 1 / length)
  store<f64>(column + 8 * k, length)
  return k + 1
}

/** Adds the displacements of a rotation about an axis, or for the axis 3 of a scale. */
function addMotion(to: usize, xyz: usize, n: usize, axis: usize, unit: f64): void {
  if (axis === 3) return addScaled(to, unit, xyz, n)
  const next: usize = 8 * ((axis + 1) % 3)
  const last: usize = 8 * ((axis + 2) % 3)
  for (const end = xyz + 8 * n; xyz < end; xyz += 24, to += 24) {
    addTo(to + next, -unit * load<f64>(xyz + last))
    addTo(to + last, unit * load<f64>(xyz + next))
  }
}

/**
 * Each kind has the unit of its parameter, or zero if it is left out. `work` holds n + 3 numbers. Returns how many rows
 * there are. With a translation, the others are taken about the centroid, and R gets what that leaves out.
 */
export function similarityBasis(
  rows: usize,
  triangle: usize,
  positions: usize,
  work: usize,
  n: usize,
  translation: f64,
  rotation: f64,
  stretch: f64,
): usize {
  const centre = work + 8 * n
  const count = <f64>(n / 3)
  memory.copy(work, positions, 8 * n)
  let k: usize = 0
  for (; translation !== 0 && n > 0 && k < 3; k++) {
    const first = load<f64>(positions + 8 * k)
    let sum: f64 = 0
    for (let i = k; i < n; i += 3) sum += load<f64>(positions + 8 * i) - first
    const mean = first + sum / count
    memory.fill(rows + 8 * k * n, 0, 8 * n)
    for (let i = k; i < n; i += 3) {
      store<f64>(rows + 8 * (k * n + i), translation)
      addTo(work + 8 * i, -mean)
    }
    extendBasis(rows, triangle, n, k, 0)
    store<f64>(centre + 8 * k, sqrt(count) * mean)
  }
  const centred = k > 0
  for (let axis: usize = 0; axis < 4; axis++) {
    const unit = axis < 3 ? rotation : stretch
    if (unit === 0) continue
    memory.fill(rows + 8 * k * n, 0, 8 * n)
    addMotion(rows + 8 * k * n, work, n, axis, unit)
    if (extendBasis(rows, triangle, n, k, 0) === k) continue
    if (centred) addMotion(columnOf(triangle, k), centre, 3, axis, unit)
    k++
  }
  return k
}
