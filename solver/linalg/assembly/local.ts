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

/** Writes the RMS of each of the three components, with the weights 1/σ² and without the points whose `rejection` is not zero. */
export function weightedRms(to: usize, values: usize, sigmas: usize, rejection: usize, count: usize): void {
  for (let axis: usize = 0; axis < 24; axis += 8) {
    let squares: f64 = 0
    let weights: f64 = 0
    for (let p: usize = 0, at = axis; p < count; p++, at += 24) {
      const weight = load<f64>(rejection + 8 * p) !== 0 ? 0 : 1 / (load<f64>(sigmas + at) * load<f64>(sigmas + at))
      squares += weight * load<f64>(values + at) * load<f64>(values + at)
      weights += weight
    }
    store<f64>(to + axis, weights > 0 ? sqrt(squares / weights) : 0)
  }
}
