/** Symmetric matrices by their upper triangle. */

export const packedLength = (n: number): number => (n * (n + 1)) / 2

/** In the packed form, the element (i, j) with j ≥ i is at this index plus j. */
export const packedRow = (i: number, n: number): number => i * n - (i * (i + 1)) / 2

/** The upper triangle, row after row. */
export function packSymmetric(a: Float64Array, n: number, packed: Float64Array): Float64Array {
  for (let i = 0, at = 0; i < n; at += n - i, i++) packed.set(a.subarray(i * n + i, (i + 1) * n), at)
  return packed
}

/** Fills the upper triangle, and leaves the lower one alone. */
export function unpackUpper(packed: Float64Array, n: number, a: Float64Array): Float64Array {
  for (let i = 0, at = 0; i < n; at += n - i, i++) a.set(packed.subarray(at, at + n - i), i * n + i)
  return a
}

const STRIP_COLUMNS = 16

/** Copies the upper triangle into the lower one, in strips that stay in the cache. */
export function mirrorUpper(a: Float64Array, n: number): Float64Array {
  for (let first = 0; first < n; first += STRIP_COLUMNS) mirrorStrip(a, n, first)
  return a
}

function mirrorStrip(a: Float64Array, n: number, first: number): void {
  for (let i = first; i < n; i++) {
    for (let j = first, end = Math.min(first + STRIP_COLUMNS, i); j < end; j++) a[i * n + j] = a[j * n + i]!
  }
}

/** Each run costs a call of the kernels, so it is not cut before it has so many rows. */
const SHORTEST_RUN = 12

/** Cuts some rows of a full matrix into runs, from and to an index among them, such that no element ties two runs. */
export function diagonalRuns(a: Float64Array, n: number, rows: readonly number[]): [from: number, to: number][] {
  const runs: [number, number][] = []
  for (let i = 0, from = 0, reach = 0; i < rows.length; i++) {
    const row = rows[i]! * n
    let last = rows.length - 1
    while (last > Math.max(reach, i) && a[row + rows[last]!] === 0) last--
    reach = last
    if (reach > i || (i + 1 - from < SHORTEST_RUN && i + 1 < rows.length)) continue
    runs.push([from, i + 1])
    from = i + 1
  }
  return runs
}
