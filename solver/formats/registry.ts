/** Every format that is read. A new one is a file with its reader, and an entry here. */
import { findHeader, type HeaderTest } from './csv.js'
import { BERNESE_STA, readBerneseSta } from './equipment/bernese-sta.js'
import { isNglStep, readNglSteps } from './equipment/ngl-steps.js'
import { readSiteLog, SITE_LOG } from './equipment/site-log.js'
import { readStationInfo, STATION_INFO } from './equipment/station-info.js'
import { hasEpicentres, isEventsHeader, readEventsCsv } from './events-csv.js'
import { isGlobk, readGlobk } from './fields/globk.js'
import { isMidasRow, readMidas } from './fields/midas.js'
import { PBO_VEL_HEADER, readPboVel } from './fields/pbo-vel.js'
import { isPsvelo, readPsvelo } from './fields/psvelo.js'
import { hasSpacedHeader, isVelocityHeader, readVelocityTable } from './fields/velocity-table.js'
import type { FileFormat, FileRole, Readers, Sample } from './format.js'
import type { InputFile } from './input-file.js'
import { readBerneseCampaign } from './references/bernese-campaign.js'
import { CRD_HEADER, VEL_HEADER } from './references/bernese-table.js'
import { readBerneseReference } from './references/bernese.js'
import { readSsc, SSC_HEADER } from './references/ssc.js'
import { isCoordinatesHeader, readCoordinatesCsv } from './series/coordinates-csv.js'
import { isJplRow, readJplSeries } from './series/jpl.js'
import { nglFormatOf, readNgl, type NglFormat } from './series/ngl.js'
import { isPboCsv, readPboCsv } from './series/pbo-csv.js'
import { POS_TITLE, readPboPos } from './series/pbo-pos.js'
import { readSinexTms } from './series/sinex-tms.js'
import { Sinex } from './sinex/blocks.js'
import { readSinexHistory } from './sinex/history.js'
import { readSinexReference } from './sinex/reference.js'
import { roleOfSinex } from './sinex/role.js'
import { readSinexSolution } from './sinex/solution.js'
import { isWorkbook, sheetsOf } from './workbook.js'

const matching = (pattern: RegExp) => (sample: Sample) => pattern.test(sample.text)

const ngl = <Name extends NglFormat>(name: Name): FileFormat<Name> => ({
  name,
  title: `an NGL ${name} series`,
  role: 'solution',
  detect: ({ someRow }) => someRow((fields) => nglFormatOf(fields) === name),
  read: { solution: (file, { placeOf }) => readNgl(file, name, placeOf) },
})

/** A table with velocities may have coordinates and an epoch too, as velocities.csv does, and so may one of events. */
const TABLE_ROLES: [FileRole, HeaderTest][] = [
  ['field', isVelocityHeader],
  ['events', hasEpicentres],
  ['solution', isCoordinatesHeader],
  ['events', isEventsHeader],
]

const roleOfTable = (text: string): FileRole | undefined =>
  TABLE_ROLES.find(([, isHeader]) => findHeader(text, isHeader))?.[0]

function roleOfWorkbook(file: InputFile): FileRole {
  const roles = sheetsOf(file).map(({ text }) => roleOfTable(text))
  const role = roles.includes('solution') ? 'solution' : roles.find(Boolean)
  if (role) return role
  throw file.error({
    cause: 'No sheet of the workbook has a table of coordinates, velocities or events',
    remedy: 'Head its columns like "site, date, x, y, z, sx, sy, sz"',
  })
}

const TABLE_READERS = {
  solution: readCoordinatesCsv,
  field: readVelocityTable,
  events: (file) => ({ steps: readEventsCsv(file), origin: 'declared' }),
} satisfies Readers

const ENTRIES = [
  {
    name: 'xlsx',
    title: 'an Excel workbook',
    role: roleOfWorkbook,
    detect: ({ file }) => isWorkbook(file),
    read: TABLE_READERS,
  },
  {
    name: 'sinex-tms',
    title: 'a SINEX-TMS series',
    role: 'solution',
    detect: matching(/^%=TMS|^\+TIMESERIES\//m),
    read: { solution: (file, options) => readSinexTms(new Sinex(file), options) },
  },
  {
    name: 'sinex',
    title: 'SINEX',
    role: (file) => roleOfSinex(new Sinex(file)),
    detect: matching(/^(%=SNX|\+SOLUTION\/|\+SITE\/|\+FILE\/)/m),
    read: {
      solution: (file, options) => readSinexSolution(new Sinex(file), options),
      reference: (file, { covariance }) => readSinexReference(new Sinex(file), covariance),
      events: (file) => readSinexHistory(new Sinex(file)),
    },
  },
  {
    name: 'pbo-csv',
    title: 'an EarthScope CSV series',
    role: 'solution',
    detect: isPboCsv,
    read: { solution: readPboCsv },
  },
  {
    name: 'pbo-vel',
    title: 'a PBO velocity file',
    role: 'field',
    detect: matching(PBO_VEL_HEADER),
    read: { field: readPboVel },
  },
  {
    name: 'pbo-pos',
    title: 'a PBO series',
    role: 'solution',
    detect: matching(new RegExp(`${POS_TITLE}|^\\*YYYYMMDD HHMMSS`, 'im')),
    read: { solution: readPboPos },
  },
  {
    name: 'site-log',
    title: 'a site log',
    role: 'events',
    detect: matching(SITE_LOG),
    read: { events: (file) => ({ ...readSiteLog(file), origin: 'log' }) },
  },
  {
    name: 'bernese-sta',
    title: 'a Bernese STA file',
    role: 'events',
    detect: matching(BERNESE_STA),
    read: { events: (file) => ({ ...readBerneseSta(file), origin: 'table' }) },
  },
  {
    name: 'station-info',
    title: 'a GAMIT station.info',
    role: 'events',
    detect: matching(STATION_INFO),
    read: { events: (file) => ({ equipment: readStationInfo(file), origin: 'table' }) },
  },
  {
    name: 'bernese-crd',
    title: 'a Bernese CRD file',
    role: 'reference',
    detect: matching(CRD_HEADER),
    read: {
      reference: (file, { velocityFile }) => readBerneseReference(file, velocityFile),
      solution: readBerneseCampaign,
    },
  },
  {
    name: 'bernese-vel',
    title: 'a Bernese VEL file',
    role: 'companion',
    detect: matching(VEL_HEADER),
    read: {},
  },
  {
    name: 'ssc',
    title: 'an SSC table',
    role: 'reference',
    detect: matching(SSC_HEADER),
    read: { reference: readSsc },
  },
  {
    name: 'events-csv',
    title: 'an events CSV',
    role: 'events',
    detect: ({ text }) => roleOfTable(text) === 'events',
    read: { events: TABLE_READERS.events },
  },
  {
    name: 'coordinates-csv',
    title: 'a CSV of coordinates',
    role: 'solution',
    detect: ({ text }) => roleOfTable(text) === 'solution',
    read: { solution: readCoordinatesCsv },
  },
  {
    name: 'velocities-csv',
    title: 'a CSV of velocities',
    role: 'field',
    detect: ({ text }) => roleOfTable(text) === 'field',
    read: { field: readVelocityTable, solution: readCoordinatesCsv },
  },
  ngl('tenv3'),
  ngl('tenv'),
  ngl('txyz2'),
  {
    name: 'jpl-series',
    title: 'a JPL series',
    role: 'solution',
    detect: ({ someRow }) => someRow(isJplRow),
    read: { solution: (file, { placeOf }) => readJplSeries(file, placeOf) },
  },
  {
    name: 'ngl-steps',
    title: 'an NGL steps file',
    role: 'events',
    detect: ({ someRow }) => someRow(isNglStep),
    read: { events: (file) => ({ ...readNglSteps(file), origin: 'days' }) },
  },
  {
    name: 'globk-vel',
    title: 'a GLOBK velocity table',
    role: 'field',
    detect: isGlobk,
    read: { field: readGlobk },
  },
  {
    name: 'midas',
    title: 'a table of MIDAS velocities',
    role: 'field',
    detect: ({ someRow }) => someRow(isMidasRow),
    read: { field: readMidas },
  },
  {
    name: 'psvelo',
    title: 'a psvelo table',
    role: 'field',
    detect: isPsvelo,
    read: { field: readPsvelo },
  },
  {
    name: 'velocities-text',
    title: 'a table of velocities',
    role: 'field',
    detect: ({ text }) => hasSpacedHeader(text),
    read: { field: readVelocityTable },
  },
] as const satisfies readonly FileFormat[]

export type Format = (typeof ENTRIES)[number]['name']

/** A file is of the first format that detects it. */
export const FORMATS: readonly FileFormat<Format>[] = ENTRIES
