/** One solution against the model: its transformation, its residuals, and what the tests need to know of each point. */
import type { Helmert } from '../../geodesy/helmert.js'
import { vectorAt } from '../../geodesy/vector.js'
import { dot } from '../../linalg/dense.js'
import { componentsAlong, toSigmas, variancesAlong, type LocalAxes } from '../../linalg/local.js'
import { inverse3, times3 } from '../../linalg/small.js'
import { blocksOf, type Weight } from '../../linalg/weight.js'
import { withWorkspace } from '../../linalg/workspace.js'
import type { MatrixStore, MatrixHandle } from '../../storage/matrix-store.js'
import { Transformation } from '../normals/transformation.js'
import { effectiveWeight, longestWeightOf, type EffectiveWeightInput } from '../normals/effective-weight.js'

export interface FitInput {
  /** East, north and up of each site of the model, as geocentric unit vectors. */
  axes: Float64Array
  /** Whether to fill in what screening, variance components and the noise model need. */
  tested: boolean
  solutions: {
    weighting: EffectiveWeightInput
    pointCovariances: MatrixHandle
    /** Each point's site. */
    sites: Int32Array
    /** The solution less the model. */
    misfit: Float64Array
  }[]
}

/** East, north and up of each point, as a `ResidualSeries` has them. */
interface Tests {
  blunderEnu: Float64Array
  blunderSigmaEnu: Float64Array
  redundancyEnu: Float64Array
}

export interface Fitted {
  /** vᵀPv */
  squares: number
  /** How many coordinates have a weight, and how many unknowns its transformation takes. */
  used: number
  eliminated: number
  /** Of a campaign: how many of the sites' unknowns it pays for. */
  leverage: number
  parameters: Helmert
  /** Not yet scaled by the variance factor. */
  sigmas: Helmert
  points: {
    residualEnu: Float64Array
    sigmaEnu: Float64Array
    tests: Tests | undefined
  }
}

/** A transformation can fit some component exactly. Its variance is kept above this share of the solution's median. */
const VARIANCE_FLOOR = 0.05
/** Keeps a sigma above zero, so that it can divide. */
const MIN_VARIANCE_M2 = 1e-18
/** A component that keeps less of its weight than this is checked by nothing. */
const UNCHECKED = 1e-3

/** `removeLeverage` is for the tests of a campaign. The leverage of a permanent solution is tiny, and is left out. */
export function fitSolutions(
  { axes, tested, solutions }: FitInput,
  store: MatrixStore,
  removeLeverage?: (reduced: Weight) => number,
): Fitted[] {
  const weightLength = longestWeightOf(solutions.map(({ weighting }) => weighting))
  return withWorkspace({ weight: weightLength, axes: axes.length }, (temporaries) => {
    temporaries.axes.set(axes)
    return solutions.map((solution) => {
      const { weighting, misfit, sites } = solution
      const weight = effectiveWeight(weighting, store, temporaries.weight)
      const transformation = new Transformation(weighting, weight, misfit)
      return fit(solution, transformation, { axes: temporaries.axes, sites }, tested, store, removeLeverage)
    })
  })
}

function fit(
  { weighting, pointCovariances, misfit }: FitInput['solutions'][number],
  transformation: Transformation,
  local: LocalAxes,
  tested: boolean,
  store: MatrixStore,
  removeLeverage?: (reduced: Weight) => number,
): Fitted {
  const { parameters, residuals } = transformation.recover(misfit)
  const residualEnu = componentsAlong(residuals, local)
  const sigmaEnu = pointSigmas(store.load(pointCovariances), weighting, transformation, local)
  const checked = tested ? testsOf(transformation, local, removeLeverage) : undefined
  return {
    parameters,
    leverage: checked?.leverage ?? 0,
    used: transformation.used,
    eliminated: transformation.size,
    squares: Math.max(0, dot(residuals, transformation.weightedVector)),
    sigmas: transformation.sigmas(),
    points: { residualEnu, sigmaEnu, tests: checked?.tests },
  }
}

/**
 * Baarda's estimate of a point's blunder is W⁻¹Pv with the cofactor W⁻¹, where W is the point's block of the cofactor of
 * Pv. Returns null where the rest of the data cannot check the point. `own` is its block of P'.
 */
export function blunderOf(blocks: Float64Array, own: Float64Array, weighted: Float64Array, p: number) {
  const cofactor = inverse3(blocks, 9 * p)
  const least = blocks === own ? cofactor : inverse3(own, 9 * p)
  if (!cofactor || !least) return null
  for (let e = 0; e < 9; e += 4) if (UNCHECKED * cofactor[e]! > least[e]!) return null
  return { blunder: times3(cofactor, vectorAt(weighted, p)), cofactor }
}

function testsOf(
  transformation: Transformation,
  local: LocalAxes,
  removeLeverage?: (reduced: Weight) => number,
): { tests: Tests; leverage: number } {
  const { weights, redundancies } = transformation.pointBlocks()
  let leverage = 0
  let blocks = weights
  if (removeLeverage) {
    const reduced = transformation.eliminate()
    leverage = removeLeverage(reduced)
    blocks = blocksOf(reduced)
  }
  const { used, size, weightedVector } = transformation
  const blunders = new Float64Array(weightedVector.length)
  const cofactors = new Float64Array(blocks.length)
  for (let p = 0; p < local.sites.length && used > size; p++) {
    const test = blunderOf(blocks, weights, weightedVector, p)
    if (!test) continue
    for (let a = 0; a < 3; a++) blunders[3 * p + a] = test.blunder[a]!
    for (let e = 0; e < 9; e++) cofactors[9 * p + e] = test.cofactor[e]!
  }
  const tests = {
    blunderEnu: componentsAlong(blunders, local),
    blunderSigmaEnu: toSigmas(variancesAlong(cofactors, local)),
    redundancyEnu: variancesAlong(redundancies, local),
  }
  return { tests, leverage }
}

function pointSigmas(
  blocks: Float64Array,
  { factor, centring }: EffectiveWeightInput,
  transformation: Transformation,
  local: LocalAxes,
): Float64Array {
  if (factor !== 1 || centring)
    for (let e = 0; e < blocks.length; e++) blocks[e] = factor * blocks[e]! + (centring?.[(e / 9) | 0]?.[e % 9] ?? 0)
  const reduced = transformation.size > 0 && transformation.size < transformation.used
  if (reduced) transformation.removeFrameNoise(blocks)
  return toSigmas(variancesAlong(blocks, local), MIN_VARIANCE_M2, reduced ? VARIANCE_FLOOR : 0)
}
