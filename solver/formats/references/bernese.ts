/** Bernese coordinate (CRD) and velocity (VEL) files, and their variant with sigmas and segments. */
import { isOnEarth } from '../../geodesy/ellipsoid.js'
import { frameIn, frameNamed } from '../../geodesy/frames.js'
import { siteCode } from '../../geodesy/site-code.js'
import type { Epoch } from '../../geodesy/time.js'
import { norm, type Vector3 } from '../../geodesy/vector.js'
import { uncorrelated } from '../../linalg/blocks.js'
import type { Reference, ReferenceSegment } from '../../domain/records.js'
import { listOf, quoted } from '../../support/wording.js'
import { parseEpoch } from '../../geodesy/dates.js'
import { saysSimulated, type InputFile } from '../input-file.js'
import { linesOf, type Line } from '../lines.js'

export const CRD_HEADER = /^.{0,12}STATION NAME\s+X\s*[([]M/im
export const VEL_HEADER = /^.{0,12}STATION NAME\s+VX\s*[([]M/im

export interface BerneseRow {
  site: string
  /** The whole name and the segment's number, by which the two files agree. */
  key: string
  values: Vector3
  sigmas: Vector3
  line: Line
  /** The columns after the numbers. */
  rest: string[]
}

export interface BerneseTable {
  rows: BerneseRow[]
  frame: string | undefined
  /** NaN where the title has none. */
  epoch: Epoch
  simulated: boolean
}

/** The table ends at the first empty line after its rows. Rows further down are an error, and text there is a footnote. */
export function readBerneseTable(file: InputFile, header: RegExp): BerneseTable {
  const lines = linesOf(file)
  const at = lines.findIndex(({ text }) => header.test(text))
  const title = lines
    .slice(0, at)
    .map(({ text }) => text)
    .join('\n')
  const stride = /sig/i.test(lines[at]?.text ?? '') ? 2 : 1
  const rows: BerneseRow[] = []
  let footnote = false
  for (const line of lines.slice(at + 1)) {
    const { fields } = line
    const first = fields.findIndex((field, i) => i > 1 && /^[+-]?\d*\.\d+$/.test(field))
    const numbered = /^\d+$/.test(fields[0] ?? '')
    footnote ||= !numbered && line.number > (rows.at(-1)?.line.number ?? Infinity) + 1
    if (!numbered && (footnote || rows.length === 0) && fields.filter((field) => /\d\.\d/.test(field)).length < 3)
      continue
    if (!numbered || first < 0) throw line.error('The row is not a number, a station name and three values')
    const rest = fields.slice(first + 3 * stride)
    rows.push({
      ...{ line, rest },
      site: siteCode(fields[1]!),
      key: [...fields.slice(1, first), ...(stride === 2 ? rest.slice(0, 2) : [])].join(' ').toUpperCase(),
      values: line.vectorAt(first, stride),
      sigmas: stride === 2 ? line.vectorAt(first + 1, 2) : [0, 0, 0],
    })
  }
  if (rows.length === 0) throw file.error({ cause: 'The table has no stations', remedy: 'Check that it is whole' })
  const datum = /(?:GEODETIC DATUM|Reference frame)\s*:[ \t]*(.*?)(?:\s+EPOCH.*)?$/im.exec(title)?.[1] ?? ''
  return {
    rows,
    frame: frameIn(datum.replace(/ITRF?\s*/i, 'ITRF')) ?? /^\S+$/.exec(datum.trim())?.[0],
    epoch: parseEpoch(/EPOCH\s*:\s*(.*)/i.exec(title)?.[1]?.replace(/\s+/g, ' ') ?? ''),
    simulated: saysSimulated(title),
  }
}

export function readBerneseReference(file: InputFile, velocityFile?: InputFile): Reference {
  const { rows, frame, epoch, simulated } = readBerneseTable(file, CRD_HEADER)
  if (Number.isNaN(epoch)) {
    throw file.error({ line: 3, cause: 'The title gives no epoch', remedy: 'Add "EPOCH: 2015-01-01 00:00:00" to it' })
  }
  const velocities = velocityFile ? velocitiesFor(rows, frame, velocityFile) : new Map<string, BerneseRow>()
  if (!velocityFile) file.warn('There is no VEL file with it, so it has positions only')

  const sigmas: number[] = []
  const segments = rows.map(({ site, key, values: position, line, rest }): ReferenceSegment => {
    if (!isOnEarth(position)) throw line.error(`${site} is not on the Earth's surface at ${position.join(', ')} m`)
    const velocity = velocities.get(key)
    sigmas.push(...(velocity?.sigmas ?? []))
    const [start = null, end] = rest.filter((field) => field.includes(':')).map(parseEpoch)
    if (Number.isNaN(start) || Number.isNaN(end))
      throw line.error(`${quoted(rest.join(' '))} has no valid start and end`)
    const domes = /\b\d{5}[MS]\d{3}/.exec(key)?.[0]
    return { site, domes, start, end, epoch, position, velocity: velocity?.values ?? null }
  })
  const warnings = [...file.warnings, ...(velocityFile?.warnings ?? [])]
  return { name: file.name, segments, velocityCovariance: uncorrelated(sigmas), frame, simulated, warnings }
}

function velocitiesFor(positions: BerneseRow[], frame: string | undefined, file: InputFile): Map<string, BerneseRow> {
  const table = readBerneseTable(file, VEL_HEADER)
  const [own, wanted] = [table.frame, frame].map((name) => frameNamed(name ?? ''))
  if (own && wanted && own !== wanted) {
    throw file.error({
      cause: `The velocities are in ${own} and the positions in ${wanted}`,
      remedy: 'Use a pair of files',
    })
  }
  const fast = table.rows.find(({ values }) => norm(values) > 1)
  if (fast) throw fast.line.error(`The velocity of ${fast.site} is not in metres per year`)
  const velocities = new Map(table.rows.map((row) => [row.key, row]))
  const without = positions.filter(({ key }) => !velocities.has(key)).map(({ site }) => site)
  if (without.length > 0) file.warn(`The VEL file has no velocity for ${listOf(without)}`)
  return velocities
}
