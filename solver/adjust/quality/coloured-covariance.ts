/**
 * The covariance of the estimates under white and flicker noise. The estimates stay those of the weighted adjustment.
 *
 * The noise of one component of one site is split into its fit by the site's own terms and what that leaves. The fit
 * reaches the estimates as a true motion of the site would: whole, but for what the datum takes. What is left cancels
 * over the permanent solutions, and is carried through the normal equations at each occupation by a campaign. So the error
 * is Tᵀz for a few numbers z of each site, and its covariance is Σ TᵀZT over sites and components.
 */
import { amplitudeOf, Flicker } from '../../noise/flicker.js'
import { DAY_MS } from '../../geodesy/time.js'
import { vector3, type Vector3 } from '../../geodesy/vector.js'
import type { PointMatrix } from '../../linalg/blocks.js'
import { addScaled, addUpperProduct, dot, fromRows, invert, kernels, times } from '../../linalg/dense.js'
import { median } from '../../linalg/small.js'
import { mirrorUpper } from '../../linalg/symmetric.js'
import { unpacked } from '../../linalg/weight.js'
import { Estimates } from '../normals/estimates.js'
import type { Converged, Realistic } from './converged.js'
import { freeTerms, sampled, type Design } from '../model/model.js'
import type { NetworkNoise, Noise } from './noise.js'
import type { Component } from '../normals/components.js'
import type { SolvedComponent } from '../normals/solve.js'
import { designOfCombinations, isWeighted } from '../constraints/constraint.js'
import { squaresOf, type ResidualSeries } from '../residuals/residual-series.js'
import { observationEquationsOf } from '../normals/solution-weighting.js'
import { occupationsAmong } from '../../domain/occupations.js'
import type { Warnings } from '../../support/warnings.js'
import { covarianceTimes, randomWalk } from '../../noise/noise-model.js'
import type { AssumedNoise } from './assumed-noise.js'

/** Rows of T that go into one matrix product. */
const BATCH_ROWS = 256

interface Weighted {
  design: Design
  weight: PointMatrix
}

/** Undefined where no site tells what the noise is, and the user states none. */
export function colouredEstimates(
  round: Converged,
  { sites, usual: ofNetwork }: NetworkNoise,
  { stated, varianceFactor }: { stated: AssumedNoise | undefined; varianceFactor: number },
  warnings: Warnings,
): Realistic | undefined {
  const usual = stated ? withStatedFlicker(ofNetwork, stated, varianceFactor) : ofNetwork
  if (!usual) {
    warnings.add('No permanent site has data enough to tell its noise, so the sigmas are formal, and likely too small')
    return undefined
  }
  const propagation = new Propagation(round, { sites, usual, randomWalk: stated?.randomWalk }, varianceFactor)
  const components = round.estimates.components.map((solved) => ({
    ...solved,
    cofactor: propagation.covarianceOf(solved),
  }))
  return {
    estimates: new Estimates(components),
    noiseOf(site) {
      const residuals = round.seriesBySite.get(site)!
      const own = sites.get(residuals)
      const whiteVariance =
        (own ?? ofNetwork)?.whiteVariance ??
        vector3((a) => varianceFactor * median(squaresOf(residuals.series.sigmaEnu, residuals.rowsInUse(), a)))
      const whiteEnu = vector3((a) => Math.sqrt(whiteVariance[a]!))
      if (!own && stated)
        return { whiteEnu, flickerEnu: stated.flicker, randomWalkEnu: stated.randomWalk, from: 'assumed' }
      const flickerEnu = vector3((a) => amplitudeOf((own ?? usual).flickerPower[a]!))
      return { whiteEnu, flickerEnu, from: own ? 'site' : 'network' }
    },
  }
}

/** What the propagation needs of a site's noise. */
type PropagatedNoise = Omit<Noise, 'whiteVariance'>

const withStatedFlicker = (
  ofNetwork: Noise | null,
  { flicker }: AssumedNoise,
  varianceFactor: number,
): PropagatedNoise => ({
  whiteFactor: ofNetwork?.whiteFactor ?? vector3(() => varianceFactor),
  flickerScatter: ofNetwork?.flickerScatter ?? [0, 0, 0],
  flickerPower: vector3((a) => (flicker[a]! / amplitudeOf(1)) ** 2),
})

class Propagation {
  private readonly campaigns = new Map<number, Weighted>()
  private readonly spanMs: number

  constructor(
    private readonly round: Converged,
    private readonly noise: { sites: NetworkNoise['sites']; usual: PropagatedNoise; randomWalk: Vector3 | undefined },
    private readonly varianceFactor: number,
  ) {
    this.spanMs = [...noise.sites.values()].reduce(
      (most, { residuals: { site } }) => Math.max(most, site.epochs.at(-1)! - site.epochs[0]!),
      0,
    )
  }

  covarianceOf(solved: SolvedComponent): Float64Array {
    const { component, cofactor, conditions, gain } = solved
    const n = component.size
    const all = component.sites.map((site) => this.round.seriesBySite.get(site)!)
    // The formal covariance is scaled to the whole scatter, of which only this share is white.
    const shares = all.flatMap((residuals) => (this.noise.sites.get(residuals) ?? this.noise.usual).whiteFactor)
    const white = Math.min(this.varianceFactor, median(shares))
    const covariance = new Float64Array(n * n)
    addScaled(covariance, white, cofactor)

    // T = S − K·gain, where a row of S is three numbers of a motion, or a solved right side.
    const pulled = new Float64Array(conditions * n)
    let batch: { responses: Response[]; z: Float64Array }[] = []
    const flush = (): void => {
      const pending = batch.flatMap(({ responses }) => responses)
      const { t, taken, solvedSides } = this.rowsOfT(solved, pending)
      const zt = new Float64Array(t.length)
      batch.reduce((first, { responses: { length: size }, z }) => {
        const from = first * n
        const to = (first + size) * n
        kernels.multiplyAdd(zt.subarray(from, to), z, t.subarray(from, to), { m: size, n, k: size })
        return first + size
      }, 0)
      const rowOf = (r: number): Float64Array => zt.subarray(r * n, (r + 1) * n)
      pending.forEach(({ motion }, r) =>
        motion?.direction.forEach((value, a) => addScaled(covariance.subarray((motion.at + a) * n), value, rowOf(r))),
      )
      const ofSides = fromRows(pending.flatMap(({ rightSide }, r) => (rightSide ? [rowOf(r)] : [])))
      addUpperProduct(covariance, n, 1, solvedSides, ofSides)
      kernels.multiplyAdd(pulled, taken, zt, { m: conditions, n, k: pending.length, transposeA: true })
      batch = []
    }
    for (const residuals of all) {
      batch.push(...this.sourcesAt(residuals, component, white))
      if (residuals === all.at(-1) || batch.reduce((rows, { responses }) => rows + responses.length, 0) >= BATCH_ROWS)
        flush()
    }
    addUpperProduct(covariance, n, -1, gain, pulled)
    mirrorUpper(covariance, n)
    return covariance
  }

  /** For east, north and up: what each z does to the adjustment, and the covariance Z. */
  private sourcesAt(
    residuals: ResidualSeries,
    component: Component,
    white: number,
  ): { responses: Response[]; z: Float64Array }[] {
    const { site, series, frame } = residuals
    const own = this.noise.sites.get(residuals)
    const { flickerPower, flickerScatter, whiteFactor } = own ?? this.noise.usual
    const rows = residuals.rowsInUse()
    const epochs = rows.map((row) => series.epochs[row]!)
    const flicker = new Flicker(
      epochs,
      own?.intervalMs ?? DAY_MS,
      Math.max(epochs.at(-1)! - epochs[0]!, own ? 0 : this.spanMs),
    )
    const functions = freeTerms(site).map((term) => sampled(site, term, rows))
    const occupations = occupationsOf(residuals, rows)

    return frame.axes.map((direction, a) => {
      const shown = squaresOf(series.sigmaEnu, rows, a)
      const fit = fitOf(functions, shown)
      const left = occupations.map((members) => {
        const mean = new Float64Array(rows.length)
        for (const i of members) mean[i] = 1 / members.length
        functions.map((values) => dot(values, mean)).forEach((value, k) => addScaled(mean, -value, fit[k]!))
        return mean
      })
      // White noise beyond the common share: of a noisy station, or of a campaign that scatters more than flicker explains.
      const excess = new Float64Array(rows.length)
      rows.forEach((row, i) => {
        const whole = shown[i]! / Math.max(0.1, residuals.redundancyEnu[3 * row + a]!)
        const wanted =
          site.sources[row]!.kind === 'campaign'
            ? this.varianceFactor * whole - flickerScatter[a]!
            : whiteFactor[a]! * whole
        excess[i] = Math.max(0, wanted - white * whole)
      })
      const functionals = [...fit, ...left]
      const spread = functionals.map((x) => {
        const y = flicker.times(x)
        for (let i = 0; i < y.length; i++) y[i] = flickerPower[a]! * y[i]! + excess[i]! * x[i]!
        const walk = own ? 0 : (this.noise.randomWalk?.[a] ?? 0)
        if (walk > 0) addScaled(y, 1, covarianceTimes({ processes: [randomWalk(walk)], origin: epochs[0]! }, epochs, x))
        return y
      })
      const responses = [
        ...functions.map((_, k) => this.motionOf(residuals, k, direction, component)),
        ...occupations.map((members) =>
          this.errorIn(
            residuals,
            members.map((i) => rows[i]!),
            direction,
            component,
          ),
        ),
      ]
      return { responses, z: Float64Array.from(functionals.flatMap((x) => spread.map((y) => dot(x, y)))) }
    })
  }

  /** A true change of one term. Weighted constraints on it do not follow, and so pull back. */
  private motionOf({ site }: ResidualSeries, k: number, direction: Vector3, component: Component): Response {
    const response: Response = { motion: { at: component.offsetOf(site) + 3 * k, direction } }
    for (const { over, weight } of this.round.constraints.filter(isWeighted)) {
      const p = over.findIndex((one) => one.site === site)
      const factor = over[p]?.coefficients[k] ?? 0
      if (factor === 0) continue
      response.rightSide ??= new Float64Array(component.size)
      const observed = { design: designOfCombinations(over), weight: { form: 'full' as const, values: weight } }
      addError(response.rightSide, observed, p, direction, -factor, component)
    }
    return response
  }

  /** The same error in these rows of campaigns. */
  private errorIn(
    { series, site: { points } }: ResidualSeries,
    rows: number[],
    direction: Vector3,
    component: Component,
  ): Response {
    const { fits, model, weightings } = this.round
    const rightSide = new Float64Array(component.size)
    for (const row of rows) {
      const s = series.solutions[row]!
      if (!this.campaigns.has(s)) {
        const { design, transformation } = observationEquationsOf(fits[s]!.solution, model, weightings[s]!)
        this.campaigns.set(s, { design, weight: unpacked(transformation.eliminate()) })
      }
      addError(rightSide, this.campaigns.get(s)!, points[row]!, direction, 1, component)
    }
    return { rightSide }
  }

  private rowsOfT(
    { component, cofactor, conditions, conditionRows, gain }: SolvedComponent,
    responses: Response[],
  ): Record<'t' | 'taken' | 'solvedSides', Float64Array> {
    const n = component.size
    const sides = responses.flatMap(({ rightSide }) => (rightSide ? [rightSide] : []))
    const solvedSides = new Float64Array(sides.length * n)
    if (sides.length > 0) kernels.multiplyAdd(solvedSides, fromRows(sides), cofactor, { m: sides.length, n, k: n })
    const t = new Float64Array(responses.length * n)
    const taken = new Float64Array(responses.length * conditions)
    let side = 0
    responses.forEach(({ motion, rightSide }, r) => {
      if (rightSide) {
        t.set(solvedSides.subarray(side * n, (side + 1) * n), r * n)
        side++
      }
      motion?.direction.forEach((value, a) => {
        t[r * n + motion.at + a]! += value
        for (let c = 0; c < conditions; c++) taken[r * conditions + c]! += value * conditionRows[c * n + motion.at + a]!
      })
    })
    if (conditions > 0) kernels.multiplyAdd(t, taken, gain, { m: responses.length, n, k: conditions, alpha: -1 })
    return { t, taken, solvedSides }
  }
}

/** A change of three unknowns, a change of the normal equations' right side, or both. */
interface Response {
  motion?: { at: number; direction: Vector3 }
  rightSide?: Float64Array
}

/** Adds AᵀPe, where e is an error of point p along a direction. */
function addError(
  rightSide: Float64Array,
  { design, weight }: Weighted,
  p: number,
  direction: Vector3,
  size: number,
  component: Component,
): void {
  const { sites, functions, starts } = design
  const n = 3 * sites.length
  for (const q of weight.form === 'full' ? sites.keys() : [p]) {
    const offset = component.offsetOf(sites[q]!)
    for (let b = 0; b < 3; b++) {
      const row = weight.form === 'full' ? (3 * q + b) * n + 3 * p : 9 * p + 3 * b
      const weighted = size * direction.reduce((total, value, a) => total + value * weight.values[row + a]!, 0)
      for (let k = starts[q]!; k < starts[q + 1]!; k++)
        rightSide[offset + 3 * (k - starts[q]!) + b]! += functions[k]! * weighted
    }
  }
}

/** The rows of (FᵀWF)⁻¹FᵀW: what each term's amplitude takes from each epoch. */
function fitOf(functions: Float64Array[], variances: Float64Array): Float64Array[] {
  const k = functions.length
  const n = variances.length
  const weighted = fromRows(functions)
  for (let e = 0; e < k * n; e += n) for (let i = 0; i < n; i++) weighted[e + i]! /= variances[i]!
  const normal = fromRows(functions.map((values) => times(weighted, values)))
  if (invert(normal, k) >= 0) throw new Error("A site's terms depend on each other")
  const rows = new Float64Array(k * n)
  kernels.multiplyAdd(rows, normal, weighted, { m: k, n, k })
  return functions.map((_, i) => rows.subarray(i * n, (i + 1) * n))
}

/** For each occupation, the indices of its points among `rows`. */
function occupationsOf({ site }: ResidualSeries, rows: number[]): number[][] {
  const ofCampaigns = [...rows.keys()].filter((i) => site.sources[rows[i]!]!.kind === 'campaign')
  return occupationsAmong(ofCampaigns, (i) => site.epochs[rows[i]!]!)
}
