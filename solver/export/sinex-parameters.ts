/** A site's model as the parameters of SINEX: segments, post-seismic terms and seasonal terms. */
import { segmentsOf, type Segment } from '../analysis/segments.js'
import type { SiteAtEpoch } from '../analysis/sites-at-epoch.js'
import type { SiteResult } from '../domain/result.js'
import { estimatesOf, type SinexEstimate, type SinexSegment } from '../formats/sinex/write.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { seasonalAngle, YEAR_DAYS, yearsBetween, type Epoch } from '../geodesy/time.js'
import { plus } from '../geodesy/vector.js'
import type { View } from './view.js'

/** A written parameter as a sum over its site's: their places among those, and their factors. */
export type Sum = [place: number, factor: number][]

export interface WrittenParameter {
  estimate: SinexEstimate
  /** Empty for one that was not estimated. */
  sum: Sum
}

export interface WrittenSite {
  site: SiteResult
  segments: SinexSegment[]
  parameters: WrittenParameter[]
}

/** SINEX knows the year's first two harmonics, and no other period. */
export const HARMONIC_PERIODS_DAYS = [YEAR_DAYS, YEAR_DAYS / 2]

type BoundedSegment = Segment & { start: Epoch; end: Epoch }

/** SINEX gives a segment the span of its data. */
export function segmentsWithData({ site, epoch }: SiteAtEpoch): BoundedSegment[] {
  const first = Date.parse(site.firstEpoch)
  const last = Date.parse(site.lastEpoch)
  return segmentsOf(site, epoch)
    .filter(({ start, end }) => (end ?? Infinity) > first && (start ?? first) <= last)
    .map((segment) => ({
      ...segment,
      start: Math.max(segment.start ?? first, first),
      end: Math.min(segment.end ?? last, last),
    }))
}

/** The format has no polynomial. A segment that one bends gets its value at the epoch, and so is right at that epoch. */
function withPolynomials(segment: BoundedSegment, { site, epoch }: SiteAtEpoch): BoundedSegment {
  const firstEvent = segment.positionFactors.length - site.events.length
  return site.events.reduce((bent, { epoch: since, degree = 1, amplitude }, e) => {
    const start = Date.parse(since)
    if (degree === 1 || epoch < start || segment.end <= start) return bent
    const factor = yearsBetween(start, epoch) ** degree
    const positionFactors = bent.positionFactors.with(firstEvent + e, factor)
    return { ...bent, position: plus(bent.position, amplitude, factor), positionFactors }
  }, segment)
}

/** With a position and a velocity for each segment. */
export function writtenSegments(view: View, state: SiteAtEpoch): WrittenSite {
  const { site } = state
  const label = { site: site.code, domes: site.domes ?? undefined, description: view.descriptionOf(site.code) }
  const own = segmentsWithData(state).map((segment) => withPolynomials(segment, state))
  const segments = own.map(({ start, end, position, velocity }, i) => ({
    ...label,
    segment: i + 1,
    start,
    end,
    epoch: state.epoch,
    position: view.positionInFrame(position, state.epoch),
    velocity: velocity ? view.velocityInFrame(velocity, site) : undefined,
  }))
  const sumsOf = (factors: number[]): Sum[] =>
    [0, 1, 2].map((axis) => factors.flatMap((factor, k): Sum => (factor === 0 ? [] : [[3 * k + axis, factor]])))
  const sums = own.flatMap((segment) => [
    ...sumsOf(segment.positionFactors),
    ...(segment.velocity ? sumsOf(segment.velocityFactors) : []),
  ])
  return { site, segments, parameters: estimatesOf(segments).map((estimate, i) => ({ estimate, sum: sums[i]! })) }
}

/** As the ITRF has them: an amplitude and a relaxation time for each of east, north and up, with no solution number. */
export function postSeismicParameters({ site }: WrittenSite): WrittenParameter[] {
  const { axes } = new LocalFrame(site.position)
  const firstEvent = firstSeasonalTerm(site) + 2 * site.seasonal.length
  return site.events.flatMap(({ kind, epoch, tauDays, amplitudeEnu }, e) => {
    if (tauDays === undefined) return []
    const dated = { site: site.code, epoch: Date.parse(epoch) }
    return axes.flatMap((direction, axis): WrittenParameter[] => {
      const type = `${kind.toUpperCase()}_${'ENU'[axis]}`
      return [
        {
          estimate: { ...dated, type: `A${type}`, unit: 'm', value: amplitudeEnu[axis]! },
          sum: direction.map((factor, xyz) => [3 * (firstEvent + e) + xyz, factor]),
        },
        { estimate: { ...dated, type: `T${type}`, unit: 'y', value: tauDays / YEAR_DAYS }, sum: [] },
      ]
    })
  })
}

const firstSeasonalTerm = ({ velocity }: SiteResult): number => (velocity ? 2 : 1)

/** Twelve for each segment. Their phase counts from a 1 January, the only day on which all readers agree. */
export function seasonalParameters({ site, segments }: WrittenSite, referenceEpoch: Epoch): WrittenParameter[] {
  if (!site.seasonal.some(({ periodDays }) => HARMONIC_PERIODS_DAYS.includes(periodDays))) return []
  const epoch = Date.UTC(new Date(referenceEpoch).getUTCFullYear(), 0, 1)
  const terms = HARMONIC_PERIODS_DAYS.flatMap((period, harmonic) => {
    const index = site.seasonal.findIndex(({ periodDays }) => periodDays === period)
    const term = site.seasonal[index]
    const sinePlace = 3 * (firstSeasonalTerm(site) + 2 * index)
    const angle = seasonalAngle(referenceEpoch, epoch, period)
    const turned = [
      { name: 'COS', ofSine: Math.sin(angle), ofCosine: Math.cos(angle) },
      { name: 'SIN', ofSine: Math.cos(angle), ofCosine: -Math.sin(angle) },
    ]
    return [0, 1, 2].flatMap((axis) =>
      turned.map(({ name, ofSine, ofCosine }) => {
        const sum: Sum = [
          [sinePlace + axis, ofSine],
          [sinePlace + 3 + axis, ofCosine],
        ]
        return {
          type: `A${harmonic + 1}${name}${'XYZ'[axis]}`,
          value: term ? ofSine * term.sin[axis]! + ofCosine * term.cos[axis]! : 0,
          sum: term ? sum : [],
        }
      }),
    )
  })
  return segments.flatMap(({ segment }) =>
    terms.map(({ type, value, sum }) => ({
      estimate: { site: site.code, segment, type, unit: 'm', epoch, value },
      sum,
    })),
  )
}
