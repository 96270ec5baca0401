/** Writes SINEX 2.02: coordinates, perhaps with velocities and a covariance, and discontinuity lists. */
import { toGeodetic } from '../../geodesy/ellipsoid.js'
import { DAY_MS, toWholeSecond, type Epoch } from '../../geodesy/time.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { diagonalBlocks, type PointMatrix } from '../../linalg/blocks.js'
import type { SiteLabel } from '../../records.js'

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
  start: Epoch
  end: Epoch
}

/** `covariance` is over each segment's position and then its velocity. Of blocks, only the sigmas are written. */
export function writeSinex(heading: SinexHeading, segments: readonly SinexSegment[], covariance: PointMatrix): string {
  const blocks = diagonalBlocks(covariance)
  const estimates = segments
    .flatMap((segment) => [
      ...segment.position.map((value, axis) => ({ segment, type: `STA${'XYZ'[axis]}`, unit: 'm', value })),
      ...(segment.velocity ?? []).map((value, axis) => ({ segment, type: `VEL${'XYZ'[axis]}`, unit: 'm/y', value })),
    ])
    .map(({ segment, type, unit, value }, i) => {
      const sigma = scientific(Math.sqrt(blocks[3 * i + (i % 3)]!), 5).padStart(11)
      const epoch = sinexEpoch(segment.epoch)
      return ` ${number5(i + 1)} ${type.padEnd(6)}${keyOf(segment)} ${epoch} ${unit.padEnd(4)} 2 ${number21(value)} ${sigma}`
    })
  const epochs = segments.map(
    (s) => `${keyOf(s)} P ${[s.start, s.end, (s.start + s.end) / 2].map(sinexEpoch).join(' ')}`,
  )
  return wrap(heading, estimates.length, [
    block('SITE/ID', [...new Map(segments.map((segment) => [segment.site, segment])).values()].map(siteLine)),
    block('SOLUTION/EPOCHS', epochs),
    block('SOLUTION/ESTIMATE', estimates),
    covariance.form === 'full'
      ? block('SOLUTION/MATRIX_ESTIMATE L COVA', lowerTriangle(covariance.values, estimates.length))
      : '',
  ])
}

/** Each site has position segments between its steps, which are in order, and one velocity segment. */
export function writeDiscontinuities(
  heading: SinexHeading,
  sites: readonly (SiteLabel & { steps: { epoch: Epoch; cause: string }[] })[],
): string {
  const lines = sites.flatMap(({ steps, ...label }) => {
    const line = (
      segment: number,
      from: Epoch | undefined,
      to: Epoch | undefined,
      record: string,
      cause = '',
    ): string => `${keyOf({ ...label, segment })} P ${sinexEpoch(from)} ${sinexEpoch(to)} ${record} - ${ascii(cause)}`
    return [
      ...[...steps, undefined].map((step, i) => line(i + 1, steps[i - 1]?.epoch, step?.epoch, 'P', step?.cause)),
      line(1, undefined, undefined, 'V'),
    ]
  })
  return wrap(heading, 0, [block('SOLUTION/DISCONTINUITY', lines)])
}

/** The end of the data stands for the time of creation, so that the same content gives the same bytes. */
function wrap({ agency, description, start, end }: SinexHeading, parameters: number, blocks: string[]): string {
  const [from, to] = [sinexEpoch(start), sinexEpoch(end)]
  const header = `%=SNX 2.02 ${agency} ${to} ${agency} ${from} ${to} P ${String(parameters).padStart(5, '0')} 2 S\n`
  const reference = block('FILE/REFERENCE', [
    ` DESCRIPTION        ${ascii(description).slice(0, 60)}`,
    ' SOFTWARE           epochframe',
  ])
  return `${header}${reference}${blocks.join('')}%ENDSNX\n`
}

const block = (label: string, lines: string[]): string =>
  `+${label}\n${lines.map((line) => `${line}\n`).join('')}-${label}\n`

/** SINEX is ASCII in fixed columns. */
const ascii = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/g, '?')

const siteKey = ({ site, pointCode = 'A' }: SiteLabel): string => ` ${site.padEnd(4)} ${pointCode.padStart(2)}`
const keyOf = (key: SiteLabel & { segment: number }): string => `${siteKey(key)} ${String(key.segment).padStart(4)}`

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

/** `YY:DDD:SSSSS`; zeros for an open start or end. */
export function sinexEpoch(epoch: Epoch | undefined): string {
  if (epoch === undefined) return '00:000:00000'
  const rounded = toWholeSecond(epoch)
  const year = new Date(rounded).getUTCFullYear()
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

function lowerTriangle(matrix: Float64Array, n: number): string[] {
  const indices = Array.from({ length: n }, (_, i) => ` ${number5(i + 1)}`)
  const lines: string[] = []
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j += 3) {
      let line = indices[i]! + indices[j]!
      for (let k = j; k < j + 3 && k <= i; k++) line += ` ${number21(matrix[i * n + k]!)}`
      lines.push(line)
    }
  }
  return lines
}
