/**
 * A site's model as reference frames give theirs: a position and a velocity between each two discontinuities. Log, exp
 * and polynomials of degree 2 or more are no straight lines. They move the site, and belong to no segment.
 */
import type { CovarianceRows, EventResult, SegmentResult, SiteResult } from '../domain/result.js'
import { errorEllipse, sigmaOf } from '../geodesy/error-ellipse.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { isoOf, yearsBetween, type Epoch } from '../geodesy/time.js'
import { plus, vector3, type Vector3 } from '../geodesy/vector.js'
import { covarianceBetween } from './propagation.js'

export interface Segment {
  /** Null for the first segment. */
  start: Epoch | null
  /** Null for the last segment. */
  end: Epoch | null
  /** The point of its line at the epoch that was asked for, which need not lie within the segment. */
  position: Vector3
  velocity: Vector3 | null
  /** The factors of the site's terms that make each of the two, in the order of its covariance. */
  positionFactors: number[]
  velocityFactors: number[]
}

/** Where an event breaks the position, and where the velocity. */
export function breaksOf({ kind, epoch, end, degree }: EventResult): { steps: Epoch[]; turns: Epoch[] } {
  const edges = (end ? [epoch, end] : [epoch]).map((edge) => Date.parse(edge))
  if (kind === 'step' || kind === 'pulse') return { steps: edges, turns: [] }
  return { steps: [], turns: kind === 'ramp' || kind === 'velocity' || degree === 1 ? edges : [] }
}

export const isCurved = ({ kind, degree = 1 }: EventResult): boolean => kind === 'log' || kind === 'exp' || degree > 1

/** The value at `epoch` and the slope of the line that an event follows from `from` on. */
function lineOf(event: EventResult, from: Epoch, epoch: Epoch): { value: number; slope: number } {
  const start = Date.parse(event.epoch)
  const end = event.end ? Date.parse(event.end) : Infinity
  if (from < start || isCurved(event)) return { value: 0, slope: 0 }
  if (from >= end) return { value: event.kind === 'ramp' ? 1 : 0, slope: 0 }
  if (breaksOf(event).steps.length > 0) return { value: 1, slope: 0 }
  const slope = event.kind === 'ramp' ? 1 / yearsBetween(start, end) : 1
  return { value: slope * yearsBetween(start, epoch), slope }
}

const inOrder = (epochs: Epoch[]): Epoch[] => [...new Set(epochs)].sort((a, b) => a - b)

/** In order of time, with their positions at `epoch`. */
export function segmentsOf(site: SiteResult, epoch: Epoch = Date.parse(site.epoch)): Segment[] {
  const breaks = inOrder(site.events.flatMap((event) => Object.values(breaksOf(event)).flat()))
  const years = yearsBetween(Date.parse(site.epoch), epoch)
  const firstPosition = site.velocity ? plus(site.position, site.velocity, years) : site.position
  const seasonal = site.seasonal.flatMap(() => [0, 0])
  const withEvents = (base: Vector3, factors: number[]): Vector3 =>
    site.events.reduce((total, { amplitude }, k) => plus(total, amplitude, factors[k]), base)
  return [null, ...breaks].map((start, i) => {
    const lines = site.events.map((event) => lineOf(event, start ?? -Infinity, epoch))
    const values = lines.map(({ value }) => value)
    const slopes = lines.map(({ slope }) => slope)
    return {
      start,
      end: breaks[i] ?? null,
      position: withEvents(firstPosition, values),
      velocity: site.velocity && withEvents(site.velocity, slopes),
      positionFactors: [1, ...(site.velocity ? [years] : []), ...seasonal, ...values],
      velocityFactors: [0, 1, ...seasonal, ...slopes],
    }
  })
}

/** Of things in order of time, the one that is valid at an epoch; before all of them, the first. */
export const validAt = <Item extends { start: Epoch | null }>(items: readonly Item[], epoch: Epoch): Item =>
  items.findLast(({ start }) => start !== null && start <= epoch) ?? items[0]!

/** Whether a segment has the site's `velocity`, which is the one before all events. */
export const hasFirstVelocity = ({ velocityFactors }: Segment): boolean =>
  velocityFactors.slice(2).every((factor) => factor === 0)

/** The time over which a site keeps one velocity. */
export interface VelocityPeriod {
  start: Epoch | null
  end: Epoch | null
  /** How many such periods the site has. */
  count: number
}

export function velocityPeriodAt(site: SiteResult, epoch: Epoch): VelocityPeriod {
  if (!site.velocity) return { start: null, end: null, count: 0 }
  const turns = inOrder(site.events.flatMap((event) => breaksOf(event).turns))
  return {
    start: turns.findLast((turn) => turn <= epoch) ?? null,
    end: turns.find((turn) => turn > epoch) ?? null,
    count: turns.length + 1,
  }
}

/** The segments as a result has them. `rows` are the site's own. */
export function segmentResults(site: SiteResult, rows: CovarianceRows): SegmentResult[] {
  const local = new LocalFrame(site.position)
  const uncertaintyOf = (coefficients: number[]) => {
    const xyz = covarianceBetween(rows, coefficients, { group: rows.group, offset: rows.offset, coefficients })
    const enu = local.covarianceToEnu(xyz)
    return {
      sigma: vector3((axis) => sigmaOf(xyz[4 * axis]!)),
      enuSigma: vector3((axis) => sigmaOf(enu[4 * axis]!)),
      ellipse: errorEllipse(enu[0]!, enu[4]!, enu[1]!),
    }
  }
  return segmentsOf(site).map(({ start, end, position, velocity, positionFactors, velocityFactors }) => {
    const ofPosition = uncertaintyOf(positionFactors)
    const ofVelocity = velocity && uncertaintyOf(velocityFactors)
    return {
      start: start === null ? null : isoOf(start),
      end: end === null ? null : isoOf(end),
      position,
      positionSigma: ofPosition.sigma,
      positionEnuSigma: ofPosition.enuSigma,
      positionEllipse: ofPosition.ellipse,
      velocity,
      velocitySigma: ofVelocity?.sigma ?? null,
      velocityEnu: velocity && local.toEnu(velocity),
      velocityEnuSigma: ofVelocity?.enuSigma ?? null,
      velocityEllipse: ofVelocity?.ellipse ?? null,
    }
  })
}

/** What the result itself says of a site's velocity at an epoch. One of version 0.1 knows only the first velocity. */
export function statedVelocityAt(
  site: SiteResult,
  epoch: Epoch,
): Pick<SegmentResult, 'velocityEnu' | 'velocityEnuSigma' | 'velocityEllipse'> | undefined {
  const segments = segmentsOf(site)
  const segment = validAt(segments, epoch)
  return hasFirstVelocity(segment) ? site : site.segments?.[segments.indexOf(segment)]
}
