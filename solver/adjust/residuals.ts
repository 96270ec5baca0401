/** The third pass: each solution's transformation and fit, and each site's series. */
import type { LocalFrame } from '../geodesy/ellipsoid.js'
import type { Helmert } from '../geodesy/helmert.js'
import { vector3, vectorAt, type Vector3 } from '../geodesy/vector.js'
import { multiplyPoints } from '../linalg/blocks.js'
import { dot } from '../linalg/dense.js'
import type { Estimates } from './estimates.js'
import { designOf, isReported, type Design, type Model, type SiteModel } from './model.js'
import { runStage, type Supervision } from './progress.js'
import type { SiteSeries } from './result.js'
import { Transformation } from './transformation.js'
import type { WeightedSolution } from './weights.js'

export interface Fit {
  solution: WeightedSolution
  /** vᵀPv */
  squares: number
  eliminated: number
  parameters: Helmert
  /** Not yet scaled by the variance factor. */
  sigmas: Helmert
  wrmsEnu: Vector3
}

/** A transformation can fit some component exactly. Its variance is kept above this share of the solution's median. */
const VARIANCE_FLOOR = 0.05

export async function computeResiduals(
  solutions: readonly WeightedSolution[],
  model: Model,
  estimates: Estimates,
  supervision: Supervision,
): Promise<{ fits: Fit[]; series: SiteSeries[] }> {
  const tracks = new Map([...model.sites.values()].map((site) => [site, new Track(site, estimates)]))
  const fits: Fit[] = []
  await runStage('residuals', solutions, supervision, (solution, index) => {
    const design = designOf(solution, model)
    const own = design.sites.map((site) => tracks.get(site)!)
    const weight = solution.loadWeight()
    const transformation = new Transformation(solution, design, weight)

    const { motion, shielded, origin } = evaluate(design, own)
    const misfit = design.observations.map(
      (l, i) => l - own[Math.floor(i / 3)]!.values[i % 3]! - motion[i]! - shielded[i]! - origin[i]!,
    )
    const { parameters, residuals } = transformation.recover(misfit)

    const sigmaEnu = pointSigmas(solution, transformation, own)
    // What a shield took up is not in the reported model, so the series shows it as a residual.
    const shown = residuals.map((v, i) => v + shielded[i]!)
    const residualEnu = new Float64Array(shown.length)
    own.forEach((track, p) => {
      const residual = track.frame.toEnu(vectorAt(shown, p))
      residualEnu.set(residual, 3 * p)
      track.record(solution.epochs[p]!, index, track.frame.toEnu(vectorAt(motion, p)), residual, vectorAt(sigmaEnu, p))
    })
    fits.push({
      solution,
      squares: Math.max(0, dot(residuals, multiplyPoints(weight, residuals))),
      eliminated: transformation.size,
      parameters,
      sigmas: transformation.sigmas(),
      wrmsEnu: weightedRms(residualEnu, sigmaEnu),
    })
  })
  return { fits, series: [...tracks.values()].map(({ series }) => series) }
}

/** Each point's displacement from its site's position: by the reported terms, the shields and a series' origin. */
function evaluate(
  { sites, functions, starts }: Design,
  tracks: Track[],
): Record<'motion' | 'shielded' | 'origin', Float64Array> {
  const zeros = (): Float64Array => new Float64Array(3 * sites.length)
  const [motion, shielded, origin] = [zeros(), zeros(), zeros()]
  sites.forEach(({ terms }, p) => {
    const { values } = tracks[p]!
    for (let k = 1; k < terms.length; k++) {
      const sum = isReported(terms[k]!) ? motion : terms[k]!.role === 'origin' ? origin : shielded
      for (let a = 0; a < 3; a++) sum[3 * p + a]! += functions[starts[p]! + k]! * values[3 * k + a]!
    }
  })
  return { motion, shielded, origin }
}

function pointSigmas(solution: WeightedSolution, transformation: Transformation, tracks: Track[]): Float64Array {
  const blocks = solution.loadPointCovariances()
  const reduced = transformation.size > 0 && transformation.size < 3 * tracks.length
  if (reduced) transformation.removeFrameNoise(blocks)
  const variances = new Float64Array(3 * tracks.length).map((_, i) => {
    const p = Math.floor(i / 3)
    return tracks[p]!.frame.covariance(blocks, i % 3, i % 3, 9 * p)
  })
  const typical = reduced ? variances.toSorted()[variances.length >> 1]! : 0
  return variances.map((variance) => Math.sqrt(Math.max(variance, VARIANCE_FLOOR * typical, 1e-18)))
}

/** Of east, north and up, with the weights 1/σ². */
export function weightedRms(residualEnu: Float64Array, sigmaEnu: Float64Array): Vector3 {
  return vector3((axis) => {
    let [squares, weights] = [0, 0]
    for (let i = axis; i < residualEnu.length; i += 3) {
      const weight = 1 / (sigmaEnu[i]! * sigmaEnu[i]!)
      squares += weight * residualEnu[i]! * residualEnu[i]!
      weights += weight
    }
    return Math.sqrt(squares / weights)
  })
}

/** A site's series while it is being filled. */
class Track {
  readonly series: SiteSeries
  readonly frame: LocalFrame
  readonly values: Float64Array

  constructor(site: SiteModel, estimates: Estimates) {
    const n = site.epochs.length
    this.frame = estimates.frameOf(site)
    this.values = estimates.valuesOf(site)
    this.series = {
      site: site.code,
      epochs: Float64Array.from(site.epochs),
      solutions: new Int32Array(n).fill(-1),
      modelEnu: new Float64Array(3 * n),
      residualEnu: new Float64Array(3 * n),
      sigmaEnu: new Float64Array(3 * n),
    }
  }

  /** Fills the first free row of this epoch. */
  record(epoch: number, solution: number, model: Vector3, residual: Vector3, sigma: Vector3): void {
    const { epochs, solutions, modelEnu, residualEnu, sigmaEnu } = this.series
    let row = 0
    for (let end = epochs.length; row < end;) {
      const middle = (row + end) >> 1
      if (epochs[middle]! < epoch) row = middle + 1
      else end = middle
    }
    while (solutions[row]! >= 0) row++
    solutions[row] = solution
    for (let a = 0; a < 3; a++) {
      modelEnu[3 * row + a] = model[a]!
      residualEnu[3 * row + a] = residual[a]!
      sigmaEnu[3 * row + a] = sigma[a]!
    }
  }
}
