/** One site less another: the series, and the rate from the full covariance. */
import type { SiteResult, SiteSeries } from '../domain/result.js'
import { sigmaOf } from '../geodesy/error-ellipse.js'
import { velocityChange } from '../geodesy/frames.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { DAY_MS, yearsBetween, type Epoch } from '../geodesy/time.js'
import { inner, minus, norm, plus, scaled, vector3, vectorAt, type Vector3 } from '../geodesy/vector.js'
import { InputError } from '../support/errors.js'
import { covarianceOf } from './horizontal-field.js'
import { relativeVelocity, velocityAt, type VelocityState } from './site-state.js'
import type { VelocityField } from './velocity-field.js'

/** Two stations are compared on the same day, unless one solution holds both. */
const SAME_DAY_MS = DAY_MS / 2
/** The occupations of one campaign can lie some days apart. */
const SAME_CAMPAIGN_MS = 14 * DAY_MS

export interface BaselineEnd {
  site: SiteResult
  series: SiteSeries
}

/** East less east, north less north and up less up, and the change of the distance. In metres. */
export type BaselineChange = Record<'east' | 'north' | 'up' | 'length', number>

/** Changes count from the two sites' `position`. */
export interface BaselinePoint {
  epoch: Epoch
  observed: BaselineChange
  model: BaselineChange
  /** It takes the two points as independent, since the covariance within a solution is not kept. */
  sigma: BaselineChange
  /** Whether either point is an outlier, as a whole or in a component. */
  rejected: boolean
  /** The index of the site's solution. */
  solution: number
}

export interface Baseline {
  /** Between the two sites' `position`. */
  length: number
  points: BaselinePoint[]
  /** At the field's epoch. Null unless both have a velocity. */
  rate: { velocity: VelocityState; length: number; lengthSigma: number } | null
}

/** `site` less `origin`, in the frame of `field`. The length stays in the adjustment's, since taking a plate out is not rigid. */
export async function baselineOf(field: VelocityField, site: BaselineEnd, origin: BaselineEnd): Promise<Baseline> {
  if (site.site.code === origin.site.code)
    throw new InputError({ cause: `Both ends of the baseline are ${site.site.code}`, remedy: 'Choose another site' })
  const chord = minus(site.site.position, origin.site.position)
  const length = norm(chord)
  const direction = scaled(chord, length > 0 ? 1 / length : 0)
  const readSite = rowReader(field, site, direction)
  const readOrigin = rowReader(field, origin, direction)
  const points = pairedRows(site, origin).map(([row, originRow]): BaselinePoint => {
    const epoch = site.series.epochs[row]!
    const own = readSite(row, epoch)
    const base = readOrigin(originRow, epoch)
    return {
      epoch,
      observed: combined(own.observed, base.observed, (a, b) => a - b),
      model: combined(own.model, base.model, (a, b) => a - b),
      sigma: combined(own.sigma, base.sigma, Math.hypot),
      rejected: own.rejected || base.rejected,
      solution: site.series.solutions[row]!,
    }
  })
  return { length, points, rate: await rateOf(field, site.site, origin.site, direction) }
}

async function rateOf(field: VelocityField, site: SiteResult, origin: SiteResult, direction: Vector3) {
  if (!site.velocity || !origin.velocity) return null
  const own = await field.pointOf(site)
  const base = await field.pointOf(origin)
  const ownVelocity = velocityAt(site, field.epoch, undefined)!
  const baseVelocity = velocityAt(origin, field.epoch, undefined)!
  const lengthening = [
    { point: own, gradient: direction },
    { point: base, gradient: scaled(direction, -1) },
  ]
  return {
    velocity: relativeVelocity(own, base),
    length: inner(direction, minus(ownVelocity, baseVelocity)),
    lengthSigma: sigmaOf(covarianceOf([lengthening])[0]!),
  }
}

const combined = (a: BaselineChange, b: BaselineChange, join: (a: number, b: number) => number): BaselineChange => ({
  east: join(a.east, b.east),
  north: join(a.north, b.north),
  up: join(a.up, b.up),
  length: join(a.length, b.length),
})

const withLength = ([east, north, up]: Vector3, length: number): BaselineChange => ({ east, north, up, length })

/** Gives a row in the field's frame, carried by the site's velocity to an epoch near its own. */
function rowReader({ change, epoch: fieldEpoch }: VelocityField, { site, series }: BaselineEnd, direction: Vector3) {
  const local = new LocalFrame(site.position)
  const along = local.toEnu(direction)
  const ofFrame = local.toEnu(change ? velocityChange(change.from, change.to, site.position) : [0, 0, 0])
  const velocity = local.toEnu(velocityAt(site, fieldEpoch, undefined) ?? [0, 0, 0])
  const partlyRejected = new Set(series.rejectedComponents?.map(({ row }) => row))
  return (row: number, epoch: Epoch) => {
    const carried = plus(vectorAt(series.modelEnu, row), velocity, yearsBetween(series.epochs[row]!, epoch))
    const model = plus(carried, ofFrame, yearsBetween(Date.parse(site.epoch), epoch))
    const residual = vectorAt(series.residualEnu, row)
    const sigmas = vectorAt(series.sigmaEnu, row)
    return {
      model: withLength(model, inner(along, carried)),
      observed: withLength(plus(model, residual), inner(along, plus(carried, residual))),
      sigma: withLength(sigmas, norm(vector3((axis) => along[axis]! * sigmas[axis]!))),
      rejected: series.rejection[row] !== 0 || partlyRejected.has(row),
    }
  }
}

/** Each row at most once: first with one of its own solution, and else with the nearest in time. By epoch. */
function pairedRows(site: BaselineEnd, origin: BaselineEnd): [row: number, originRow: number][] {
  const areStations = site.site.kind === 'permanent' && origin.site.kind === 'permanent'
  const tolerance = areStations ? SAME_DAY_MS : SAME_CAMPAIGN_MS
  const { epochs, solutions } = origin.series
  const candidates: { row: number; originRow: number; cost: number }[] = []
  let first = 0
  site.series.epochs.forEach((epoch, row) => {
    while (first < epochs.length && epochs[first]! < epoch - SAME_CAMPAIGN_MS) first++
    for (
      let originRow = first;
      originRow < epochs.length && epochs[originRow]! <= epoch + SAME_CAMPAIGN_MS;
      originRow++
    ) {
      const apart = Math.abs(epochs[originRow]! - epoch)
      if (solutions[originRow] === site.series.solutions[row]) candidates.push({ row, originRow, cost: apart })
      else if (apart <= tolerance) candidates.push({ row, originRow, cost: SAME_CAMPAIGN_MS + apart })
    }
  })
  const pairs = new Map<number, number>()
  const taken = new Set<number>()
  for (const { row, originRow } of candidates.sort((a, b) => a.cost - b.cost)) {
    if (pairs.has(row) || taken.has(originRow)) continue
    pairs.set(row, originRow)
    taken.add(originRow)
  }
  return [...pairs].sort(([a], [b]) => a - b)
}
