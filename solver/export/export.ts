/** An adjustment in the formats that other programs read. */
import { join } from 'node:path'
import { writeWhole } from '../support/file-system.js'
import { velocityRecord, velocityTable } from '../report/velocity-table.js'
import { InputError } from '../support/errors.js'
import { berneseCoordinates, berneseVelocities } from './bernese.js'
import { posFile, seriesTable } from './series.js'
import { discontinuityList, sinexText } from './sinex.js'
import { globkTable, pointFeatures, psveloTable } from './vector-table.js'
import { View, type Exportable, type ExportOptions } from './view.js'

interface Writer {
  fileName: string
  description: string
  /** Whether it can hold velocities relative to a site or a block. The others define a frame by their positions. */
  relative?: boolean
  write(view: View): string | AsyncIterable<string>
}

const csvTable = (view: View): string => velocityTable(view.sites, view)
const geoJson = (view: View): string => pointFeatures(view.vectors, (_, i) => velocityRecord(view.sites[i]!, view))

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
} satisfies Record<string, Writer>

export type ExportFormat = keyof typeof EXPORTS
export const EXPORT_FORMATS = Object.keys(EXPORTS) as ExportFormat[]

/** The text in pieces. What is wrong with the request shows before the first of them. */
export async function* exportAdjustment(
  source: Exportable,
  format: ExportFormat,
  options: ExportOptions = {},
): AsyncGenerator<string> {
  const writer: Writer = EXPORTS[format]
  if (!writer.relative && (options.relativeTo ?? options.poleSites)) {
    throw new InputError({
      cause: `The format ${format} cannot be relative to a site or a block`,
      remedy: 'Write it in a frame, or choose csv, geojson, globk or psvelo',
    })
  }
  const text = writer.write(await View.of(source, options))
  yield* typeof text === 'string' ? [text] : text
}

/** Writes each format into a folder, a pos file for each site, and returns the names. */
export async function writeExports(
  source: Exportable,
  formats: readonly ExportFormat[],
  folder: string,
  { epoch }: Pick<ExportOptions, 'epoch'> = {},
): Promise<string[]> {
  for (const format of formats) {
    if (format !== 'pos')
      await writeWhole(join(folder, EXPORTS[format].fileName), exportAdjustment(source, format, { epoch }))
    for (const { code } of format === 'pos' ? source.result.sites : []) {
      await writeWhole(
        join(folder, 'pos', `${encodeURIComponent(code)}.pos`),
        exportAdjustment(source, format, { epoch, sites: [code] }),
      )
    }
  }
  return formats.map((format) => (format === 'pos' ? 'pos/' : EXPORTS[format].fileName))
}
