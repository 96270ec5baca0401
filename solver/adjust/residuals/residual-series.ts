/** A site's series while it is being filled, with what screening and the noise model need to know of each row. */
import type { LocalFrame } from '../../geodesy/local-frame.js'
import type { Vector3 } from '../../geodesy/vector.js'
import type { SiteSeries } from '../../domain/result.js'
import type { Estimates } from '../normals/estimates.js'
import type { Fitted } from './fit.js'
import { isReported, type SiteModel } from '../model/model.js'
import type { Term } from '../model/terms.js'

/** Some of a site's terms after its position, each with the index of its X among the site's unknowns. */
type TermGroup = { term: Term; at: number }[]

export class ResidualSeries {
  readonly series: SiteSeries
  frame: LocalFrame
  values: Float64Array
  /** How far each point lies from where everything else puts it, and the sigma of that; zero where nothing else does. */
  readonly blunderEnu: Float32Array
  readonly blunderSigmaEnu: Float32Array
  /** The share of each component's error that its solution's transformation leaves in the residual. */
  readonly redundancyEnu: Float32Array
  private readonly reported: TermGroup
  /** The terms that are not reported: nuisance parameters with a loose prior, and the origins of series of offsets. */
  private readonly nuisances: TermGroup
  private readonly origins: TermGroup

  constructor(
    readonly site: SiteModel,
    estimates: Estimates,
    tested: boolean,
  ) {
    const n = site.epochs.length
    this.frame = estimates.frameOf(site)
    this.values = estimates.valuesOf(site)
    const termsThat = (test: (term: Term) => boolean): TermGroup =>
      site.terms.flatMap((term, k) => (k > 0 && test(term) ? { term, at: 3 * k } : []))
    this.reported = termsThat(isReported)
    this.nuisances = termsThat(({ priorSigma }) => priorSigma !== undefined)
    this.origins = termsThat(({ role }) => role === 'origin')
    const perComponent = (): Float32Array => new Float32Array(tested ? 3 * n : 0)
    this.blunderEnu = perComponent()
    this.blunderSigmaEnu = perComponent()
    this.redundancyEnu = perComponent()
    this.series = {
      site: site.code,
      epochs: site.epochs,
      solutions: site.solutions,
      modelEnu: new Float64Array(3 * n),
      residualEnu: new Float64Array(3 * n),
      sigmaEnu: new Float64Array(3 * n),
      rejection: new Float64Array(n),
    }
  }

  /** Goes on with the estimates of a later round. Each row keeps what it has until it is filled again. */
  follow(estimates: Estimates): void {
    this.frame = estimates.frameOf(this.site)
    this.values = estimates.valuesOf(this.site)
  }

  /**
   * Replaces the coordinates of a row, which start at `at`, by their offset from the model. If `recording`, the series gets
   * the model's value.
   */
  subtractModel(row: number, coordinates: Float64Array, at: number, recording: boolean): void {
    const { site, values, frame, series } = this
    const reported = this.displacementBy(this.reported, row)
    for (let a = 0; a < 3; a++)
      coordinates[at + a] = coordinates[at + a]! - site.apriori[a]! - values[a]! - reported[a]!
    if (recording) frame.writeEnu(reported, series.modelEnu, 3 * row)
    if (this.origins.length === 0 && this.nuisances.length === 0) return

    const origin = this.displacementBy(this.origins, row)
    const nuisance = this.displacementBy(this.nuisances, row)
    for (let a = 0; a < 3; a++) coordinates[at + a] = coordinates[at + a]! - origin[a]! - nuisance[a]!
    // What a nuisance parameter took up is not in the reported model, so the series shows it as a residual.
    if (recording) frame.writeEnu(nuisance, series.residualEnu, 3 * row)
  }

  private displacementBy(terms: TermGroup, row: number): Vector3 {
    const { site, values } = this
    const epoch = site.epochs[row]!
    const source = site.sources[row]!
    let x = 0
    let y = 0
    let z = 0
    for (const { term, at } of terms) {
      const factor = term.at(epoch, source)
      x += factor * values[at]!
      y += factor * values[at + 1]!
      z += factor * values[at + 2]!
    }
    return [x, y, z]
  }

  /** Notes point p of a fitted solution. Its residual there gains what the nuisance parameters took up. */
  record(row: number, { residualEnu, sigmaEnu, tests }: Fitted['points'], p: number, rejection: number): void {
    const { series } = this
    series.rejection[row] = rejection
    for (let a = 0, at = 3 * row; a < 3; a++, at++) {
      if (this.nuisances.length > 0) residualEnu[3 * p + a]! += series.residualEnu[at]!
      series.residualEnu[at] = residualEnu[3 * p + a]!
      series.sigmaEnu[at] = sigmaEnu[3 * p + a]!
      if (!tests) continue
      this.blunderEnu[at] = tests.blunderEnu[3 * p + a]!
      this.blunderSigmaEnu[at] = tests.blunderSigmaEnu[3 * p + a]!
      this.redundancyEnu[at] = tests.redundancyEnu[3 * p + a]!
    }
  }

  /** The rows that have a weight, of one kind of solution or of both. */
  rowsInUse(kind?: 'permanent' | 'campaign'): number[] {
    const rows: number[] = []
    const { sources } = this.site
    const { rejection } = this.series
    for (let row = 0; row < sources.length; row++)
      if (rejection[row] === 0 && (kind === undefined || kind === sources[row]!.kind)) rows.push(row)
    return rows
  }
}

/** One component of some rows. */
export function componentOf(enu: ArrayLike<number>, rows: readonly number[], axis: number): Float64Array {
  const values = new Float64Array(rows.length)
  for (let i = 0; i < rows.length; i++) values[i] = enu[3 * rows[i]! + axis]!
  return values
}

export function squaresOf(enu: ArrayLike<number>, rows: readonly number[], axis: number): Float64Array {
  const values = componentOf(enu, rows, axis)
  for (let i = 0; i < values.length; i++) values[i]! *= values[i]!
  return values
}
