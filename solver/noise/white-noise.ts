/**
 * White noise that varies in time. The scatter of real series falls over the years and rises in winter, and the stated
 * sigmas often do not say so. The logarithm of a factor on the stated variances is therefore fitted, as a broken line in
 * time and an annual wave, to the squared differences between neighbouring epochs. Slow noise and steps hardly touch those.
 */
import { YEAR_MS } from '../geodesy/time.js'
import { invert, times } from '../linalg/dense.js'
import { median } from '../linalg/small.js'
import { mirrorUpper } from '../linalg/symmetric.js'
import { covarianceBetween, type NoiseModel } from './noise-model.js'

const KNOT_MS = YEAR_MS
/** A priori sigmas: of the logarithm at a knot, of its change to the next knot, and of the annual wave's amplitudes. */
const LEVEL_SIGMA = 3
const CHANGE_SIGMA = 0.25
const WAVE_SIGMA = 0.3
/** The same for the power of the stated variance, which is not 0 where the stated sigmas vary more or less than the scatter. */
const POWER_SIGMA = 0.3
/** A squared difference counts as at most this many times its expectation, so that steps and blunders weigh little. */
const CLIP = 12
/** Neighbouring differences share an epoch, so each tells less than an independent one. */
const INDEPENDENT_SHARE = 2 / 3
/** Differences over more sampling intervals than this are left out. */
const WIDEST_GAP = 3
const FEWEST_DIFFERENCES = 50
const MOST_ITERATIONS = 8
/** Each step is several times shorter than the last, so after one of this length the variances are right to a few per cent. */
const SETTLED = 0.15
/** The wave's sine and cosine and the power come first among the parameters, and the knots follow. */
const FIRST_KNOT = 3
const TERMS_PER_EPOCH = FIRST_KNOT + 2

export interface Scatter {
  epochs: Float64Array
  residuals: Float64Array
  /** The stated variances, scaled to fit the series as a whole. */
  variances: Float64Array
  /** The coloured noise, which is part of each difference too. */
  noise: NoiseModel
  intervalMs: number
}

/** The white variance of each epoch. */
export function varyingWhiteNoise(scatter: Scatter): Float64Array {
  const differences = differencesOf(scatter)
  if (differences.count < FEWEST_DIFFERENCES) return scatter.variances.slice()
  const profile = new Profile(scatter)
  for (let i = 0; i < MOST_ITERATIONS; i++) {
    const change = profile.improve(differences)
    if (change < SETTLED) break
  }
  return profile.variances()
}

/** At each epoch, the difference from the one before. */
interface Differences {
  count: number
  /** NaN where the gap is too wide. */
  squares: Float64Array
  /** What the coloured noise adds to the square's expectation. */
  coloured: Float64Array
}

function differencesOf({ epochs, residuals, noise, intervalMs }: Scatter): Differences {
  const { origin } = noise
  const colouredOfGap = new Map<number, number>()
  const squares = new Float64Array(epochs.length).fill(NaN)
  const coloured = new Float64Array(epochs.length)
  let count = 0
  for (let t = 1; t < epochs.length; t++) {
    const gap = epochs[t]! - epochs[t - 1]!
    if (gap > WIDEST_GAP * intervalMs) continue
    let variance = colouredOfGap.get(gap)
    if (variance === undefined) {
      const own = covarianceBetween(noise, origin, origin) + covarianceBetween(noise, origin + gap, origin + gap)
      variance = own - 2 * covarianceBetween(noise, origin, origin + gap)
      colouredOfGap.set(gap, variance)
    }
    squares[t] = (residuals[t]! - residuals[t - 1]!) ** 2
    coloured[t] = variance
    count++
  }
  return { count, squares, coloured }
}

class Profile {
  private readonly stated: Float64Array
  private readonly parameters: Float64Array
  /** For each epoch, the few parameters that bear on it, and their functions' values there. */
  private readonly indices: Int32Array
  private readonly functions: Float64Array

  constructor({ epochs, variances }: Scatter) {
    const spanMs = epochs.at(-1)! - epochs[0]!
    const pieces = Math.max(1, Math.round(spanMs / KNOT_MS))
    const typical = median(variances)
    this.stated = variances
    this.parameters = new Float64Array(FIRST_KNOT + pieces + 1)
    this.indices = new Int32Array(TERMS_PER_EPOCH * epochs.length)
    this.functions = new Float64Array(TERMS_PER_EPOCH * epochs.length)
    epochs.forEach((epoch, t) => {
      const position = spanMs > 0 ? (pieces * (epoch - epochs[0]!)) / spanMs : 0
      const piece = Math.min(pieces - 1, Math.floor(position))
      const angle = (2 * Math.PI * epoch) / YEAR_MS
      const logStated = Math.log(variances[t]! / typical)
      const values = [Math.sin(angle), Math.cos(angle), logStated, 1 - (position - piece), position - piece]
      for (let i = 0; i < TERMS_PER_EPOCH; i++) {
        this.indices[TERMS_PER_EPOCH * t + i] = i < FIRST_KNOT ? i : i + piece
        this.functions[TERMS_PER_EPOCH * t + i] = values[i]!
      }
    })
  }

  variances(): Float64Array {
    const { parameters, indices, functions } = this
    return this.stated.map((variance, t) => {
      let logFactor = 0
      for (let e = TERMS_PER_EPOCH * t; e < TERMS_PER_EPOCH * (t + 1); e++)
        logFactor += parameters[indices[e]!]! * functions[e]!
      return variance * Math.exp(logFactor)
    })
  }

  /** One step of Fisher scoring. Returns the largest change of a parameter. */
  improve({ squares, coloured }: Differences): number {
    const { parameters, indices, functions } = this
    const size = parameters.length
    const variances = this.variances()
    const information = this.priorInformation()
    const score = times(information, parameters).map((pull) => -pull)
    for (let t = 1; t < variances.length; t++) {
      if (Number.isNaN(squares[t])) continue
      const white = variances[t]! + variances[t - 1]!
      const expected = white + coloured[t]!
      const share = white / expected
      const excess = Math.min(CLIP, squares[t]! / expected) - 1
      // The noisier epoch of the two decides what the difference is.
      const first = TERMS_PER_EPOCH * (variances[t]! >= variances[t - 1]! ? t : t - 1)
      for (let e = first; e < first + TERMS_PER_EPOCH; e++) {
        const weighted = (INDEPENDENT_SHARE / 2) * share * functions[e]!
        const row = indices[e]! * size
        score[indices[e]!]! += weighted * excess
        for (let f = e; f < first + TERMS_PER_EPOCH; f++)
          information[row + indices[f]!]! += weighted * share * functions[f]!
      }
    }
    mirrorUpper(information, size)
    if (invert(information, size) >= 0) return 0
    const step = times(information, score)
    const largest = step.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
    step.forEach((value, i) => (parameters[i]! += value / Math.max(1, largest)))
    return largest
  }

  private priorInformation(): Float64Array {
    const size = this.parameters.length
    const information = new Float64Array(size * size)
    const sigmas = [WAVE_SIGMA, WAVE_SIGMA, POWER_SIGMA]
    for (let i = 0; i < size; i++) information[i * size + i] = (sigmas[i] ?? LEVEL_SIGMA) ** -2
    for (let i = FIRST_KNOT + 1; i < size; i++) {
      information[i * size + i]! += CHANGE_SIGMA ** -2
      information[(i - 1) * size + i - 1]! += CHANGE_SIGMA ** -2
      information[i * size + i - 1]! -= CHANGE_SIGMA ** -2
      information[(i - 1) * size + i]! -= CHANGE_SIGMA ** -2
    }
    return information
  }
}
