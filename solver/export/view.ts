/** An adjustment as the writers see it: in the frame and at the epoch that were asked for, wherever it is stored. */
import { isCurved } from '../analysis/segments.js'
import { positionInFrame } from '../analysis/site-state.js'
import { sitesAtEpoch, type SiteAtEpoch, type SitesOptions } from '../analysis/sites-at-epoch.js'
import type { VelocityField } from '../analysis/velocity-field.js'
import type { LocalAxis } from '../domain/campaigns.js'
import type { CovarianceRows, Result, SiteResult, SiteSeries } from '../domain/result.js'
import { toGeodetic } from '../geodesy/ellipsoid.js'
import { velocityChange } from '../geodesy/frames.js'
import { yearsBetween, type Epoch } from '../geodesy/time.js'
import { plus, type Vector3 } from '../geodesy/vector.js'
import type { VectorRow, VectorTable } from './vector-table.js'

/** What `adjust` returns will do. */
export interface Exportable {
  result: Pick<Result, 'frame' | 'simulated' | 'referenceEpoch' | 'sites'>
  series: readonly SiteSeries[] | ((site: string) => Promise<SiteSeries>)
  covarianceRows(site: string): CovarianceRows | Promise<CovarianceRows>
  /** The names of the places, by code. */
  descriptions?: ReadonlyMap<string, string | null>
}

export interface ExportOptions extends SitesOptions {
  /** Of a mom file. Default: east. */
  component?: LocalAxis
}

export class View {
  /** What the velocities are relative to, in words. */
  readonly frame: string
  readonly simulated: boolean
  readonly epoch: Epoch

  private constructor(
    readonly source: Exportable,
    readonly field: VelocityField,
    readonly sites: SiteAtEpoch[],
  ) {
    this.frame = field.label
    this.simulated = source.result.simulated
    this.epoch = field.epoch
  }

  static async of(source: Exportable, options: ExportOptions): Promise<View> {
    const { field, sites } = await sitesAtEpoch(source, options)
    return new View(source, field, sites)
  }

  /** One line that every format carries. */
  get title(): string {
    return this.simulated ? 'SIMULATED DATA, adjusted by epochframe' : 'Adjusted by epochframe'
  }

  get vectors(): VectorTable {
    const rows = this.sites.map(({ code, site, position, velocity, period }): VectorRow => {
      const { longitude, latitude } = toGeodetic(position)
      return {
        code,
        kind: site.kind,
        longitude,
        latitude,
        enu: velocity?.enu,
        enuSigma: velocity?.enuSigma,
        correlation: velocity?.ellipse.correlation,
        velocityCount: period.count,
        isNonlinear: site.events.some(isCurved),
        description: this.descriptionOf(code) || undefined,
        spanYears: yearsBetween(Date.parse(site.firstEpoch), Date.parse(site.lastEpoch)),
      }
    })
    return { title: this.title, frame: this.frame, epoch: this.epoch, simulated: this.simulated, rows }
  }

  descriptionOf(code: string): string {
    return this.source.descriptions?.get(code) ?? ''
  }

  async seriesOf(code: string): Promise<SiteSeries> {
    const { series } = this.source
    return typeof series === 'function' ? series(code) : series.find(({ site }) => site === code)!
  }

  /** A position of the adjustment's frame, in the one that was asked for. */
  positionInFrame(position: Vector3, epoch: Epoch): Vector3 {
    const referenceEpoch = Date.parse(this.source.result.referenceEpoch)
    return positionInFrame(position, { epoch, referenceEpoch, change: this.field.change })
  }

  velocityInFrame(velocity: Vector3, { position }: SiteResult): Vector3 {
    const { change } = this.field
    return change ? plus(velocity, velocityChange(change.from, change.to, position)) : velocity
  }
}
