/** All that the network needs to know of one station's generalised least squares. */
import { DAY_MS } from '../geodesy/time.js'
import { fromRows, kernels } from '../linalg/dense.js'
import { GlsFit, type Series } from './gls-fit.js'
import type { NoiseModel } from './noise-model.js'
import { periodogramOf, type Periodogram } from './periodogram.js'
import { predictNoise, type Prediction } from './prediction.js'
import { chooseNoise, type SeriesNoise, type SurveyedSite } from './series-noise.js'
import { monthlyInnovations, type MonthlyInnovations } from './shared-noise.js'

export interface ComponentFit {
  coefficients: Float64Array
  covariance: Float64Array
  /** With a row for each coefficient: what its error takes from the innovation of each epoch, which has unit variance. */
  gains: Float64Array
  /** Of the noise at the station's campaigns. */
  prediction: Prediction
}

export interface FittedComponent extends ComponentFit {
  noise: SeriesNoise
  innovations: MonthlyInnovations
  periodogram: Periodogram
  /** How much the coloured noise adds to the scatter about the model, in m². */
  colouredScatter: number
}

/** Chooses the noise of a station's components, and fits each under that. */
export function fitStation(input: SurveyedSite & { campaignEpochs: Float64Array }): FittedComponent[] {
  return chooseNoise(input).map((noise, a) => {
    const { epochs } = input.components[a]!
    const gls = new GlsFit({ ...input.components[a]!, variances: noise.variances }, noise.model, true)
    const whitened = gls.whitened()
    const residuals = gls.residuals()
    const excess = gls.series.values.reduce((total, value, t) => total + value ** 2 - noise.variances[t]!, 0)
    return {
      ...componentFitOf(gls, whitened.regressors, noise.model, input.campaignEpochs),
      noise,
      innovations: monthlyInnovations(epochs, whitened.residuals, noise.intervalMs),
      periodogram: periodogramOf(epochs, residuals, Math.max(DAY_MS, noise.intervalMs)),
      colouredScatter: Math.max(0, excess) / epochs.length,
    }
  })
}

/** For a series that is too short to tell its noise, and is given that of others. */
export function fitUnder(series: Series, noise: NoiseModel, campaignEpochs: Float64Array): ComponentFit {
  const gls = new GlsFit(series, noise, true)
  return componentFitOf(gls, gls.whitened().regressors, noise, campaignEpochs)
}

function componentFitOf(gls: GlsFit, whitened: Float64Array[], noise: NoiseModel, targets: Float64Array): ComponentFit {
  if (!gls.regular) throw new Error("A site's terms depend on each other")
  const k = whitened.length
  const n = gls.series.epochs.length
  const gains = new Float64Array(k * n)
  kernels.multiplyAdd(gains, gls.cofactor, fromRows(whitened), { m: k, n, k })
  return {
    coefficients: gls.coefficients,
    covariance: gls.cofactor,
    gains,
    prediction: predictNoise(gls, noise, targets),
  }
}
