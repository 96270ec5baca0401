/** Writes SINEX 2.02: coordinates, perhaps with velocities and a covariance, and discontinuity lists. */
import { toGeodetic } from '../../geodesy/ellipsoid.js'
import { sigmaOf } from '../../geodesy/error-ellipse.js'
import { DAY_MS, fromTwoDigitYear, toWholeSecond, type Epoch } from '../../geodesy/time.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { diagonalBlocks, type PointMatrix } from '../../linalg/blocks.js'
import type { SiteLabel } from '../../domain/records.js'
import { InputError } from '../../support/errors.js'

export interface SinexSegment extends SiteLabel {
  description: string
  /** The solution number. */
  segment: number
  start: Epoch
  end: Epoch
  epoch: Epoch
  position: Vector3
  velocity?: Vector3
}

export interface SinexHeading {
  /** Three letters. */
  agency: string
  description: string
  /** The lines of FILE/COMMENT. */
  comments?: string[]
  start: Epoch
  end: Epoch
}

export interface SinexEstimate extends SiteLabel {
  /** The solution number, if it has one. */
  segment?: number
  type: string
  unit: string
  epoch: Epoch
  value: number
}

/** Each segment's position, and then its velocity. */
export const estimatesOf = (segments: readonly SinexSegment[]): SinexEstimate[] =>
  segments.flatMap((segment) => [
    ...segment.position.map((value, axis) => ({ ...segment, type: `STA${'XYZ'[axis]}`, unit: 'm', value })),
    ...(segment.velocity ?? []).map((value, axis) => ({ ...segment, type: `VEL${'XYZ'[axis]}`, unit: 'm/y', value })),
  ])

/** `covariance` is over `estimatesOf(segments)`. Of blocks, only the sigmas are written. */
export function writeSinex(heading: SinexHeading, segments: readonly SinexSegment[], covariance: PointMatrix): string {
  const blocks = diagonalBlocks(covariance)
  const estimates = estimatesOf(segments)
  const n = estimates.length
  const start = sinexStart(heading, segments, estimates, (i) => blocks[3 * i + (i % 3)]!)
  if (covariance.form === 'blocks') return start + SINEX_END
  const rows = estimates.map((_, i) => matrixLines(i, covariance.values.subarray(i * n, i * n + i + 1)))
  return `${start}+${MATRIX_LABEL}\n${rows.join('')}-${MATRIX_LABEL}\n${SINEX_END}`
}

export const MATRIX_LABEL = 'SOLUTION/MATRIX_ESTIMATE L COVA'
export const SINEX_END = '%ENDSNX\n'

/** All that comes before the matrix. */
export function sinexStart(
  heading: SinexHeading,
  segments: readonly SinexSegment[],
  estimates: readonly SinexEstimate[],
  varianceOf: (index: number) => number,
): string {
  const lines = estimates.map((estimate, i) => {
    const { type, unit, epoch, value } = estimate
    const sigma = scientific(sigmaOf(varianceOf(i)), 5).padStart(11)
    return ` ${number5(i + 1)} ${type.padEnd(6)}${keyOf(estimate)} ${sinexEpoch(epoch)} ${unit.padEnd(4)} 2 ${number21(value)} ${sigma}`
  })
  const epochs = segments.map(
    (s) => `${keyOf(s)} P ${[s.start, s.end, (s.start + s.end) / 2].map(sinexEpoch).join(' ')}`,
  )
  return [
    headerOf(heading, estimates.length),
    block('SITE/ID', [...new Map(segments.map((segment) => [segment.site, segment])).values()].map(siteLine)),
    block('SOLUTION/EPOCHS', epochs),
    block('SOLUTION/ESTIMATE', lines),
  ].join('')
}

/** One row of a lower triangle, up to its diagonal. A line of zeros is left out, as the format allows. */
export function matrixLines(row: number, values: Float64Array): string {
  const start = ` ${number5(row + 1)} `
  let lines = ''
  for (let j = 0; j <= row; j += 3) {
    if (!values[j] && !values[j + 1] && !values[j + 2]) continue
    lines += start + number5(j + 1)
    for (let k = j; k < j + 3 && k <= row; k++) lines += ` ${number21(values[k]!)}`
    lines += '\n'
  }
  return lines
}

export interface Break {
  epoch: Epoch
  cause: string
}

/** Each site has position segments between its `steps` and velocity segments between its `turns`, both in order. */
export function writeDiscontinuities(
  heading: SinexHeading,
  sites: readonly (SiteLabel & { steps: Break[]; turns?: Break[] })[],
): string {
  const lines = sites.flatMap(({ steps, turns = [], ...label }) => {
    const chain = (breaks: Break[], record: string): string[] =>
      [...breaks, undefined].map((next, i) => {
        const span = `${sinexEpoch(breaks[i - 1]?.epoch)} ${sinexEpoch(next?.epoch)}`
        return `${keyOf({ ...label, segment: i + 1 })} P ${span} ${record} - ${ascii(next?.cause ?? '')}`.slice(0, 80)
      })
    return [...chain(steps, 'P'), ...chain(turns, 'V')]
  })
  return headerOf(heading, 0) + block('SOLUTION/DISCONTINUITY', lines) + SINEX_END
}

/** The end of the data stands for the time of creation, so that the same content gives the same bytes. */
function headerOf({ agency, description, comments, start, end }: SinexHeading, parameters: number): string {
  const from = sinexEpoch(start)
  const to = sinexEpoch(end)
  const header = `%=SNX 2.02 ${agency} ${to} ${agency} ${from} ${to} P ${String(parameters).padStart(5, '0')} 2 S\n`
  const reference = block('FILE/REFERENCE', [
    ` DESCRIPTION        ${ascii(description).slice(0, 60)}`,
    ' SOFTWARE           epochframe',
  ])
  const wrapped = comments?.flatMap((comment) => ascii(comment).match(/\S.{0,78}(?=\s|$)|\S{79}/g) ?? [])
  return (
    header +
    reference +
    (wrapped
      ? block(
          'FILE/COMMENT',
          wrapped.map((line) => ` ${line}`),
        )
      : '')
  )
}

const block = (label: string, lines: string[]): string =>
  `+${label}\n${lines.map((line) => `${line}\n`).join('')}-${label}\n`

/** SINEX is ASCII in fixed columns. */
export const ascii = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[\u0142\u0141]/g, (letter) => (letter === 'ł' ? 'l' : 'L'))
    .replace(/[^ -~]/g, '?')

const siteKey = ({ site, pointCode = 'A' }: SiteLabel): string => ` ${site.padEnd(4)} ${pointCode.padStart(2)}`
const keyOf = (key: SiteLabel & { segment?: number }): string =>
  `${siteKey(key)} ${String(key.segment ?? '----').padStart(4)}`

function siteLine(segment: SinexSegment): string {
  const { latitude, longitude, height } = toGeodetic(segment.position)
  const description = ascii(segment.description).slice(0, 22).padEnd(22)
  const place = `${sexagesimal((longitude + 360) % 360)} ${sexagesimal(latitude)} ${height.toFixed(1).padStart(7)}`
  return `${siteKey(segment)} ${segment.domes ?? '---------'} P ${description} ${place}`
}

function sexagesimal(degrees: number): string {
  const tenths = Math.round(Math.abs(degrees) * 36_000)
  const whole = `${degrees < 0 ? '-' : ''}${Math.floor(tenths / 36_000)}`
  return `${whole.padStart(3)} ${String(Math.floor(tenths / 600) % 60).padStart(2)} ${((tenths % 600) / 10).toFixed(1).padStart(4)}`
}

/** `YY:DDD:SSSSS`; zeros for an open start or end. A year that would be read in another century is refused. */
export function sinexEpoch(epoch: Epoch | undefined): string {
  if (epoch === undefined) return '00:000:00000'
  const rounded = toWholeSecond(epoch)
  const year = new Date(rounded).getUTCFullYear()
  if (fromTwoDigitYear(year % 100) !== year) {
    throw new InputError({
      cause: `SINEX has two digits for a year, which stand for 1951 to 2050, so it cannot hold an epoch in ${year}`,
      remedy: 'Choose an epoch within those years, or write another format',
    })
  }
  const sinceNewYear = rounded - Date.UTC(year, 0, 1)
  const digits = (value: number, width: number): string => String(value).padStart(width, '0')
  return `${digits(year % 100, 2)}:${digits(Math.floor(sinceNewYear / DAY_MS) + 1, 3)}:${digits((sinceNewYear % DAY_MS) / 1000, 5)}`
}

function scientific(value: number, decimals: number): string {
  const text = value.toExponential(decimals)
  const e = text.lastIndexOf('e')
  return `${text.slice(0, e)}E${text[e + 1]}${text.slice(e + 2).padStart(2, '0')}`
}

const number5 = (value: number): string => String(value).padStart(5)
const number21 = (value: number): string => scientific(value, 14).padStart(21)
