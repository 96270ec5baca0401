/** The text tables of the ITRF and the EPN (SSC): a line for each segment's position, and one below it for its velocity. */
import type { Reference, ReferenceSegment } from '../../domain/records.js'
import { parseEpoch } from '../../geodesy/dates.js'
import { isOnEarth } from '../../geodesy/ellipsoid.js'
import { DOMES, siteCode } from '../../geodesy/site-code.js'
import { frameInField, frameInTitle } from '../../geodesy/stated-frames.js'
import type { Epoch } from '../../geodesy/time.js'
import { norm, vector3, type Vector3 } from '../../geodesy/vector.js'
import { uncorrelated } from '../../linalg/blocks.js'
import { groupBy } from '../../support/group-by.js'
import { listOf, quoted } from '../../support/wording.js'
import { checkVelocity } from '../plausible-values.js'
import type { InputFile } from '../input-file.js'
import { linesOf, type Line } from '../lines.js'
import { parseEnd, parseStart } from '../sinex/epochs.js'
import { usableRows } from '../unusable-rows.js'

export const SSC_HEADER = /^\s*DOMES\s+NB/im

/** Fortran prints stars for a number that does not fit. */
const VALUE = /^(?:[+-]?\d*\.\d+|\*{3,}|NaN)$/
const LOOKS_LIKE_DATA = /^\s*\d{5}|\d\.\d+\s+-?\d*\.\d/

interface SscLine {
  line: Line
  /** The field of its first value, or -1. */
  first: number
}

interface SscEntry {
  position: SscLine
  velocity?: SscLine
}

export function readSsc(file: InputFile): Reference {
  const lines = linesOf(file)
  const header = lines.findIndex(({ text }) => SSC_HEADER.test(text))
  const title = lines
    .slice(0, header)
    .map(({ text }) => text)
    .join('\n')
  const titleEpoch = parseEpoch(/EPOCH[\s:]+(?:OF\s+)?(\d{4}(?:\.\d+)?)/i.exec(title)?.[1] ?? '')

  const rows = usableRows(file, entriesOf(lines.slice(header + 1)), ({ position, velocity }) => {
    const segment = segmentOf(file, position, titleEpoch)
    if (!velocity) return { segment, sigmas: [] }
    const sigmas = valuesOf(file, velocity, 3)
    const rates = valuesOf(file, velocity, 0)
    checkVelocity(velocity.line, segment.site, rates, sigmas)
    return { segment: { ...segment, velocity: rates }, sigmas }
  })
  if (rows.length === 0) throw file.error({ cause: 'The table has no sites', remedy: 'Check that it is whole' })
  const segments = withOpenStarts(rows.map(({ segment }) => segment))
  warnOfMissingVelocities(file, segments)
  return {
    name: file.name,
    segments,
    velocityCovariance: uncorrelated(rows.flatMap(({ sigmas }) => sigmas)),
    frame: frameOfTitle(title),
    warnings: file.warnings,
  }
}

function frameOfTitle(title: string): string | undefined {
  const stated = /REFERENCE FRAME\s*:(.*?)(?:\b(?:AT\s+)?EPOCH\b|$)/im.exec(title)?.[1]
  if (stated !== undefined) return frameInTitle(stated) ?? frameInField(stated)
  return frameInTitle(title) ?? /\bWGS[ -]*84\b/i.exec(title)?.[0]
}

function entriesOf(lines: readonly Line[]): SscEntry[] {
  const entries: SscEntry[] = []
  for (const line of lines) {
    const { fields, text } = line
    // Site names have any number of words, so the numbers are found by their look.
    const first = fields.findIndex((_, i) => i > 0 && [0, 1, 2].every((k) => VALUE.test(fields[i + k] ?? '')))
    if (!/\d/.test(text) || (first < 0 && !LOOKS_LIKE_DATA.test(text))) continue
    const last = entries.at(-1)
    if (last && !last.velocity && isVelocityOf(last.position.line, line)) last.velocity = { line, first }
    else entries.push({ position: { line, first } })
  }
  return entries
}

/** It repeats the DOMES number, and has neither a coordinate nor the site's name. */
function isVelocityOf(position: Line, line: Line): boolean {
  const [domes = '', name] = position.fields
  const [ownDomes, ...rest] = line.fields
  if (DOMES.test(domes) && ownDomes !== domes) return false
  if (rest.some((field) => /^[+-]?\d{2,}\.\d+$/.test(field))) return false
  return rest[0] !== name || rest.slice(-6, -3).some((field) => Number(field) !== 0)
}

/** Three numbers, from `offset` after the first on. */
function valuesOf(file: InputFile, { line, first }: SscLine, offset: number): Vector3 {
  if (first >= 0 && line.fields.length >= first + 6) return vector3((axis) => line.numberAt(first + offset + axis))
  if (file.endsWithin(line.number))
    throw line.error('The row lacks three values and their three sigmas, so the file may be cut off')
  throw line.unusable('three values and their three sigmas are not there', line.fields[0])
}

function segmentOf(file: InputFile, row: SscLine, titleEpoch: Epoch): ReferenceSegment {
  const { line, first } = row
  const position = valuesOf(file, row, 0)
  const { fields } = line
  if (first <= 2 || (norm(position) > 0 && norm(position) < 10))
    throw line.unusable('it is neither a position nor the velocity of the position above it', fields[0])
  const site = siteCode(fields[first - 1]!)
  if (!isOnEarth(position)) throw line.unusable("the position is not on the Earth's surface", site)
  const { start, end, epoch = titleEpoch } = datesOf(file, line, fields.slice(first + 6))
  if (Number.isNaN(epoch)) {
    throw line.unusable(
      'neither the row nor the title gives the epoch of the positions',
      site,
      'Add a title "AT EPOCH 2010.0"',
    )
  }
  const domes = DOMES.exec(fields[0]!)?.[0]
  const description = fields.slice(1, first - 2).join(' ') || undefined
  return { site, domes, description, start, end, epoch, position, velocity: null }
}

/** The columns DATA_START, DATA_END and REF. EPOCH. ITRF2000 has remarks instead: AFTER 98:361, BETWEEN 97:144-98:158. */
function datesOf(file: InputFile, line: Line, fields: string[]): { start: Epoch | null; end?: Epoch; epoch?: Epoch } {
  const place = { file, line: line.number }
  const dates = fields.filter((field) => /\d:\d/.test(field)).flatMap((field) => field.split(/(?<=:\d{3})-/))
  if (dates.length === 0) return { start: null }
  if (fields.some((field) => /^(BEFORE|UNTIL)$/i.test(field))) dates.unshift('00:000')
  const [startText = '', endText, epochText] = dates
  const start = parseStart(startText, place)
  const end = endText === undefined ? null : parseEnd(endText, start, place)
  if (start !== null && end !== null && end < start)
    file.repair(
      { line: line.number, cause: 'the end lies before the start', detail: quoted(endText!) },
      'read as open-ended',
    )
  return {
    start: start ?? -Infinity,
    end: end === null || end < (start ?? end) ? undefined : end,
    epoch: epochText === undefined ? undefined : (parseStart(epochText, place) ?? undefined),
  }
}

/** A single row without dates, beside dated ones of its monument, holds wherever they do not. */
function withOpenStarts(segments: ReferenceSegment[]): ReferenceSegment[] {
  const monuments = groupBy(segments, ({ site, domes }) => `${site} ${domes}`)
  return segments.map((segment) => {
    const all = monuments.get(`${segment.site} ${segment.domes}`)!
    const isOpen =
      segment.start === null && all.length > 1 && all.every((other) => other === segment || other.start !== null)
    return isOpen ? { ...segment, start: -Infinity } : segment
  })
}

function warnOfMissingVelocities(file: InputFile, segments: readonly ReferenceSegment[]): void {
  const still = segments.filter(({ velocity }) => !velocity)
  if (still.length === 0 || still.length === segments.length) return
  const isLast = still.at(-1) === segments.at(-1)
  const sites = listOf(still.map(({ site }) => site))
  file.warn(`There is no line with the velocity of ${sites}${isLast ? ', so the file may have been cut off' : ''}`)
}
