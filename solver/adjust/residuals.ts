/** The third pass: each solution's transformation and fit, and each site's series. */
import type { Helmert } from '../geodesy/helmert.js'
import { vector3, vectorAt, type Vector3 } from '../geodesy/vector.js'
import { diagonalBlocks, multiplyPoints } from '../linalg/blocks.js'
import { dot } from '../linalg/dense.js'
import { inverse3, times3 } from '../linalg/small.js'
import type { Estimates } from './estimates.js'
import { removeLeverage } from './leverage.js'
import { isReported, type Design, type Model, type SiteModel } from './model.js'
import { runStage, type Supervision } from './progress.js'
import { Track } from './track.js'
import { treat, type Treated, type Treatment } from './treatment.js'
import type { WeightedSolution } from './weights.js'
import type { SiteSeries } from '../result.js'

export interface Fit {
  solution: WeightedSolution
  /** vᵀPv */
  squares: number
  /** How many coordinates have a weight, and how many unknowns its transformation takes. */
  used: number
  eliminated: number
  /** Of a campaign: how many of the sites' unknowns it pays for. */
  leverage: number
  /** The row of each point in its site's series. */
  rows: Int32Array
  parameters: Helmert
  /** Not yet scaled by the variance factor. */
  sigmas: Helmert
  wrmsEnu: Vector3
}

/** One solution of the normal equations, and how the data fit it. */
export interface Round {
  model: Model
  treatments: readonly Treatment[]
  estimates: Estimates
  fits: Fit[]
  tracks: Map<SiteModel, Track>
}

/** A transformation can fit some component exactly. Its variance is kept above this share of the solution's median. */
const VARIANCE_FLOOR = 0.05

/** `tested` also fills in what screening, variance components and the noise model need. */
export async function computeResiduals(
  solutions: readonly WeightedSolution[],
  { model, treatments, estimates }: Omit<Round, 'fits' | 'tracks'>,
  tested: boolean,
  supervision: Supervision,
): Promise<Round> {
  const tracks = new Map([...model.sites.values()].map((site) => [site, new Track(site, estimates, tested)]))
  const fits: Fit[] = []
  await runStage('residuals', solutions, supervision, (solution, index) => {
    const treatment = treatments[index]!
    const treated = treat(solution, model, treatment)
    const { design, transformation } = treated
    const own = design.sites.map((site) => tracks.get(site)!)
    const { misfit, motion, shielded } = misfitOf(design, own)
    const { parameters, residuals } = transformation.recover(misfit)
    const weighted = multiplyPoints(treated.weight, residuals)

    const sigmaEnu = pointSigmas(solution, treated, treatment, own)
    // What a shield took up is not in the reported model, so the series shows it as a residual.
    const shown = residuals.map((v, i) => v + shielded[i]!)
    const residualEnu = new Float64Array(shown.length)
    const rejection = new Float64Array(own.length)
    const rows = Int32Array.from(own, (track, p) => {
      const row = track.claim(solution.epochs[p]!, index, p)
      const [{ series, frame }, residual] = [track, track.frame.toEnu(vectorAt(shown, p))]
      const modelled = frame.toEnu(vectorAt(motion, p))
      for (let a = 0; a < 3; a++) {
        series.modelEnu[3 * row + a] = modelled[a]!
        series.residualEnu[3 * row + a] = residualEnu[3 * p + a] = residual[a]!
        series.sigmaEnu[3 * row + a] = sigmaEnu[3 * p + a]!
      }
      series.rejection[row] = rejection[p] = treatment.rejected.get(p) ?? 0
      return row
    })
    fits.push({
      ...{ solution, parameters, rows },
      squares: Math.max(0, dot(residuals, weighted)),
      used: transformation.used,
      eliminated: transformation.size,
      sigmas: transformation.sigmas(),
      wrmsEnu: weightedRms({ residualEnu, sigmaEnu, rejection }),
      leverage: tested ? recordTests(solution, treated, weighted, estimates, own, rows) : 0,
    })
  })
  return { model, treatments, estimates, fits, tracks }
}

/** The solution less the model. */
export function misfitOf(design: Design, tracks: Track[]) {
  const { motion, shielded, origin } = evaluate(design, tracks)
  const misfit = design.observations.map(
    (l, i) => l - tracks[Math.floor(i / 3)]!.values[i % 3]! - motion[i]! - shielded[i]! - origin[i]!,
  )
  return { misfit, motion, shielded }
}

/** A component that keeps less of its weight than this is checked by nothing. */
const UNCHECKED = 1e-3

/**
 * Baarda's estimate of a point's blunder is W⁻¹Pv with the cofactor W⁻¹, where W is the point's block of the cofactor of
 * Pv. Returns null where the rest of the data cannot check the point. `own` is its block of P'.
 */
export function blunderOf(blocks: Float64Array, own: Float64Array, weighted: Float64Array, p: number) {
  const [cofactor, least] = [inverse3(blocks, 9 * p), blocks === own ? undefined : inverse3(own, 9 * p)]
  if (!cofactor || least === null || [0, 4, 8].some((e) => least && UNCHECKED * cofactor[e]! > least[e]!)) return null
  return { blunder: times3(cofactor, vectorAt(weighted, p)), cofactor }
}

/** Returns the solution's leverage. That of a permanent solution is tiny, and is left out of its tests. */
function recordTests(
  { kind }: WeightedSolution,
  { design, transformation }: Treated,
  weighted: Float64Array,
  estimates: Estimates,
  tracks: Track[],
  rows: Int32Array,
): number {
  const { weights, redundancies } = transformation.pointBlocks()
  const reduced = kind === 'campaign' ? transformation.eliminate() : undefined
  const leverage = reduced ? removeLeverage(reduced, design, estimates) : 0
  const blocks = reduced ? diagonalBlocks(reduced) : weights
  tracks.forEach(({ frame, blunderEnu, blunderSigmaEnu, redundancyEnu }, p) => {
    const test = transformation.used > transformation.size ? blunderOf(blocks, weights, weighted, p) : null
    const blunder = test && frame.toEnu(test.blunder)
    for (let a = 0, at = 3 * rows[p]!; a < 3; a++) {
      redundancyEnu[at + a] = frame.covariance(redundancies, a, a, 9 * p)
      blunderEnu[at + a] = blunder?.[a] ?? 0
      blunderSigmaEnu[at + a] = test ? Math.sqrt(frame.covariance(test.cofactor, a, a)) : 0
    }
  })
  return leverage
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

function pointSigmas(
  solution: WeightedSolution,
  { design, transformation }: Treated,
  { factor }: Treatment,
  tracks: Track[],
): Float64Array {
  const blocks = solution
    .loadPointCovariances()
    .map((value, e) => factor * value + (design.sites[Math.floor(e / 9)]!.centring?.[e % 9] ?? 0))
  const reduced = transformation.size > 0 && transformation.size < transformation.used
  if (reduced) transformation.removeFrameNoise(blocks)
  const variances = new Float64Array(3 * tracks.length).map((_, i) => {
    const p = Math.floor(i / 3)
    return tracks[p]!.frame.covariance(blocks, i % 3, i % 3, 9 * p)
  })
  const typical = reduced ? variances.toSorted()[variances.length >> 1]! : 0
  return variances.map((variance) => Math.sqrt(Math.max(variance, VARIANCE_FLOOR * typical, 1e-18)))
}

/** Of east, north and up, with the weights 1/σ² and without the outliers. */
export function weightedRms({
  residualEnu,
  sigmaEnu,
  rejection,
}: Pick<SiteSeries, 'residualEnu' | 'sigmaEnu' | 'rejection'>): Vector3 {
  return vector3((axis) => {
    let [squares, weights] = [0, 0]
    for (let i = axis; i < residualEnu.length; i += 3) {
      const weight = rejection[Math.floor(i / 3)] !== 0 ? 0 : 1 / (sigmaEnu[i]! * sigmaEnu[i]!)
      squares += weight * residualEnu[i]! * residualEnu[i]!
      weights += weight
    }
    return weights > 0 ? Math.sqrt(squares / weights) : 0
  })
}
