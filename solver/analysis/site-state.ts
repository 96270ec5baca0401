/** A site's velocity and position in another frame, or relative to another site, with their covariance. */
import { InputError } from '../support/errors.js'
import {
  frameLabel,
  frameNamed,
  positionChange,
  velocityChange,
  type FrameName,
  type PlateName,
} from '../geodesy/frames.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { DAY_MS, type Epoch } from '../geodesy/time.js'
import { minus, plus, type Vector3 } from '../geodesy/vector.js'
import type { CovarianceRows, SiteResult } from '../domain/result.js'
import { covarianceBetween, covarianceOfDifference, toLocal } from './propagation.js'
import { Trajectory, type TermChoice } from './trajectory.js'

/** Undefined stands for the adjustment's own frame. A change of frame is taken as exact, and leaves sigmas alone. */
export type FrameChange = { from: FrameName; to: FrameName | PlateName } | undefined

/** From the frame that an adjustment names, or else is assumed to be in, to another. `label` says it in words. */
export function changeOfFrame(
  own: string,
  to: FrameName | PlateName | undefined,
  assume: FrameName | undefined,
): { change: FrameChange; assumed: boolean; label: string } {
  const stated = frameNamed(own)
  const from = stated ?? assume
  if (!to) return { change: undefined, assumed: false, label: own }
  if (from) {
    const label = frameLabel(to) + (stated ? '' : `, taking the adjustment to be in ${from}`)
    return { change: { from, to }, assumed: !stated, label }
  }
  throw new InputError({
    cause: `The adjustment's frame (${own}) is no known ITRF or ETRF, so nothing can be transformed from it`,
    remedy: 'Name the frame in the settings and adjust again, or pass `assume`',
  })
}

export interface State {
  xyz: Vector3
  /** 3×3, in the site's own east, north and up. */
  covarianceEnu: Float64Array
}

export interface VelocityState extends State {
  enu: Vector3
}

export type MovingSite = SiteResult & { velocity: Vector3; velocityCovariance: ArrayLike<number> }

export function velocityOf(site: MovingSite, change: FrameChange): VelocityState {
  const local = new LocalFrame(site.position)
  const xyz = change ? plus(site.velocity, velocityChange(change.from, change.to, site.position)) : site.velocity
  return { xyz, enu: local.toEnu(xyz), covarianceEnu: local.covarianceToEnu(site.velocityCovariance) }
}

/**
 * East less east, north less north and up less up. The difference of the geocentric vectors would turn the origin's
 * plate motion into uplift of millimetres a year at sites some hundred kilometres off.
 */
export function relativeVelocity(
  site: MovingSite,
  place: Pick<CovarianceRows, 'group' | 'offset'>,
  origin: MovingSite,
  originRows: CovarianceRows,
  change: FrameChange,
): VelocityState {
  const [own, base] = [velocityOf(site, change), velocityOf(origin, change)]
  const local = new LocalFrame(site.position)
  const cross = toLocal(
    covarianceBetween(originRows, [0, 1], { ...place, coefficients: [0, 1] }),
    new LocalFrame(origin.position),
    local,
  )
  const enu = minus(own.enu, base.enu)
  const covarianceEnu =
    site.code === origin.code
      ? new Float64Array(9)
      : covarianceOfDifference(base.covarianceEnu, own.covarianceEnu, cross)
  return { xyz: local.toXyz(enu), enu, covarianceEnu }
}

export interface PositionQuery {
  epoch: Epoch
  terms: TermChoice
  referenceEpoch: Epoch
  change: FrameChange
}

/** Null for a site without a velocity, unless the epoch is within a day of its data. */
export function positionOf(site: SiteResult, { epoch, terms, referenceEpoch, change }: PositionQuery): Vector3 | null {
  if (!site.velocity && (epoch < Date.parse(site.firstEpoch) - DAY_MS || epoch > Date.parse(site.lastEpoch) + DAY_MS))
    return null
  const position = plus(site.position, new Trajectory(site, referenceEpoch).motion(epoch, terms))
  return change ? plus(position, positionChange(change.from, change.to, position, epoch, referenceEpoch)) : position
}

interface WithRows {
  site: SiteResult
  rows: CovarianceRows
}

/** The position, or with an origin the baseline from it. */
export function positionState(target: WithRows, origin: WithRows | undefined, query: PositionQuery): State | null {
  const [position, base] = [positionOf(target.site, query), origin && positionOf(origin.site, query)]
  if (!position || base === null) return null
  const factors = ({ site }: WithRows): number[] =>
    new Trajectory(site, query.referenceEpoch).coefficients(query.epoch, query.terms)
  const between = (a: WithRows, b: WithRows): Float64Array =>
    covarianceBetween(a.rows, factors(a), { ...b.rows, coefficients: factors(b) })
  const own = between(target, target)
  const covariance = origin ? covarianceOfDifference(between(origin, origin), own, between(origin, target)) : own
  return {
    xyz: base ? minus(position, base) : position,
    covarianceEnu: new LocalFrame(target.site.position).covarianceToEnu(covariance),
  }
}
