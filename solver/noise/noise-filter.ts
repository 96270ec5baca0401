/** Generalised least squares under white and flicker noise, for `noise: coloured` and the proposals of steps. */
import { diagonalOf } from '../linalg/dense.js'
import type { Flicker } from './flicker.js'
import { GlsFit } from './gls-fit.js'
import { scaledNoise } from './noise-model.js'

/** One component of one site. */
export interface NoisySeries {
  flicker: Pick<Flicker, 'epochs' | 'model'>
  values: Float64Array
  /** The white noise of each epoch, up to a factor. */
  variances: Float64Array
  /** Independent functions that the model fits. */
  regressors: readonly Float64Array[]
}

/** The covariance is the fit's `scale` · (`variances` + `ratio` · flicker of unit power). */
export function fitUnderFlicker(series: NoisySeries, ratio: number, recording = false): GlsFit {
  const { flicker, values, variances, regressors } = series
  return new GlsFit(
    { epochs: flicker.epochs, values, variances, regressors },
    scaledNoise(flicker.model, ratio),
    recording,
  )
}

/** A site's components, each with the ratio of its two noises. */
export interface FilterInput {
  components: NoisySeries[]
  ratios: number[]
}

/** For each component, the size of a step at each epoch, and the variance of that. */
export const scanComponents = ({ components, ratios }: FilterInput): Record<'sizes' | 'variances', Float64Array>[] =>
  components.map((component, a) => {
    const fit = fitUnderFlicker(component, ratios[a]!, true)
    const { sizes, cofactors } = fit.steps()
    return { sizes, variances: cofactors.map((cofactor) => fit.scale * cofactor) }
  })

/** The coefficients of each component's regressors, and their variances. */
export const regressComponents = ({
  components,
  ratios,
}: FilterInput): Record<'coefficients' | 'variances', Float64Array>[] =>
  components.map((component, a) => {
    const { coefficients, cofactor, scale } = fitUnderFlicker(component, ratios[a]!)
    return { coefficients, variances: diagonalOf(cofactor, coefficients.length).map((value) => scale * value) }
  })
