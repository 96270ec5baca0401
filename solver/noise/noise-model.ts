/**
 * Noise that is correlated in time, as a sum of independent first-order Gauss-Markov processes. Every model is written in
 * this form, so that the work on a series grows in proportion to its epochs, gaps or not. To add a model, write a function
 * that returns its processes, as flicker.ts and power-law.ts do.
 */
import { YEAR_MS, type Epoch } from '../geodesy/time.js'
import { addScaled } from '../linalg/dense.js'
import { sum } from '../linalg/small.js'
import { processesTimes, type Transitions } from './series-kernels.js'

export interface NoiseProcess {
  /** The stationary variance, in m². */
  variance: number
  /** The time in which the process decays to 1/e. It is infinite for a random walk. */
  correlationMs: number
  /** Of a random walk: by how much its variance grows, in m²/yr. It is zero for a process that decays. */
  growth: number
}

export interface NoiseModel {
  processes: readonly NoiseProcess[]
  /** Random walks are zero at this epoch, and wander off from it both forwards and backwards in time. */
  origin: Epoch
}

export const gaussMarkov = (variance: number, correlationMs: number): NoiseProcess => ({
  variance,
  correlationMs,
  growth: 0,
})

/** The amplitude is in m/√yr. */
export const randomWalk = (amplitude: number): NoiseProcess => ({
  variance: 0,
  correlationMs: Infinity,
  growth: amplitude ** 2,
})

/** The model whose covariance is `factor` times as large. */
export function scaledNoise({ processes, origin }: NoiseModel, factor: number): NoiseModel {
  const scaled = processes.map(({ variance, correlationMs, growth }) => ({
    variance: factor * variance,
    correlationMs,
    growth: factor * growth,
  }))
  return { processes: scaled, origin }
}

export function covarianceBetween({ processes, origin }: NoiseModel, first: Epoch, second: Epoch): number {
  const lagMs = Math.abs(second - first)
  const sharedYears = (Math.abs(first - origin) + Math.abs(second - origin) - lagMs) / (2 * YEAR_MS)
  return sum(processes.map((one) => one.variance * Math.exp(-lagMs / one.correlationMs) + one.growth * sharedYears))
}

/** The model's covariance matrix at these epochs, which must not descend, times a vector. It holds no white noise. */
export function covarianceTimes(model: NoiseModel, epochs: ArrayLike<Epoch>, x: Float64Array): Float64Array {
  const product = processesTimes(transitionsOf(model, epochs), x)
  const growth = sum(model.processes.map((process) => process.growth))
  if (growth > 0) addScaled(product, growth, walkTimes(model.origin, epochs, x))
  return product
}

/** The covariance of a unit random walk times x. Each stretch of time is shared by the epochs that lie beyond it. */
function walkTimes(origin: Epoch, epochs: ArrayLike<Epoch>, x: Float64Array): Float64Array {
  const product = new Float64Array(x.length)
  const indices = [...x.keys()]
  const before = indices.filter((i) => epochs[i]! < origin).reverse()
  for (const side of [before, indices.slice(before.length)]) {
    let beyond = side.reduce((total, i) => total + x[i]!, 0)
    let reached = origin
    let total = 0
    for (const i of side) {
      total += (beyond * Math.abs(epochs[i]! - reached)) / YEAR_MS
      product[i] = total
      beyond -= x[i]!
      reached = epochs[i]!
    }
  }
  return product
}

/** How the processes move on from each epoch to the next. Most series have few different gaps, and each is worked out once. */
export function transitionsOf(model: NoiseModel, epochs: ArrayLike<Epoch>): Transitions {
  // The kernels take the processes in pairs.
  const processes = model.processes.length % 2 === 0 ? model.processes : [...model.processes, gaussMarkov(0, 1)]
  // The first epoch has no past, and the walks have grown since the origin.
  const years = (epochs[0]! - model.origin) / YEAR_MS
  const table = [...processes.map(() => 0), ...processes.map(({ growth }) => growth * years)]
  const rowOfGap = new Map<number, number>()
  const rows = new Int32Array(epochs.length)
  let lastGap = NaN
  for (let t = 1; t < epochs.length; t++) {
    const gap = epochs[t]! - epochs[t - 1]!
    if (gap === lastGap) {
      rows[t] = rows[t - 1]!
      continue
    }
    if (!rowOfGap.has(gap)) {
      if (!(gap >= 0)) throw new Error('The epochs of a series must not descend')
      rowOfGap.set(gap, rowOfGap.size + 1)
      for (const { correlationMs } of processes) table.push(Math.exp(-gap / correlationMs))
      for (const { growth } of processes) table.push((growth * gap) / YEAR_MS)
    }
    rows[t] = rowOfGap.get(gap)!
    lastGap = gap
  }
  return {
    variances: new Float64Array(processes.map(({ variance }) => variance)),
    table: new Float64Array(table),
    rows,
  }
}

/**
 * The one-sided power spectral density of the model's values at intervals of `intervalMs`, in m²·yr, at a frequency in
 * cycles per year. White noise of the variance σ² adds `whiteDensity` to it.
 */
export function spectralDensity({ processes }: NoiseModel, frequency: number, intervalMs: number): number {
  const interval = intervalMs / YEAR_MS
  const sineSquared = Math.sin(Math.PI * frequency * interval) ** 2
  const densities = processes.map(({ variance, correlationMs, growth }) => {
    const decay = Math.exp(-intervalMs / correlationMs)
    const driving = variance * (1 - decay ** 2) + growth * interval
    return (2 * interval * driving) / ((1 - decay) ** 2 + 4 * decay * sineSquared)
  })
  return sum(densities)
}

export const whiteDensity = (variance: number, intervalMs: number): number => (2 * variance * intervalMs) / YEAR_MS
