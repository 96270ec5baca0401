/** An adjustment as SINEX 2.02 with its full covariance, and its discontinuity list. */
import { breaksOf, segmentsOf } from '../analysis/segments.js'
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
import { isoOf, spanOf, YEAR_DAYS } from '../geodesy/time.js'
import type { CovarianceRows, SiteResult } from '../domain/result.js'
import { listOf } from '../support/wording.js'
import { checkCodes } from './text.js'
import type { View } from './view.js'

const MOST_PARAMETERS = 99_999

function headingOf(view: View, comments: string[]): SinexHeading {
  const { first, last } = spanOf(
    view.sites.flatMap(({ firstEpoch, lastEpoch }) => [Date.parse(firstEpoch), Date.parse(lastEpoch)]),
  )
  const stated = [FRAME_REMARK + view.frame, `Reference epoch: ${isoOf(view.referenceEpoch)}`]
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

function written(view: View, site: SiteResult): Written {
  const label = { site: site.code, domes: site.domes ?? undefined, description: view.descriptionOf(site.code) }
  const own = segmentsOf(site)
  const segments = own.map(({ start, end, position, velocity }, i) => ({
    ...{ ...label, start, end, position },
    segment: i + 1,
    epoch: Date.parse(site.epoch),
    velocity: velocity ?? undefined,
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
      const [type, dated] = [`${kind.toUpperCase()}_${'ENU'[axis]}`, { ...label, epoch: Date.parse(epoch) }]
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

  const curved = view.sites.filter(({ events }) => events.some(({ degree = 1 }) => degree > 1)).map(({ code }) => code)
  const comments = [
    'The positions hold no seasonal terms. The segments of a site share its velocity, so the matrix is singular.',
    ...(curved.length > 0
      ? [`Polynomial events have no place in SINEX, and are left out at ${listOf(curved, Infinity)}.`]
      : []),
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
      const [row, values] = [rowOf(sum, rows), new Float64Array(index + 1)]
      for (let s = 0, at = 0; at <= index; at += sites[s++]!.sums.length) {
        if (places[s]!.group !== rows.group) continue
        for (let k = 0; k < sites[s]!.sums.length && at + k <= index; k++)
          values[at + k] = applied(sites[s]!.sums[k]!, row, places[s]!.offset)
      }
      yield matrixLines(index++, values)
    }
  }
  yield `-${MATRIX_LABEL}\n${SINEX_END}`
}

/** Its P segments are numbered as the segments of the SINEX file are. */
export function discontinuityList(view: View): string {
  checkCodes(view.sites, 4, 'SINEX')
  const sites = view.sites.map((site) => {
    const starts = segmentsOf(site).map(({ start }) => start)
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
