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
import { velocityCovariance, type FieldPoint, type SiteVelocity } from './horizontal-field.js'
import { covarianceBetween, covarianceOfDifference, toLocal } from './propagation.js'
import { segmentsOf, validAt, type Segment } from './segments.js'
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
  /** Of a published field that has no vertical. Its up and the variance of that stand as zero. */
  isHorizontal?: boolean
}

export function velocityState({ position, velocity, covariance }: SiteVelocity): VelocityState {
  const local = new LocalFrame(position)
  return { xyz: velocity, enu: local.toEnu(velocity), covarianceEnu: local.covarianceToEnu(covariance) }
}

/** The geocentric velocity of the segment that holds the epoch, without its covariance. */
export function velocityAt(site: SiteResult, epoch: Epoch, change: FrameChange): Vector3 | null {
  const { velocity } = validAt(segmentsOf(site), epoch)
  return velocity && change ? plus(velocity, velocityChange(change.from, change.to, site.position)) : velocity
}

/**
 * East less east, north less north and up less up. The difference of the geocentric vectors would turn the origin's
 * plate motion into uplift of millimetres a year at sites some hundred kilometres off.
 */
export function relativeVelocity(site: SiteVelocity, origin: FieldPoint): VelocityState {
  const own = velocityState(site)
  const base = velocityState(origin)
  const local = new LocalFrame(site.position)
  const cross = toLocal(velocityCovariance(origin, site), new LocalFrame(origin.position), local)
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
  return positionInFrame(position, { epoch, referenceEpoch, change })
}

export const positionInFrame = (
  position: Vector3,
  { epoch, referenceEpoch, change }: Omit<PositionQuery, 'terms'>,
): Vector3 =>
  change ? plus(position, positionChange(change.from, change.to, position, epoch, referenceEpoch)) : position

/** A segment's position at its site's `epoch`. */
export function segmentState(
  { site, rows }: WithRows,
  { position, positionFactors: coefficients }: Segment,
  { change, referenceEpoch }: Pick<PositionQuery, 'change' | 'referenceEpoch'>,
): State {
  const covariance = covarianceBetween(rows, coefficients, { ...rows, coefficients })
  return {
    xyz: positionInFrame(position, { epoch: Date.parse(site.epoch), referenceEpoch, change }),
    covarianceEnu: new LocalFrame(site.position).covarianceToEnu(covariance),
  }
}

interface WithRows {
  site: SiteResult
  rows: CovarianceRows
}

/** The position, or with an origin the baseline from it. */
export function positionState(target: WithRows, origin: WithRows | undefined, query: PositionQuery): State | null {
  const position = positionOf(target.site, query)
  const base = origin && positionOf(origin.site, query)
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
