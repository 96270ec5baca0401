/** The sites as tables give them: where each is at one epoch, and how fast it moves then. */
import type { CovarianceRows, Result, SiteResult } from '../domain/result.js'
import { errorEllipse, sigmaOf, type ErrorEllipse } from '../geodesy/error-ellipse.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import type { Epoch } from '../geodesy/time.js'
import { vector3, type Vector3 } from '../geodesy/vector.js'
import { statedVelocityAt, velocityPeriodAt, type VelocityPeriod } from './segments.js'
import { positionOf, velocityAt, type VelocityState } from './site-state.js'
import { WITHOUT_SEASONS } from './trajectory.js'
import { sitesNamed, VelocityField, type FieldOptions } from './velocity-field.js'

export interface QuotedVelocity {
  xyz: Vector3
  enu: Vector3
  enuSigma: Vector3
  ellipse: ErrorEllipse
}

export interface SiteAtEpoch {
  code: string
  /** In the adjustment's frame. */
  site: SiteResult
  /** The one that was asked for. A site without a velocity can be given only at its own. */
  epoch: Epoch
  /** With all events up to then, and without seasonal terms. */
  position: Vector3
  /** That of the segment which holds the epoch. */
  velocity: QuotedVelocity | null
  period: VelocityPeriod
}

export interface SitesAtEpoch {
  field: VelocityField
  /** By code. */
  sites: SiteAtEpoch[]
}

export interface SitesSource {
  result: Pick<Result, 'frame' | 'referenceEpoch' | 'sites'>
  covarianceRows(site: string): CovarianceRows | Promise<CovarianceRows>
}

export interface SitesOptions extends FieldOptions {
  /** Default: all. */
  sites?: readonly string[]
}

export async function sitesAtEpoch(source: SitesSource, options: SitesOptions = {}): Promise<SitesAtEpoch> {
  const { frame, referenceEpoch, sites: all } = source.result
  const byCode = new Map(all.map((site) => [site.code, site]))
  const covarianceRows = (code: string) => source.covarianceRows(code)
  const field = await VelocityField.of({ frame, referenceEpoch, sites: byCode, covarianceRows }, options)
  const wanted = new Set(options.sites ? sitesNamed(byCode, options.sites) : all)
  const sites: SiteAtEpoch[] = []
  for (const site of all.filter((one) => wanted.has(one))) {
    const epoch = site.velocity ? field.epoch : Date.parse(site.epoch)
    const query = { epoch, terms: WITHOUT_SEASONS, referenceEpoch: Date.parse(referenceEpoch), change: field.change }
    sites.push({
      code: site.code,
      site,
      epoch,
      position: positionOf(site, query)!,
      velocity: site.velocity && (await velocityIn(field, site)),
      period: velocityPeriodAt(site, epoch),
    })
  }
  return { field, sites }
}

/** A change of frame leaves the sigmas of the result as they are, so the covariance is read only where it must be. */
async function velocityIn(field: VelocityField, site: SiteResult): Promise<QuotedVelocity> {
  const stated = field.isRelative ? undefined : statedVelocityAt(site, field.epoch)
  if (!stated) return quoteVelocity((await field.velocityOf(site))!)
  const xyz = velocityAt(site, field.epoch, field.change)!
  const enu = new LocalFrame(site.position).toEnu(xyz)
  return { xyz, enu, enuSigma: stated.velocityEnuSigma!, ellipse: stated.velocityEllipse! }
}

export const quoteVelocity = ({ xyz, enu, covarianceEnu }: VelocityState): QuotedVelocity => ({
  xyz,
  enu,
  enuSigma: vector3((axis) => sigmaOf(covarianceEnu[4 * axis]!)),
  ellipse: errorEllipse(covarianceEnu[0]!, covarianceEnu[4]!, covarianceEnu[1]!),
})
