/** A site's series while it is being filled, with what screening and the noise model need to know of each row. */
import type { LocalFrame } from '../geodesy/local-frame.js'
import type { SiteSeries } from '../result.js'
import type { Estimates } from './estimates.js'
import type { Fitted } from './fit.js'
import { isReported, type Model, type SiteModel } from './model.js'

/** One point's displacement from its site's position: by the reported terms, the shields and a series' origin. */
const motion = new Float64Array(9)
const [REPORTED, SHIELDED, ORIGIN] = [0, 3, 6]

export class Track {
  readonly series: SiteSeries
  frame: LocalFrame
  values: Float64Array
  /** How far each point lies from where everything else puts it, and the sigma of that; zero where nothing else does. */
  readonly blunderEnu: Float32Array
  readonly blunderSigmaEnu: Float32Array
  /** The share of each component's error that its solution's transformation leaves in the residual. */
  readonly redundancyEnu: Float32Array
  /** For each term, where in `motion` its share goes. */
  private readonly shares: number[]
  /** And its values by solution, if the model has them. */
  private readonly tables: (Float64Array | undefined)[]

  constructor(
    readonly site: SiteModel,
    { tables }: Model,
    estimates: Estimates,
    tested: boolean,
  ) {
    const n = site.epochs.length
    this.frame = estimates.frameOf(site)
    this.values = estimates.valuesOf(site)
    this.shares = site.terms.map((term) => (isReported(term) ? REPORTED : term.role === 'origin' ? ORIGIN : SHIELDED))
    this.tables = site.terms.map((term) => tables.get(term))
    const perComponent = (): Float32Array => new Float32Array(tested ? 3 * n : 0)
    ;[this.blunderEnu, this.blunderSigmaEnu, this.redundancyEnu] = [perComponent(), perComponent(), perComponent()]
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

  /** Replaces the coordinates of a row, which start at `at`, by their offset from the model. If `noting`, the row gets the model. */
  subtractModel(row: number, from: Float64Array, at: number, noting: boolean): void {
    const { site, values, shares, tables, frame, series } = this
    for (let i = 0; i < 9; i++) motion[i] = 0
    for (let k = 1; k < shares.length; k++) {
      const table = tables[k]
      const known = table ? table[site.solutions[row]!]! : NaN
      const f = Number.isNaN(known) ? site.terms[k]!.at(site.epochs[row]!, site.sources[row]!) : known
      const to = shares[k]!
      motion[to]! += f * values[3 * k]!
      motion[to + 1]! += f * values[3 * k + 1]!
      motion[to + 2]! += f * values[3 * k + 2]!
    }
    for (let a = 0; a < 3; a++) {
      const moved = values[a]! + motion[REPORTED + a]! + motion[SHIELDED + a]! + motion[ORIGIN + a]!
      from[at + a] = from[at + a]! - site.apriori[a]! - moved
    }
    if (!noting) return
    for (let i = 3 * row; i < 3 * row + 3; i++) series.modelEnu[i] = series.residualEnu[i] = 0
    frame.addEnu(motion, REPORTED, series.modelEnu, 3 * row)
    // What a shield took up is not in the reported model, so the series shows it as a residual.
    if (shares[shares.length - 1] === SHIELDED) frame.addEnu(motion, SHIELDED, series.residualEnu, 3 * row)
  }

  /** Notes point p of a fitted solution. Its residual there gains what the shields took up. */
  record(row: number, { residualEnu, sigmaEnu, tests }: Fitted['points'], p: number, rejection: number): void {
    const { series } = this
    series.rejection[row] = rejection
    for (let a = 0, at = 3 * row; a < 3; a++, at++) {
      residualEnu[3 * p + a] = series.residualEnu[at]! += residualEnu[3 * p + a]!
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
    const [{ sources }, { rejection }] = [this.site, this.series]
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
