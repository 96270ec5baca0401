/**
 * MIDAS (Blewitt, Kreemer, Hammond and Gazeaux 2016): the median slope between points a year apart, taken again without
 * the slopes that lie over two sigmas from it. It needs neither a seasonal model nor a list of steps.
 */
import { YEAR_MS, type Epoch } from '../geodesy/time.js'
import { vector3, type Vector3 } from '../geodesy/vector.js'
import { median, robustSigma } from '../linalg/small.js'

/** Two points are a year apart if they miss that by less than this, as 365 days do. */
const TOLERANCE_MS = 0.001 * YEAR_MS
const TRIM_SIGMAS = 2
const MIN_PAIRS = 20
/** Each point is in about four pairs, and the paper triples the standard error for noise that is correlated in time. */
const PAIRS_PER_POINT = 4
const SIGMA_FACTOR = 3

export interface MidasEstimate {
  velocityEnu: Vector3
  velocityEnuSigma: Vector3
  /** Chosen forward and backward in time, so that most count twice. */
  pairs: number
}

/** `epochs` ascend, and `enu` has three numbers for each. No pair spans one of `steps`. Null with too few pairs. */
export function midas(epochs: Float64Array, enu: Float64Array, steps: readonly Epoch[] = []): MidasEstimate | null {
  const { from, to } = pairsOf(epochs, steps)
  if (from.length < MIN_PAIRS) return null
  const trends = [0, 1, 2].map((axis) => {
    const slopes = new Float64Array(from.length)
    for (let p = 0; p < slopes.length; p++) {
      const i = from[p]!
      const j = to[p]!
      slopes[p] = ((enu[3 * j + axis]! - enu[3 * i + axis]!) * YEAR_MS) / (epochs[j]! - epochs[i]!)
    }
    return trimmedMedian(slopes)
  })
  return {
    velocityEnu: vector3((axis) => trends[axis]!.value),
    velocityEnuSigma: vector3((axis) => trends[axis]!.sigma),
    pairs: from.length,
  }
}

interface Pairs {
  from: number[]
  to: number[]
}

function pairsOf(epochs: Float64Array, steps: readonly Epoch[]): Pairs {
  const pairs: Pairs = { from: [], to: [] }
  const starts = steps.map((step) => epochs.findIndex((epoch) => epoch >= step)).filter((row) => row > 0)
  const edges = [...new Set([0, ...starts, epochs.length])].sort((a, b) => a - b)
  for (let e = 1; e < edges.length; e++) {
    addPairs(pairs, epochs, edges[e - 1]!, edges[e]!)
    addPairs(pairs, epochs, edges[e]! - 1, edges[e - 1]! - 1)
  }
  return pairs
}

/**
 * Pairs each row from `start` towards `stop` with the one a year on. Rows whose partners fall into a gap take the rows
 * beyond it in turn, so that no one row is in many pairs.
 */
function addPairs({ from, to }: Pairs, epochs: Float64Array, start: number, stop: number): void {
  const direction = Math.sign(stop - start)
  const beyondYear = (row: number, other: number): number => direction * (epochs[other]! - epochs[row]!) - YEAR_MS
  let yearOn = start
  let spare = start
  for (let row = start; row !== stop; row += direction) {
    while (yearOn !== stop && beyondYear(row, yearOn) < -TOLERANCE_MS) yearOn += direction
    if (yearOn === stop) return
    from.push(row)
    if (beyondYear(row, yearOn) < TOLERANCE_MS) to.push(yearOn)
    else {
      if (spare === stop || direction * (spare - yearOn) < 0) spare = yearOn
      to.push(spare)
      spare += direction
    }
  }
}

function trimmedMedian(slopes: Float64Array): { value: number; sigma: number } {
  const first = centreAndScatter(slopes)
  const near = new Float64Array(slopes.length)
  let count = 0
  for (let p = 0; p < slopes.length; p++)
    if (Math.abs(slopes[p]! - first.centre) <= TRIM_SIGMAS * first.scatter) near[count++] = slopes[p]!
  const { centre, scatter } = centreAndScatter(near.subarray(0, count))
  // The median of normal values is less certain than their mean by √(π/2).
  return { value: centre, sigma: SIGMA_FACTOR * scatter * Math.sqrt(Math.PI / 2 / (count / PAIRS_PER_POINT)) }
}

function centreAndScatter(values: Float64Array): { centre: number; scatter: number } {
  const centre = median(values)
  const deviations = new Float64Array(values.length)
  for (let p = 0; p < values.length; p++) deviations[p] = values[p]! - centre
  return { centre, scatter: robustSigma(deviations) }
}
