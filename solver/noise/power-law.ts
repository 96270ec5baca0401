/**
 * Power-law noise of any index, with a random walk. Fractionally integrated noise (Hosking 1981) of the order d = −κ/2 is
 * exactly a mixture of Gauss-Markov processes: with u = interval/τ, each e-fold of τ has the variance
 * σ² · sin(πd)/π · u · (2 sinh(u/2))^κ. The mixture is summed by the trapezoidal rule, which gives the spectrum to 4 %.
 */
import { DAY_MS, YEAR_MS, type Epoch } from '../geodesy/time.js'
import { gaussMarkov, randomWalk, spectralDensity, type NoiseModel, type NoiseProcess } from './noise-model.js'

export interface PowerLaw {
  /** The spectral index κ, below 0 and down to −2. Flicker noise has −1. */
  index: number
  /** In m/yr^(−κ/4), as CATS and Hector state it for daily data, whatever the sampling. */
  amplitude: number
  /** Of the random walk, in m/√yr. */
  walk: number
}

/** The ratio between neighbouring correlation times. */
const RATIO = 6
/** In sampling intervals: the shortest correlation time of the sum, and that of one process which stands for all below. */
const SHORTEST = 0.5
const FASTEST = 0.01
/** Within a series of some decades, slower processes than this are random walks, and are added to the walk. */
const LONGEST_MS = 25 * YEAR_MS
/** At −2 the weights vanish and their sum diverges. The product has a limit, which this index gives. */
const STEEPEST = -2 + 1e-6

const DAY_YEARS = DAY_MS / YEAR_MS

/** The one-sided spectral density of the power law alone, in m²·yr, at a low frequency in cycles per year. */
export const powerLawDensity = ({ index, amplitude }: Omit<PowerLaw, 'walk'>, frequency: number): number =>
  2 * amplitude ** 2 * DAY_YEARS ** (1 + index / 2) * (2 * Math.PI * frequency) ** index

/** The amplitude of the random walk that has this density at this frequency. */
export const walkOfDensity = (density: number, frequency: number): number =>
  2 * Math.PI * frequency * Math.sqrt(density / 2)

/** Series of longer intervals are means over those, so they lack the fastest processes but have the same slow ones. */
export function powerLawModel(law: PowerLaw, origin: Epoch, intervalMs = DAY_MS): NoiseModel {
  const index = Math.max(STEEPEST, law.index)
  const interval = intervalMs / YEAR_MS
  const drivingVariance = law.amplitude ** 2 * DAY_YEARS ** (1 + index / 2) * interval ** (-1 - index)
  const factor = (drivingVariance * Math.log(RATIO) * Math.sin((-Math.PI * index) / 2)) / Math.PI
  const varianceAt = (correlationMs: number): number => {
    const u = intervalMs / correlationMs
    // This is (2 sinh(u/2))^κ, in a form that does not overflow.
    return factor * u * Math.exp((index * u) / 2) * (-Math.expm1(-u)) ** index
  }

  const processes: NoiseProcess[] = []
  let correlationMs = SHORTEST * intervalMs
  for (; correlationMs < LONGEST_MS; correlationMs *= RATIO)
    processes.push(gaussMarkov(varianceAt(correlationMs), correlationMs))

  // A slow process wanders by 2·variance/τ per unit of time, and those rates form a geometric series.
  const slowGrowth = (2 * varianceAt(correlationMs) * YEAR_MS) / correlationMs / (1 - RATIO ** (-2 - index))
  // The faster processes are white, and have what the spectrum still lacks at its highest frequency.
  const summed = { processes: [...processes, randomWalk(Math.sqrt(slowGrowth))], origin }
  const lacking = drivingVariance * 2 ** index - spectralDensity(summed, 0.5 / interval, intervalMs) / (2 * interval)
  const fastest = gaussMarkov(Math.max(0, lacking), FASTEST * intervalMs)
  return { processes: [fastest, ...processes, randomWalk(Math.sqrt(slowGrowth + law.walk ** 2))], origin }
}
