/** An adjustment in the formats that other programs read. */
import { join } from 'node:path'
import { interpolateAdjustment } from '../analysis/continuous-field/interpolate.js'
import { LOCAL_AXES } from '../domain/campaigns.js'
import type { GridOptions } from '../domain/continuous-field.js'
import type { SiteResult } from '../domain/result.js'
import { writeWhole } from '../support/file-system.js'
import { eventTable, noiseTable, seasonalTable } from '../report/term-tables.js'
import { velocityRecord, velocityTable } from '../report/velocity-table.js'
import { InputError } from '../support/errors.js'
import { berneseCoordinates, berneseVelocities } from './bernese.js'
import { GRID_WRITERS, type GridFormat } from './grid.js'
import { momFile } from './series-mom.js'
import { posFile, seriesTable } from './series.js'
import { discontinuityList, postSeismicText, seasonalText, sinexText } from './sinex.js'
import { globkTable, pointFeatures, psveloTable } from './vector-table.js'
import { View, type Exportable, type ExportOptions } from './view.js'

interface Writer {
  fileName: string
  description: string
  /** Whether it can hold velocities relative to a site or a block. The others define a frame by their positions. */
  relative?: boolean
  write(view: View, options: ExportOptions): string | AsyncIterable<string>
}

const csvTable = (view: View): string => velocityTable(view.sites, view)
const geoJson = (view: View): string => pointFeatures(view.vectors, (_, i) => velocityRecord(view.sites[i]!, view))

const ofTerms =
  (table: typeof eventTable) =>
  ({ sites, frame, simulated, source }: View): string =>
    table(
      sites.map(({ site }) => site),
      { frame, simulated, referenceEpoch: source.result.referenceEpoch },
    )

// prettier-ignore
export const EXPORTS = {
  sinex: { fileName: 'solution.snx', description: 'SINEX with full covariance', write: sinexText },
  discontinuities: { fileName: 'discontinuities.snx', description: 'Discontinuity list', write: discontinuityList },
  globk: { fileName: 'globk.vel', description: 'GLOBK velocities', relative: true, write: ({ vectors }) => globkTable(vectors) },
  psvelo: { fileName: 'psvelo.txt', description: 'GMT psvelo', relative: true, write: ({ vectors }) => psveloTable(vectors) },
  'bernese-crd': { fileName: 'bernese.CRD', description: 'Bernese CRD', write: berneseCoordinates },
  'bernese-vel': { fileName: 'bernese.VEL', description: 'Bernese VEL', write: berneseVelocities },
  geojson: { fileName: 'velocities.geojson', description: 'GeoJSON', relative: true, write: geoJson },
  csv: { fileName: 'velocities.csv', description: 'Positions and velocities as CSV', relative: true, write: csvTable },
  'series-csv': { fileName: 'series.csv', description: 'Series as CSV', write: seriesTable },
  pos: { fileName: 'series.pos', description: 'Series of one site as PBO pos', write: posFile },
  mom: { fileName: 'series.mom', description: 'One component of one site for Hector', write: momFile },
  'post-seismic': { fileName: 'post-seismic.snx', description: 'Post-seismic terms as SINEX', write: postSeismicText },
  'seasonal-sinex': { fileName: 'seasonal.snx', description: 'Seasonal terms as SINEX', write: seasonalText },
  // Not events.csv, which is what most projects call the file that they declare their events in.
  'events-csv': { fileName: 'estimated-events.csv', description: 'Events as CSV', write: ofTerms(eventTable) },
  'seasonal-csv': { fileName: 'seasonal.csv', description: 'Seasonal terms as CSV', write: ofTerms(seasonalTable) },
  'noise-csv': { fileName: 'noise.csv', description: 'Noise as CSV', write: ofTerms(noiseTable) },
} satisfies Record<string, Writer>

export type ExportFormat = keyof typeof EXPORTS
/** Those that any choice of sites can be written in. A grid needs several sites, and has `GRID_FORMATS`. */
export const EXPORT_FORMATS = Object.keys(EXPORTS) as ExportFormat[]

export const isGridFormat = (format: string): format is GridFormat => Object.hasOwn(GRID_WRITERS, format)

/** The text in pieces. What is wrong with the request shows before the first of them. */
export async function* exportAdjustment(
  source: Exportable,
  format: ExportFormat | GridFormat,
  options: ExportOptions & GridOptions = {},
): AsyncGenerator<string> {
  if (isGridFormat(format)) {
    const field = await interpolateAdjustment(source, options)
    yield GRID_WRITERS[format]({ data: field.data, model: field.model, grid: field.grid(options) })
    return
  }
  const writer: Writer = EXPORTS[format]
  if (!writer.relative && (options.relativeTo ?? options.poleSites)) {
    throw new InputError({
      cause: `The format ${format} cannot be relative to a site or a block`,
      remedy: 'Write it in a frame, or choose csv, geojson, globk or psvelo',
    })
  }
  const text = writer.write(await View.of(source, options), options)
  yield* typeof text === 'string' ? [text] : text
}

/** Writes each format into a folder, and returns the names. Those that hold one site get a folder of their own. */
export async function writeExports(
  source: Exportable,
  formats: readonly (ExportFormat | GridFormat)[],
  folder: string,
  view: Pick<ExportOptions, 'epoch' | 'frame' | 'assume'> = {},
): Promise<string[]> {
  const { sites } = source.result
  const all = [...new Set(formats.flatMap((format) => (format === 'sinex' ? [format, ...besideSinex(sites)] : format)))]
  for (const format of all) {
    for (const [name, options] of filesOf(format, sites))
      await writeWhole(join(folder, name), exportAdjustment(source, format, { ...view, ...options }))
  }
  return all.map((format) => (format === 'pos' || format === 'mom' ? `${format}/` : fileNameOf(format)))
}

const fileNameOf = (format: ExportFormat | GridFormat): string =>
  isGridFormat(format) ? format.replace('-', '.') : EXPORTS[format].fileName

/** The files that the rest of the model takes. */
function besideSinex(sites: readonly SiteResult[]): ExportFormat[] {
  const formats: ExportFormat[] = []
  if (sites.some(({ events }) => events.some(({ tauDays }) => tauDays !== undefined))) formats.push('post-seismic')
  if (sites.some(({ seasonal }) => seasonal.length > 0)) formats.push('seasonal-sinex')
  return formats
}

function filesOf(format: ExportFormat | GridFormat, sites: readonly SiteResult[]): [string, ExportOptions][] {
  if (format !== 'pos' && format !== 'mom') return [[fileNameOf(format), {}]]
  return sites.flatMap(({ code }): [string, ExportOptions][] => {
    const stem = join(format, encodeURIComponent(code))
    if (format === 'pos') return [[`${stem}.pos`, { sites: [code] }]]
    return LOCAL_AXES.map((component) => [`${stem}_${component}.mom`, { sites: [code], component }])
  })
}
