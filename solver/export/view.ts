/** An adjustment as the writers see it: in the frame that was asked for, wherever it is stored. */
import { changeOfFrame, type FrameChange } from '../analysis/site-state.js'
import { InputError } from '../support/errors.js'
import { toGeodetic } from '../geodesy/ellipsoid.js'
import { positionChange, velocityChange, type FrameName, type PlateName } from '../geodesy/frames.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { siteCode } from '../geodesy/site-code.js'
import type { Epoch } from '../geodesy/time.js'
import { plus, type Vector3 } from '../geodesy/vector.js'
import type { CovarianceRows, Result, SiteResult, SiteSeries } from '../domain/result.js'
import { listOf } from '../support/wording.js'

/** What `adjust` returns will do. */
export interface Exportable {
  result: Pick<Result, 'frame' | 'simulated' | 'referenceEpoch' | 'sites'>
  series: readonly SiteSeries[] | ((site: string) => Promise<SiteSeries>)
  covarianceRows(site: string): CovarianceRows | Promise<CovarianceRows>
  /** The names of the places, by code. */
  descriptions?: ReadonlyMap<string, string | null>
}

export interface ExportOptions {
  /** Default: the adjustment's own. */
  frame?: FrameName | PlateName
  /** The frame to take the adjustment to be in, if it names no known one. */
  assume?: FrameName
  /** Default: all. */
  sites?: readonly string[]
}

export class View {
  /** In words. */
  readonly frame: string
  readonly simulated: boolean
  readonly referenceEpoch: Epoch
  /** With position and velocity in the frame. */
  readonly sites: SiteResult[]
  private readonly change: FrameChange

  constructor(
    readonly source: Exportable,
    { frame: to, assume, sites: wanted }: ExportOptions,
  ) {
    const { result } = source
    ;({ change: this.change, label: this.frame } = changeOfFrame(result.frame, to, assume))
    this.simulated = result.simulated
    this.referenceEpoch = Date.parse(result.referenceEpoch)

    const codes = new Set(wanted?.map(siteCode))
    this.sites = result.sites.filter(({ code }) => !wanted || codes.delete(code)).map((site) => this.transformed(site))
    if (codes.size > 0)
      throw new InputError({ cause: `The adjustment has no site ${listOf(codes)}`, remedy: 'Check the code' })
  }

  /** One line that every format carries. */
  get title(): string {
    return this.simulated ? 'SIMULATED DATA, adjusted by epochframe' : 'Adjusted by epochframe'
  }

  descriptionOf(code: string): string {
    return this.source.descriptions?.get(code) ?? ''
  }

  async seriesOf(code: string): Promise<SiteSeries> {
    const { series } = this.source
    return typeof series === 'function' ? series(code) : series.find(({ site }) => site === code)!
  }

  /** What the change of frame adds to a site's motion since its `epoch`. */
  driftOf(site: SiteResult, epoch: Epoch): Vector3 {
    return plus(this.shiftOf(site.position, epoch), this.shiftOf(site.position, Date.parse(site.epoch)), -1)
  }

  private shiftOf(position: Vector3, epoch: Epoch): Vector3 {
    const { change } = this
    return change ? positionChange(change.from, change.to, position, epoch, this.referenceEpoch) : [0, 0, 0]
  }

  private transformed(site: SiteResult): SiteResult {
    const { change } = this
    if (!change) return site
    const position = plus(site.position, this.shiftOf(site.position, Date.parse(site.epoch)))
    const velocity = site.velocity && plus(site.velocity, velocityChange(change.from, change.to, site.position))
    const velocityEnu = velocity && new LocalFrame(site.position).toEnu(velocity)
    return { ...site, ...toGeodetic(position), position, velocity, velocityEnu }
  }
}
