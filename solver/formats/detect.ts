/** Tells formats by their content, and what each file is for. */
import { archiveKind } from './archive.js'
import { findHeader } from './csv.js'
import { BERNESE_STA } from './equipment/bernese-sta.js'
import { isNglStep } from './equipment/ngl-steps.js'
import { SITE_LOG } from './equipment/site-log.js'
import { STATION_INFO } from './equipment/station-info.js'
import { isEventsHeader } from './events-csv.js'
import type { InputFile } from './input-file.js'
import { fieldsOf } from './lines.js'
import { CRD_HEADER, VEL_HEADER } from './references/bernese.js'
import { isGlobkRow } from './references/globk.js'
import { SSC_HEADER } from './references/ssc.js'
import { isCoordinatesHeader } from './series/coordinates-csv.js'
import { isJplRow } from './series/jpl.js'
import { nglFormatOf } from './series/ngl.js'
import { POS_TITLE } from './series/pbo-pos.js'
import { Sinex } from './sinex/blocks.js'
import { EQUIPMENT_BLOCKS } from './sinex/equipment.js'
import { POST_SEISMIC_TYPE } from './sinex/post-seismic.js'

/** A `companion` completes a reference: its velocities, or its post-seismic model. A `field` has velocities only. */
export type FileRole = 'solution' | 'reference' | 'events' | 'field' | 'companion'

/** The start of a file, as text and as the fields of its lines. */
interface Sample {
  text: string
  someRow: (test: (fields: string[]) => boolean) => boolean
}

const matching = (pattern: RegExp) => (sample: Sample) => pattern.test(sample.text)
const ngl = (format: string) => (sample: Sample) => sample.someRow((fields) => nglFormatOf(fields) === format)

/** Each format's name in messages, its role, and its test. The first that passes is the one. */
// prettier-ignore
const FORMATS = {
  'sinex-tms': ['a SINEX-TMS series', 'solution', matching(/^%=TMS|^\+TIMESERIES\//m)],
  sinex: ['SINEX', 'solution', matching(/^(%=SNX|\+SOLUTION\/|\+SITE\/|\+FILE\/)/m)],
  'pbo-pos': ['a PBO series', 'solution', matching(new RegExp(`${POS_TITLE}|^\\*YYYYMMDD HHMMSS`, 'im'))],
  'site-log': ['a site log', 'events', matching(SITE_LOG)],
  'bernese-sta': ['a Bernese STA file', 'events', matching(BERNESE_STA)],
  'station-info': ['a GAMIT station.info', 'events', matching(STATION_INFO)],
  'bernese-crd': ['a Bernese CRD file', 'reference', matching(CRD_HEADER)],
  'bernese-vel': ['a Bernese VEL file', 'companion', matching(VEL_HEADER)],
  ssc: ['an SSC table', 'reference', matching(SSC_HEADER)],
  'events-csv': ['an events CSV', 'events', ({ text }) => findHeader(text, (keys) => isEventsHeader(keys) && !isCoordinatesHeader(keys)) !== null],
  'coordinates-csv': ['a CSV of coordinates', 'solution', ({ text }) => findHeader(text, isCoordinatesHeader) !== null],
  tenv3: ['an NGL tenv3 series', 'solution', ngl('tenv3')],
  tenv: ['an NGL tenv series', 'solution', ngl('tenv')],
  txyz2: ['an NGL txyz2 series', 'solution', ngl('txyz2')],
  'jpl-series': ['a JPL series', 'solution', ({ someRow }) => someRow(isJplRow)],
  'ngl-steps': ['an NGL steps file', 'events', ({ someRow }) => someRow(isNglStep)],
  'globk-vel': ['a GLOBK velocity table', 'field', ({ someRow }) => someRow(isGlobkRow)],
} satisfies Record<string, [string, FileRole, (sample: Sample) => boolean]>

export type Format = keyof typeof FORMATS

const TELLING_BYTES = 32_768

export function detectFormat(file: InputFile): Format | null {
  // Nearly all files that pass here are SINEX, and say so at once.
  if (file.peek(0, 5) === '%=SNX') return 'sinex'
  const lines = file
    .peek(0, TELLING_BYTES)
    .split('\n')
    .map((line) => line.slice(0, 2000).trimEnd())
  if (file.bytes.length > TELLING_BYTES) lines.pop()
  let rows: string[][] | undefined
  const sample: Sample = { text: lines.join('\n'), someRow: (test) => (rows ??= lines.map(fieldsOf)).some(test) }
  return (Object.keys(FORMATS) as Format[]).find((format) => FORMATS[format][2](sample)) ?? null
}

/** What a file is for, where nobody says: a SINEX file with velocities is taken to be a reference. */
export function roleOf(file: InputFile): FileRole {
  const format = detectFormat(file)
  if (format === null) throw wrongFormat(file, 'in any format that epochframe reads')
  if (format !== 'sinex') return FORMATS[format][1]
  const sinex = new Sinex(file)
  const types = new Set(
    sinex.rows('SOLUTION/ESTIMATE').map(({ text }) => text.trim().split(/\s+/, 2)[1]?.toUpperCase()),
  )
  if (types.has('VELX')) return 'reference'
  if (!types.has('STAX') && [...types].some((type) => POST_SEISMIC_TYPE.test(type ?? ''))) return 'companion'
  const lists = ['SOLUTION/DISCONTINUITY', ...EQUIPMENT_BLOCKS].some((label) => sinex.block(label))
  // A solution that was cut after its header blocks announces parameters, and must not pass for a list of equipment.
  const announces =
    / [1-9]\d*$/.test(
      sinex.header
        .slice(0, 65)
        .replace(/ 0+(?=\d)/g, ' ')
        .trimEnd(),
    ) || sinex.block('SOLUTION/APRIORI')
  return types.size === 0 && lists && (!announces || sinex.block('SOLUTION/DISCONTINUITY')) ? 'events' : 'solution'
}

const PLACES: Record<FileRole, string> = {
  solution: 'Name it among the "inputs"',
  reference: 'Name it as "reference" in the datum',
  events: 'Name it under "events"',
  field: 'Import it, to see it on the map and to compare with it',
  companion: 'Name it in the datum\'s "reference", after the file with the positions',
}

/** Says what the file is instead, where that can be told. */
export function wrongFormat(file: InputFile, expected: string): Error {
  const format = detectFormat(file)
  if (format) {
    const [name, role] = FORMATS[format]
    return file.error({ line: 1, cause: `The file is ${name}, not ${expected}`, remedy: PLACES[role] })
  }
  if (archiveKind(file.bytes)) {
    const cause = 'The file is an archive or a spreadsheet, where a single text file must stand'
    return file.error({ cause, remedy: 'Unpack it, or save it as CSV' })
  }
  return file.error({
    line: 1,
    cause: file.bytes.length === 0 ? 'The file is empty' : `The file is not ${expected}`,
    remedy: 'Check its content against the formats in the manual, and that it is named in the right place',
  })
}
