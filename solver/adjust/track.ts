/** A site's series while it is being filled, with what screening and the noise model need to know of each row. */
import type { LocalFrame } from '../geodesy/ellipsoid.js'
import type { SiteSeries } from '../result.js'
import type { Estimates } from './estimates.js'
import type { SiteModel } from './model.js'

export class Track {
  readonly series: SiteSeries
  readonly frame: LocalFrame
  readonly values: Float64Array
  /** Each row's place within its solution. */
  readonly points: Int32Array
  /** How far each point lies from where everything else puts it, and the sigma of that; zero where nothing else does. */
  readonly blunderEnu: Float32Array
  readonly blunderSigmaEnu: Float32Array
  /** The share of each component's error that its solution's transformation leaves in the residual. */
  readonly redundancyEnu: Float32Array

  constructor(
    readonly site: SiteModel,
    estimates: Estimates,
    tested: boolean,
  ) {
    const n = site.epochs.length
    this.frame = estimates.frameOf(site)
    this.values = estimates.valuesOf(site)
    this.points = new Int32Array(n)
    const perComponent = (): Float32Array => new Float32Array(tested ? 3 * n : 0)
    ;[this.blunderEnu, this.blunderSigmaEnu, this.redundancyEnu] = [perComponent(), perComponent(), perComponent()]
    this.series = {
      site: site.code,
      epochs: Float64Array.from(site.epochs),
      solutions: new Int32Array(n).fill(-1),
      modelEnu: new Float64Array(3 * n),
      residualEnu: new Float64Array(3 * n),
      sigmaEnu: new Float64Array(3 * n),
      rejection: new Float64Array(n),
    }
  }

  /** Takes the first free row of this epoch for a point, and returns it. */
  claim(epoch: number, solution: number, point: number): number {
    const { epochs, solutions } = this.series
    let row = 0
    for (let end = epochs.length; row < end;) {
      const middle = (row + end) >> 1
      if (epochs[middle]! < epoch) row = middle + 1
      else end = middle
    }
    while (solutions[row]! >= 0) row++
    solutions[row] = solution
    this.points[row] = point
    return row
  }

  /** The rows that have a weight, of one kind of solution or of both. */
  rowsInUse(kind?: 'permanent' | 'campaign'): number[] {
    const rows: number[] = []
    this.site.sources.forEach((source, row) => {
      if (this.series.rejection[row] === 0 && (kind ?? source.kind) === source.kind) rows.push(row)
    })
    return rows
  }
}

/** One component of some rows. */
export const componentOf = (enu: ArrayLike<number>, rows: readonly number[], axis: number): Float64Array =>
  Float64Array.from(rows, (row) => enu[3 * row + axis]!)
