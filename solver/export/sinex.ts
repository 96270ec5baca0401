/** An adjustment as SINEX 2.02 with its full covariance, and its discontinuity list. */
import { breaksOf, segmentsOf, type Segment } from '../analysis/segments.js'
import type { SiteAtEpoch } from '../analysis/sites-at-epoch.js'
import { InputError } from '../support/errors.js'
import { FRAME_REMARK } from '../formats/sinex/remarks.js'
import {
  estimatesOf,
  MATRIX_LABEL,
  matrixLines,
  SINEX_END,
  sinexStart,
  writeDiscontinuities,
  type Break,
  type SinexEstimate,
  type SinexHeading,
  type SinexSegment,
} from '../formats/sinex/write.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { isoOf, spanOf, YEAR_DAYS, yearsBetween, type Epoch } from '../geodesy/time.js'
import type { CovarianceRows, SiteResult } from '../domain/result.js'
import { plus } from '../geodesy/vector.js'
import { checkCodes, remarkOn } from './text.js'
import type { View } from './view.js'

const MOST_PARAMETERS = 99_999

function headingOf(view: View, comments: string[]): SinexHeading {
  const { first, last } = spanOf(
    view.sites.flatMap(({ site }) => [Date.parse(site.firstEpoch), Date.parse(site.lastEpoch)]),
  )
  const stated = [FRAME_REMARK + view.frame, `Reference epoch: ${isoOf(view.epoch)}`]
  return { agency: 'EPF', description: view.title, comments: [...stated, ...comments], start: first, end: last }
}

/** A written parameter as a sum over its site's: their places among those, and their factors. */
type Sum = [place: number, factor: number][]

interface Written {
  site: SiteResult
  segments: SinexSegment[]
  estimates: SinexEstimate[]
  sums: Sum[]
}

type BoundedSegment = Segment & { start: Epoch; end: Epoch }

/** SINEX gives a segment the span of its data. */
function segmentsWithData({ site, epoch }: SiteAtEpoch): BoundedSegment[] {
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

function written(view: View, state: SiteAtEpoch): Written {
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
  const estimates = estimatesOf(segments)

  // Post-seismic terms go as the ITRF's do. Their relaxation times were given, and so have no variance.
  const { axes } = new LocalFrame(site.position)
  const firstEvent = own[0]!.positionFactors.length - site.events.length
  site.events.forEach(({ kind, epoch, tauDays, amplitudeEnu }, e) => {
    if (tauDays === undefined) return
    axes.forEach((direction, axis) => {
      const type = `${kind.toUpperCase()}_${'ENU'[axis]}`
      const dated = { ...label, epoch: Date.parse(epoch) }
      estimates.push({ ...dated, type: `A${type}`, unit: 'm', value: amplitudeEnu[axis]! })
      estimates.push({ ...dated, type: `T${type}`, unit: 'y', value: tauDays / YEAR_DAYS })
      sums.push(
        direction.map((factor, xyz) => [3 * (firstEvent + e) + xyz, factor]),
        [],
      )
    })
  })
  return { site, segments, estimates, sums }
}

function rowOf(sum: Sum, { columns, values }: CovarianceRows): Float64Array {
  const row = new Float64Array(columns)
  for (const [place, factor] of sum) for (let j = 0; j < columns; j++) row[j]! += factor * values[place * columns + j]!
  return row
}

const applied = (sum: Sum, row: Float64Array, offset: number): number =>
  sum.reduce((total, [place, factor]) => total + factor * row[offset + place]!, 0)

/** In pieces, since the matrix of a large network is longer than a string can be. */
export async function* sinexText(view: View): AsyncGenerator<string> {
  checkCodes(view.sites, 4, 'SINEX')
  const sites = view.sites.map((site) => written(view, site))
  const estimates = sites.flatMap((site) => site.estimates)
  if (estimates.length > MOST_PARAMETERS) {
    throw new InputError({
      cause: `SINEX holds ${MOST_PARAMETERS} parameters, and these are ${estimates.length}`,
      remedy: 'Choose fewer sites',
    })
  }
  const places: Pick<CovarianceRows, 'group' | 'offset'>[] = []
  const variances: number[] = []
  for (const { site, sums } of sites) {
    const rows = await view.source.covarianceRows(site.code)
    places.push({ group: rows.group, offset: rows.offset })
    variances.push(...sums.map((sum) => applied(sum, rowOf(sum, rows), rows.offset)))
  }

  const several = view.sites.filter(({ period }) => period.count > 1)
  const polynomial = view.sites.filter(({ site }) => site.events.some(({ degree = 1 }) => degree > 1))
  const comments = [
    'The positions hold no seasonal terms. The segments of a site share its velocity, so the matrix is singular.',
    ...remarkOn(several, 'Several velocities'),
    ...remarkOn(polynomial, 'Polynomial events have no place in SINEX, so these are right only at the reference epoch'),
  ]
  yield sinexStart(
    headingOf(view, comments),
    sites.flatMap(({ segments }) => segments),
    estimates,
    (i) => variances[i]!,
  )
  yield `+${MATRIX_LABEL}\n`
  let index = 0
  for (const { site, sums } of sites) {
    const rows = await view.source.covarianceRows(site.code)
    for (const sum of sums) {
      const row = rowOf(sum, rows)
      const values = new Float64Array(index + 1)
      let at = 0
      for (const [s, other] of sites.entries()) {
        const { group, offset } = places[s]!
        const count = group === rows.group ? Math.min(other.sums.length, values.length - at) : 0
        for (let k = 0; k < count; k++) values[at + k] = applied(other.sums[k]!, row, offset)
        at += other.sums.length
      }
      yield matrixLines(index++, values)
    }
  }
  yield `-${MATRIX_LABEL}\n${SINEX_END}`
}

/** Its P segments are numbered as the segments of the SINEX file are. */
export function discontinuityList(view: View): string {
  checkCodes(view.sites, 4, 'SINEX')
  const sites = view.sites.map((state) => {
    const { site } = state
    const starts = segmentsWithData(state).map(({ start }) => start)
    const breaks = (among: (event: ReturnType<typeof breaksOf>) => number[]): Break[] =>
      starts.slice(1).flatMap((epoch) => {
        const event = site.events.find((candidate) => among(breaksOf(candidate)).includes(epoch))
        return event ? { epoch, cause: event.cause ?? event.kind } : []
      })
    return {
      site: site.code,
      steps: breaks(({ steps, turns }) => [...steps, ...turns]),
      turns: breaks(({ turns }) => turns),
    }
  })
  return writeDiscontinuities(headingOf(view, []), sites)
}
