// Vectors and 3×3 blocks of points, along axes that each point's site has. Those are nine numbers for each site, row by row.
import { ranked } from './ranks'

function along(axis: usize, vector: usize): f64 {
  return (
    load<f64>(axis) * load<f64>(vector) +
    load<f64>(axis, 8) * load<f64>(vector, 8) +
    load<f64>(axis, 16) * load<f64>(vector, 16)
  )
}

export function componentsAlong(to: usize, vectors: usize, axes: usize, sites: usize, count: usize): void {
  for (const end = sites + 4 * count; sites < end; sites += 4, vectors += 24)
    for (let axis = axes + 72 * load<i32>(sites), a = 0; a < 3; a++, axis += 24, to += 8)
      store<f64>(to, along(axis, vectors))
}

export function variancesAlong(to: usize, blocks: usize, axes: usize, sites: usize, count: usize): void {
  for (const end = sites + 4 * count; sites < end; sites += 4, blocks += 72) {
    for (let axis = axes + 72 * load<i32>(sites), a = 0; a < 3; a++, axis += 24, to += 8) {
      let sum = 0.0
      for (let i: usize = 0; i < 3; i++) sum += load<f64>(axis + 8 * i) * along(axis, blocks + 24 * i)
      store<f64>(to, sum)
    }
  }
}

/** Takes the root of n variances, each raised to `least` and to a share of their upper median. `work` holds n numbers. */
export function toSigmas(variances: usize, work: usize, n: i32, least: f64, share: f64): void {
  if (share > 0) {
    memory.copy(work, variances, 8 * n)
    least = max(least, share * ranked(work, n, n >> 1))
  }
  for (const end = variances + 8 * n; variances < end; variances += 8)
    store<f64>(variances, sqrt(max(load<f64>(variances), least)))
}
