/** One solution's transformation (the T_i and r of equation 3): eliminated before stacking, recovered after solving. */
import { sigmaOf } from '../../geodesy/error-ellipse.js'
import { helmertOf, unitsOf, type Helmert } from '../../geodesy/helmert.js'
import { Elimination } from '../../linalg/elimination.js'
import { similaritySpan, type Span } from '../../linalg/span.js'
import type { Weight } from '../../linalg/weight.js'
import { InputError } from '../../support/errors.js'
import type { EffectiveWeightInput } from './effective-weight.js'

/** A direction of the solution's own null space counts as one of its transformation if it is this near to them. */
const SAME_DIRECTION = 1e-4

/**
 * H: the columns of the Helmert parameters, and of any further null space of the solution. They are built on the a priori
 * positions, so that all solutions share one rank defect exactly.
 */
const helmertColumns = ({ helmert, aprioriPositions, nullSpace }: EffectiveWeightInput): Span =>
  similaritySpan(unitsOf(helmert), aprioriPositions, nullSpace, SAME_DIRECTION)

/** P' = P − PH(HᵀPH)⁻¹HᵀP, in the place of the weight P that is given, and P'l for the observations l. */
export function eliminateHelmert(
  solution: EffectiveWeightInput,
  weight: Weight,
  observations: Float64Array,
): { weight: Weight; weightedVector: Float64Array } {
  const transformation = new Transformation(solution, weight, observations)
  return { weight: transformation.eliminate(), weightedVector: transformation.weightedVector }
}

export class Transformation {
  /** The unknowns that it takes: the Helmert parameters, and any further null space of the solution. */
  readonly size: number
  /** How many coordinates have a weight. */
  readonly used: number
  /** P' times the vector that the constructor was given. */
  readonly weightedVector: Float64Array
  private readonly elimination: Elimination

  constructor(
    private readonly solution: EffectiveWeightInput,
    private readonly weight: Weight,
    vector: Float64Array,
  ) {
    const columns = helmertColumns(solution)
    const elimination = Elimination.of(weight, columns, vector)
    if (!elimination) {
      throw new InputError({
        file: solution.name,
        cause: 'Its covariance is too nearly singular to determine its transformation',
        remedy: 'Write the solution again with constraints of about a metre, or as normal equations',
      })
    }
    this.elimination = elimination
    this.size = columns.size
    this.used = vector.length - 3 * solution.rejected.length - solution.rejectedDirections.length
    this.weightedVector = elimination.weightedObservations
    if (this.absorbsEverything) this.weightedVector.fill(0)
  }

  /** P' is then exactly zero, and rounding must not pass for information. */
  private get absorbsEverything(): boolean {
    return this.size > 0 && this.size >= this.used
  }

  /** P' = P − PH(HᵀPH)⁻¹HᵀP. This overwrites the weight that the constructor was given, and may be called once. */
  eliminate(): Weight {
    if (!this.absorbsEverything) return this.elimination.reduceWeight()
    this.weight.values.fill(0)
    return this.weight
  }

  /** Fits the transformation to the solution less the model, and returns what it leaves. */
  recover(misfit: Float64Array): { parameters: Helmert; residuals: Float64Array } {
    const { unknowns, residuals } = this.elimination.recover(misfit)
    return { parameters: helmertOf(this.solution.helmert, unknowns), residuals }
  }

  /** The a priori sigmas of the parameters, with the sites' parameters held fixed. */
  sigmas(): Helmert {
    return helmertOf(this.solution.helmert, this.elimination.variances().map(sigmaOf))
  }

  /** Each point's 3×3 block of P', and of I − H(HᵀPH)⁻¹HᵀP: the share of a point's error that stays in its residual. */
  pointBlocks(): { weights: Float64Array; redundancies: Float64Array } {
    return { weights: this.elimination.reducedBlocks(), redundancies: this.elimination.redundancyBlocks() }
  }

  /** Takes H(HᵀPH)⁻¹Hᵀ, which is how loosely the solution sits in its frame, out of each point's 3×3 covariance. */
  removeFrameNoise(blocks: Float64Array): void {
    this.elimination.subtractCofactorFrom(blocks)
  }
}
