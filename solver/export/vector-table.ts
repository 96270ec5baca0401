/** Arrows on a map as files. They may be an adjustment's velocities, a published field's, or differences. */
import type { Cell } from '../formats/csv.js'
import { csvLines } from '../formats/csv.js'
import { GLOBK_FRAME_REMARK } from '../formats/fields/globk.js'
import { ascii } from '../formats/sinex/write.js'
import { isoOf, type Epoch } from '../geodesy/time.js'
import { scaled, type Vector3 } from '../geodesy/vector.js'
import { enu, mm3, provenance, rounded, type Provenance } from '../report/cells.js'
import { InputError } from '../support/errors.js'
import { checkCodes, columns, remarkOn } from './text.js'

export interface VectorRow {
  code: string
  kind: string
  longitude: number
  latitude: number
  /** In m/yr. */
  enu: Vector3 | undefined
  enuSigma?: Vector3
  /** Whether up is unknown, and stands as zero. */
  isHorizontal?: boolean
  /** Between east and north. */
  correlation?: number
  /** How many velocities follow one another at the site. */
  velocityCount: number
  /** Whether post-seismic or polynomial motion comes on top of the velocity. */
  isNonlinear?: boolean
  isDatum?: boolean
  description?: string
  spanYears?: number
}

export interface VectorTable extends Provenance {
  title: string
  /** Null where each site has its latest velocity. */
  epoch: Epoch | null
  /** Its number in a catalogue. */
  adjustment?: number
  rows: VectorRow[]
}

/** For a format with one velocity to a site: the sites of which that is not the whole truth. */
export function remarksOn({ rows, epoch }: VectorTable): string[] {
  const several = rows.filter(({ velocityCount }) => velocityCount > 1)
  const curved = rows.filter((row) => row.enu && row.isNonlinear)
  const flat = rows.filter(({ isHorizontal }) => isHorizontal)
  const noVertical = 'No vertical, and zero in its place'
  return [
    ...(flat.length > 0 && flat.length === rows.length ? [noVertical] : remarkOn(flat, noVertical)),
    ...remarkOn(
      several,
      `Several velocities, of which ${epoch === null ? 'the latest' : 'that of the epoch'} is given`,
    ),
    ...remarkOn(curved, 'Post-seismic or polynomial motion, which the velocity does not hold'),
  ]
}

/** `lineOf` gets the velocity and its sigmas in mm/yr. */
function fixedColumns(
  table: VectorTable,
  mark: string,
  headings: string[],
  lineOf: (row: VectorRow, rates: Vector3, sigmas: Vector3) => string,
): string {
  const still = table.rows.filter((row) => !row.enu)
  const comments = [
    table.title,
    GLOBK_FRAME_REMARK + table.frame,
    ...(table.epoch === null ? [] : [`Reference epoch: ${isoOf(table.epoch)}`]),
    ...remarkOn(still, 'Left out, for want of a velocity'),
    ...remarksOn(table),
    ...headings,
  ]
  const lines = table.rows.flatMap((row) => {
    if (!row.enu) return []
    if (!row.enuSigma)
      throw new InputError({ cause: 'This format needs sigmas, and these vectors have none', remedy: 'Write CSV' })
    return lineOf(row, scaled(row.enu, 1000), scaled(row.enuSigma, 1000))
  })
  return [...comments.map((comment) => `${mark} ${ascii(comment)}`), ...lines, ''].join('\n')
}

/** The columns "Adj." count from an a priori velocity, which here is zero. */
export function globkTable(table: VectorTable): string {
  checkCodes(table.rows, 8, 'GLOBK')
  const headings = [
    '   Long.      Lat.        E & N Rate        E & N Adj.        E & N +-     RHO    H Rate   H adj.      +- SITE',
    '   (deg)     (deg)          (mm/yr)           (mm/yr)          (mm/yr)                   (mm/yr)',
  ]
  return fixedColumns(
    table,
    '*',
    headings,
    ({ code, longitude, latitude, correlation = 0 }, [east, north, up], sigmas) =>
      [
        columns([(longitude + 360) % 360, latitude], 10, 5),
        columns([east, north, east, north, sigmas[0], sigmas[1]], 9, 3),
        columns([correlation], 7, 3),
        columns([up, up, sigmas[2]], 9, 3),
        ` ${code.length === 4 ? `${code}_GPS` : code}`,
      ].join(''),
  )
}

/** For `gmt velo -Se`. */
export function psveloTable(table: VectorTable): string {
  const headings = ['lon lat east north sigma_east sigma_north correlation site (degrees, mm/yr, one sigma)']
  return fixedColumns(table, '#', headings, ({ code, longitude, latitude, correlation = 0 }, [east, north], sigmas) => {
    const place = columns([longitude, latitude], 11, 5)
    const numbers = columns([east, north, sigmas[0], sigmas[1], correlation], 9, 3)
    return `${place}${numbers} ${ascii(code).replaceAll(' ', '_')}`
  })
}

const HEADINGS = [
  'site',
  'description',
  'kind',
  'datum',
  'longitude_deg',
  'latitude_deg',
  ...enu('velocity', 'mm_yr'),
  ...enu('sigma', 'mm_yr'),
  'correlation_east_north',
  'span_years',
  'reference_epoch',
  'adjustment',
  'frame',
  'simulated',
  'velocities',
]

const cellsOf = (row: VectorRow, table: VectorTable): Cell[] => [
  row.code,
  row.description ?? null,
  row.kind,
  row.isDatum ? 'yes' : 'no',
  rounded(row.longitude, 6),
  rounded(row.latitude, 6),
  ...[row.enu, row.enuSigma].flatMap((vector) => mm3(row.isHorizontal ? vector?.slice(0, 2) : vector)),
  rounded(row.correlation, 4),
  rounded(row.spanYears, 2),
  table.epoch === null ? null : isoOf(table.epoch),
  table.adjustment ?? null,
  ...provenance(table),
  row.velocityCount,
]

/** With a byte order mark, by which spreadsheets know the letters of the places' names. */
export const fieldCsv = (table: VectorTable): string =>
  `\ufeff${csvLines([HEADINGS, ...table.rows.map((row) => cellsOf(row, table))])}`

export const fieldGeoJson = (table: VectorTable): string =>
  pointFeatures(table, (row) => Object.fromEntries(cellsOf(row, table).map((cell, i) => [HEADINGS[i]!, cell])))

/** GeoJSON with a point for each row. */
export function pointFeatures(
  { rows, frame, epoch, simulated }: VectorTable,
  propertiesOf: (row: VectorRow, index: number) => Record<string, Cell>,
): string {
  const features = rows.map((row, i) => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [row.longitude, row.latitude] },
    properties: propertiesOf(row, i),
  }))
  const referenceEpoch = epoch === null ? null : isoOf(epoch)
  return `${JSON.stringify({ type: 'FeatureCollection', frame, referenceEpoch, simulated, features })}\n`
}
