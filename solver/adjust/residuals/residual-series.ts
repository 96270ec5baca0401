/** A site's series while it is being filled, with what screening and the noise model need to know of each row. */
import type { LocalFrame } from '../../geodesy/local-frame.js'
import type { SiteSeries } from '../../domain/result.js'
import type { Estimates } from '../normals/estimates.js'
import type { Fitted } from './fit.js'
import { isReported, type Model, type SiteModel } from '../model/model.js'
import type { Term } from '../model/terms.js'

/** One point's displacement by some of its site's terms. */
const motion = new Float64Array(3)

/** Those of a site's terms, after its position, that play one part in its series. */
type Share = { term: Term; at: number; table: Float64Array | undefined }[]

export class ResidualSeries {
  readonly series: SiteSeries
  frame: LocalFrame
  values: Float64Array
  /** How far each point lies from where everything else puts it, and the sigma of that; zero where nothing else does. */
  readonly blunderEnu: Float32Array
  readonly blunderSigmaEnu: Float32Array
  /** The share of each component's error that its solution's transformation leaves in the residual. */
  readonly redundancyEnu: Float32Array
  private readonly reported: Share
  /** The terms that are not reported: the shields, and the origins of series of offsets. */
  private readonly shields: Share
  private readonly origins: Share

  constructor(
    readonly site: SiteModel,
    _: Model,
    estimates: Estimates,
    tested: boolean,
  ) {
    const n = site.epochs.length
    this.frame = estimates.frameOf(site)
    this.values = estimates.valuesOf(site)
    const shareOf = (test: (term: Term) => boolean): Share =>
      site.terms.flatMap((term, k) => (k > 0 && test(term) ? { term, at: 3 * k, table: undefined } : []))
    this.reported = shareOf(isReported)
    this.shields = shareOf(({ priorSigma }) => priorSigma !== undefined)
    this.origins = shareOf(({ role }) => role === 'origin')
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
    const { site, values, frame, series, shields, origins } = this
    for (let a = 0; a < 3; a++) from[at + a] = from[at + a]! - site.apriori[a]! - values[a]!
    this.subtractMotion(this.reported, row, from, at)
    if (noting) frame.writeEnu(motion, series.modelEnu, 3 * row)
    if (origins.length > 0) this.subtractMotion(origins, row, from, at)
    if (shields.length === 0) return
    this.subtractMotion(shields, row, from, at)
    // What a shield took up is not in the reported model, so the series shows it as a residual.
    if (noting) frame.writeEnu(motion, series.residualEnu, 3 * row)
  }

  /** Leaves what it has subtracted in `motion`. */
  private subtractMotion(share: Share, row: number, from: Float64Array, to: number): void {
    const { site, values } = this
    const solution = site.solutions[row]!
    let x = 0
    let y = 0
    let z = 0
    for (let i = 0; i < share.length; i++) {
      const { term, at, table } = share[i]!
      const known = table ? table[solution]! : NaN
      const f = Number.isNaN(known) ? term.at(site.epochs[row]!, site.sources[row]!) : known
      x += f * values[at]!
      y += f * values[at + 1]!
      z += f * values[at + 2]!
    }
    from[to]! -= motion[0] = x
    from[to + 1]! -= motion[1] = y
    from[to + 2]! -= motion[2] = z
  }

  /** Notes point p of a fitted solution. Its residual there gains what the shields took up. */
  record(row: number, { residualEnu, sigmaEnu, tests }: Fitted['points'], p: number, rejection: number): void {
    const { series } = this
    series.rejection[row] = rejection
    for (let a = 0, at = 3 * row; a < 3; a++, at++) {
      if (this.shields.length > 0) residualEnu[3 * p + a]! += series.residualEnu[at]!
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

export function squaresOf(enu: ArrayLike<number>, rows: readonly number[], axis: number): Float64Array {
  const values = componentOf(enu, rows, axis)
  for (let i = 0; i < values.length; i++) values[i]! *= values[i]!
  return values
}
