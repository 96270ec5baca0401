/**
 * Noise that stations share. The innovations of two stations on one day are taken to have the correlation a·b·exp(−d/L),
 * with a loading for each station and their distance d. Velocities feel only the slow noise, so the correlation is
 * measured on monthly sums of the innovations.
 */
import { DAY_MS } from '../geodesy/time.js'
import { sum } from '../linalg/small.js'

const MONTH_MS = 30 * DAY_MS
/** The values of L that are tried. */
const LENGTHS_M = [Infinity, 6400e3, 3200e3, 1600e3, 800e3, 400e3, 200e3, 100e3, 50e3]
/** With fewer months in common, two stations say nothing of their correlation. */
const MIN_COMMON_MONTHS = 6
/** The fit must take this much χ² out of the correlations, which is three sigmas. */
const SIGNIFICANT = 9
/** How far the loadings are expected to differ. */
const LOADING_SIGMA = 0.15
const MAX_LOADING = 0.98
const SWEEPS = 10

export interface MonthlyInnovations {
  /** Counted from 1970. */
  firstMonth: number
  /** Each has unit variance. NaN stands for a month without data. */
  sums: Float64Array
  /** The share of those months' epochs that have data. Gaps hide that much of a correlation. */
  coverage: number
}

export function monthlyInnovations(
  epochs: Float64Array,
  innovations: Float64Array,
  intervalMs: number,
): MonthlyInnovations {
  const monthOf = (epoch: number): number => Math.floor(epoch / MONTH_MS)
  const firstMonth = monthOf(epochs[0]!)
  const sums = new Float64Array(monthOf(epochs.at(-1)!) - firstMonth + 1)
  const counts = new Int32Array(sums.length)
  epochs.forEach((epoch, t) => {
    sums[monthOf(epoch) - firstMonth]! += innovations[t]!
    counts[monthOf(epoch) - firstMonth]!++
  })
  const months = counts.filter((count) => count > 0).length
  return {
    firstMonth,
    sums: sums.map((total, month) => total / Math.sqrt(counts[month]!)),
    coverage: Math.min(1, (epochs.length * intervalMs) / (months * MONTH_MS)),
  }
}

/** The correlation that two stations show, and the number of months on which it rests. */
export function observedCorrelation(a: MonthlyInnovations, b: MonthlyInnovations): { value: number; months: number } {
  const end = Math.min(a.firstMonth + a.sums.length, b.firstMonth + b.sums.length)
  let months = 0
  let products = 0
  let squaresOfA = 0
  let squaresOfB = 0
  for (let month = Math.max(a.firstMonth, b.firstMonth); month < end; month++) {
    const x = a.sums[month - a.firstMonth]!
    const y = b.sums[month - b.firstMonth]!
    if (Number.isNaN(x + y)) continue
    months++
    products += x * y
    squaresOfA += x * x
    squaresOfB += y * y
  }
  const value = products / Math.sqrt(squaresOfA * squaresOfB * a.coverage * b.coverage)
  return months >= MIN_COMMON_MONTHS && Number.isFinite(value) ? { value, months } : { value: 0, months: 0 }
}

/** Square matrices over the stations. `months` is zero on the diagonal. */
export interface StationPairs {
  correlations: Float64Array
  months: Float64Array
  distances: Float64Array
}

export interface SharedNoise {
  /** The square of each is the share of its station's variance that a close neighbour would have too. */
  loadings: Float64Array
  lengthM: number
}

export const decayOver = (metres: number, { lengthM }: SharedNoise): number => Math.exp(-metres / lengthM)

/** Null where the stations share no noise that can be told. */
export function fitSharedNoise(pairs: StationPairs): SharedNoise | null {
  const best = LENGTHS_M.map((lengthM) => commonFit(pairs, lengthM)).reduce((a, b) => (b.gain > a.gain ? b : a))
  if (best.gain < SIGNIFICANT) return null
  return { loadings: loadingsOf(pairs, best.decays, Math.sqrt(best.correlation)), lengthM: best.lengthM }
}

/** The fit with one loading for all. A correlation's variance is taken as one over its months. */
function commonFit({ correlations, months, distances }: StationPairs, lengthM: number) {
  const decays = distances.map((metres) => Math.exp(-metres / lengthM))
  const normal = sum(decays.map((decay, e) => months[e]! * decay * decay))
  const rightSide = sum(decays.map((decay, e) => months[e]! * decay * correlations[e]!))
  const correlation = Math.max(0, Math.min(MAX_LOADING ** 2, rightSide / normal || 0))
  // Each pair is in the matrices twice.
  const gain = (2 * correlation * rightSide - correlation ** 2 * normal) / 2
  return { lengthM, decays, correlation, gain }
}

/** Each station's in turn, given the others', with the common one as its prior. */
function loadingsOf({ correlations, months }: StationPairs, decays: Float64Array, common: number): Float64Array {
  const count = Math.sqrt(months.length)
  const loadings = new Float64Array(count).fill(common)
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let i = 0; i < count; i++) {
      let normal = LOADING_SIGMA ** -2
      let rightSide = common * normal
      for (let j = 0; j < count; j++) {
        const slope = loadings[j]! * decays[i * count + j]!
        normal += months[i * count + j]! * slope * slope
        rightSide += months[i * count + j]! * slope * correlations[i * count + j]!
      }
      loadings[i] = Math.max(0, Math.min(MAX_LOADING, rightSide / normal))
    }
  }
  return loadings
}
