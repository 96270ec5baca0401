/** A site's three components, fitted with one list of findings under one estimate of the noise. */
import { toWholeSecond, type Epoch } from '../../../../geodesy/time.js'
import { vector3, type Vector3 } from '../../../../geodesy/vector.js'
import { Basis } from '../../../../linalg/basis.js'
import { dot } from '../../../../linalg/dense.js'
import { GlsFit, type Series } from '../../../../noise/gls-fit.js'
import type { NoiseModel } from '../../../../noise/noise-model.js'
import { DEPENDENT } from '../../../model/terms.js'
import { firstFrom, functionOf, type Outline, type SearchedSeries, type Step, type Test } from './findings.js'
import { stepPenalties } from './penalties.js'
import type { Restlessness } from './search-noise.js'

/** On either side, without which a step cannot be told from a blunder. */
export const FEWEST_POINTS = 3

/** What a fit needs to know besides its data. */
export interface Setting extends Pick<SearchedSeries, 'hints'> {
  intervalMs: number
  models: NoiseModel[]
  restlessness: Restlessness[]
  /** Of the steps and other events in the model. A new step keeps its distance from them. */
  taken: Epoch[]
  /** Of the relaxations in the model. */
  relaxing: Epoch[]
}

/** The size of a function in each component, and the cofactor of that. */
type Sized = readonly { size: number; cofactor: number }[]

/** The indices of those functions that the earlier ones do not hold already. */
export function independentOf(functions: readonly Float64Array[]): number[] {
  const basis = new Basis()
  return [...functions.keys()].filter((k) => {
    const length = Math.sqrt(dot(functions[k]!, functions[k]!))
    return basis.add(functions[k]!, DEPENDENT * length) > 0
  })
}

export class SiteFit {
  readonly epochs: Float64Array
  readonly fits: GlsFit[]
  /** The factor of each component's noise. */
  readonly scales: number[]
  private scanned: ReturnType<GlsFit['steps']>[] | undefined
  private penalties: Float64Array | undefined

  /** A fit to a part of a series takes the `scales` of the whole. */
  constructor(
    components: readonly Series[],
    readonly setting: Setting,
    scales?: number[],
  ) {
    this.epochs = components[0]!.epochs
    this.fits = components.map((series, a) => new GlsFit(series, setting.models[a]!, true))
    this.scales = scales ?? this.fits.map(({ scale }) => scale)
  }

  /** Of one of the regressors, which begins at this epoch. */
  testOfRegressor(k: number, epoch: Epoch, penalty: number): Test {
    const sized = this.fits.map(({ coefficients, cofactor }) => ({
      size: coefficients[k]!,
      cofactor: cofactor[k * (coefficients.length + 1)]!,
    }))
    return this.testOf(sized, epoch, penalty)
  }

  /** Of each of these, as if it alone were added. */
  tried<Tried extends Outline & Pick<Test, 'penalty'>>(outlines: Tried[]): (Tried & Test)[] {
    if (outlines.length === 0) return []
    const functions = outlines.map((outline) => functionOf(outline, this.epochs))
    const trials = this.fits.map((fit) => fit.trials(functions))
    return outlines.map((outline, j) => {
      const sized = trials.map(({ sizes, cofactors }) => ({ size: sizes[j]!, cofactor: cofactors[j]! }))
      return { ...outline, ...this.testOf(sized, outline.epoch, outline.penalty) }
    })
  }

  /** For each component, the size and the cofactor of a step before each point. */
  scans(): ReturnType<GlsFit['steps']>[] {
    this.scanned ??= this.fits.map((fit) => fit.steps())
    return this.scanned
  }

  /** The merit of a step before each point; −∞ where there can be none. */
  stepMerits(): Float64Array {
    const { epochs, setting } = this
    const merits = this.stepPenalties().map((penalty) => -penalty)
    this.scans().forEach(({ sizes, cofactors }, a) => {
      const factors = setting.restlessness[a]!.along(epochs)
      const scale = this.scales[a]!
      for (let i = 0; i < epochs.length; i++) merits[i]! += sizes[i]! ** 2 / (cofactors[i]! * scale * factors[i]!)
    })
    for (const i of [0, epochs.length, ...setting.taken.map((epoch) => firstFrom(epochs, epoch))])
      merits.fill(-Infinity, Math.max(0, i - FEWEST_POINTS + 1), i + FEWEST_POINTS)
    return merits
  }

  stepBefore(i: number): Step {
    const hint = this.hintBefore(i)
    const epoch = hint ?? this.epochBefore(i)
    const sized = this.scans().map(({ sizes, cofactors }) => ({ size: sizes[i]!, cofactor: cofactors[i]! }))
    return { kind: 'step', epoch, ...this.testOf(sized, epoch, this.penaltyBefore(i)) }
  }

  /** Of a step before this point. */
  penaltyBefore(i: number): number {
    return this.stepPenalties()[i]!
  }

  /** Where a point's day or week begins. In a gap an event is put at the end, when a repaired station comes back. */
  epochBefore(i: number): Epoch {
    return toWholeSecond(this.epochs[i]! - Math.min(this.epochs[i]! - this.epochs[i - 1]!, this.setting.intervalMs) / 2)
  }

  /** Where a point's day or week ends. */
  epochAfter(i: number): Epoch {
    return toWholeSecond(this.epochs[i]! + Math.min(this.epochs[i + 1]! - this.epochs[i]!, this.setting.intervalMs) / 2)
  }

  private stepPenalties(): Float64Array {
    this.penalties ??= stepPenalties(this.epochs, this.setting.hints, this.setting.relaxing)
    return this.penalties
  }

  private hintBefore(i: number): Epoch | undefined {
    return this.setting.hints.find((hint) => hint > this.epochs[i - 1]! && hint <= this.epochs[i]!)
  }

  private testOf(sized: Sized, epoch: Epoch, penalty: number): Test {
    const size = vector3((a) => sized[a]!.size)
    const sigma: Vector3 = vector3((a) =>
      Math.sqrt(sized[a]!.cofactor * this.scales[a]! * this.setting.restlessness[a]!.at(epoch)),
    )
    const squares = size.reduce((total, value, a) => total + (value / sigma[a]!) ** 2, 0)
    return { squares, penalty, size, sigma }
  }
}
