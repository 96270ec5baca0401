/** The arrows of a map as a file: an adjustment's, a published field's, or the differences between two of them. */
import * as z from 'zod'
import {
  comparePublished,
  ExportView,
  fieldCsv,
  fieldGeoJson,
  globkTable,
  keys,
  psveloTable,
  publishedVectors,
  quoteVelocity,
  ResultComparison,
  sitesNamed,
  validate,
  VelocityField,
  velocityPeriodAt,
  type VectorRow,
  type VectorTable,
  type VelocityState,
} from '../../solver/internal.js'
import type { Estimate } from '../catalogue/results.js'
import { refuse } from '../catalogue/rows.js'
import { fileNameOf, idText, resultsNamed, viewShape, type Store } from './export-request.js'
import { exportableOf } from './stored-export.js'
import { publishedNamed, type FieldStore } from './stored-field-data.js'
import { fieldSourceOf } from './stored-field.js'

const WRITERS = {
  'field-csv': { ending: '.csv', write: fieldCsv },
  'field-geojson': { ending: '.geojson', write: fieldGeoJson },
  globk: { ending: '-globk.vel', write: globkTable },
  psvelo: { ending: '-psvelo.txt', write: psveloTable },
}

const requestSchema = keys({
  format: z.enum(Object.keys(WRITERS) as (keyof typeof WRITERS)[]),
  ...viewShape,
  field: idText.optional(),
  lessField: idText.optional(),
  lessAdjustment: idText.optional(),
})

type VectorRequest = z.output<typeof requestSchema>
type Named = { name: string; table: VectorTable }

const SOURCES = ['field', 'lessField', 'lessAdjustment'] as const

export const asksForVectors = (request: Record<string, unknown>): boolean =>
  String(request.format).startsWith('field-') || SOURCES.some((source) => source in request)

export async function vectorExport(store: FieldStore, unchecked: unknown): Promise<{ fileName: string; text: string }> {
  const request = validate(requestSchema, unchecked)
  const { name, table } = await vectorsFor(store, request)
  const { ending, write } = WRITERS[request.format]
  return { fileName: fileNameOf(table.simulated, name + ending), text: write(table) }
}

function vectorsFor(store: FieldStore, request: VectorRequest): Promise<Named> {
  const [source, ...others] = SOURCES.filter((key) => request[key] !== undefined)
  if (!source) return adjusted(store, request)
  // A difference is given in the adjustment's frame.
  const unfit = ['relativeTo', 'poleSites', ...(source === 'field' ? [] : ['frame'])].filter((key) => key in request)
  const [conflict] = [...others, ...unfit]
  if (conflict) throw refuse(`"${conflict}" does not go with "${source}"`, 'Leave one of them out')
  const tableOf = { field: published, lessField: lessPublished, lessAdjustment: lessAdjusted }[source]
  return tableOf(store, request, request[source]!)
}

async function adjusted(store: Store, request: VectorRequest): Promise<Named> {
  const results = await resultsNamed(store, request.adjustment)
  const { vectors } = await ExportView.of(await exportableOf(store.catalogue, results), request)
  const rows = vectors.rows.map((row) => ({ ...row, isDatum: results.datumCodes.has(row.code) }))
  return { name: `velocities-${results.adjustmentId}`, table: { ...vectors, adjustment: results.adjustmentId, rows } }
}

const titled = (simulated: boolean, title: string): string => (simulated ? `SIMULATED DATA. ${title}` : title)

function quoted(state: VelocityState): Pick<VectorRow, 'enu' | 'enuSigma' | 'correlation' | 'isHorizontal'> {
  const { enu, enuSigma, ellipse } = quoteVelocity(state)
  return { enu, enuSigma, correlation: ellipse.correlation, isHorizontal: state.isHorizontal }
}

async function published(store: FieldStore, { frame, epoch, sites }: VectorRequest, id: string): Promise<Named> {
  const field = await publishedNamed(store, id)
  const { label, vectors } = publishedVectors(field, frame, epoch)
  const chosen = sites ? sitesNamed(new Map(vectors.map((one) => [one.key, one])), sites, field.name) : vectors
  const rows = chosen.map(({ code, longitude, latitude, velocityCount, state }) => ({
    code,
    kind: 'published',
    longitude,
    latitude,
    velocityCount,
    ...quoted(state),
  }))
  const { simulated } = field
  const title = titled(simulated, `Published as ${field.name}, and written by epochframe`)
  return { name: `published-${id}`, table: { title, frame: label, epoch: epoch ?? null, simulated, rows } }
}

function rowOf(site: Estimate, vector: Pick<VectorRow, 'enu'>): VectorRow {
  const { code, kind, longitude, latitude, results } = site
  const velocityCount = velocityPeriodAt(site, Date.parse(site.epoch)).count
  return { code, kind, longitude, latitude, velocityCount, isDatum: results.datumCodes.has(code), ...vector }
}

async function lessPublished(store: FieldStore, request: VectorRequest, id: string): Promise<Named> {
  const results = await resultsNamed(store, request.adjustment)
  const theirs = await publishedNamed(store, id)
  const ours = await VelocityField.of(fieldSourceOf(results), { epoch: request.epoch })
  const sites = request.sites ? sitesNamed(results.estimates, request.sites) : [...results.estimates.values()]
  const { differences, frame, epoch } = await comparePublished(sites, ours, theirs, request.assume)
  const adjustment = results.adjustmentId
  const simulated = results.summary.simulated || theirs.simulated
  const table = {
    title: titled(simulated, 'Differences of velocities, by epochframe'),
    frame: `adjustment ${adjustment} less ${theirs.name}, in ${frame}`,
    epoch,
    simulated,
    adjustment,
    rows: differences.map(({ site, difference }) => rowOf(site, quoted(difference))),
  }
  return { name: `adjustment-${adjustment}-less-published-${id}`, table }
}

/** Two adjustments share their data in an unknown measure, so these differences have no sigmas. */
async function lessAdjusted(store: Store, request: VectorRequest, id: string): Promise<Named> {
  const to = await resultsNamed(store, request.adjustment)
  const from = await resultsNamed(store, id)
  const comparison = new ResultComparison(from.summary, to.summary, request.epoch)
  const sites = request.sites ? sitesNamed(to.estimates, request.sites) : [...to.estimates.values()]
  const rows = sites.flatMap((after) => {
    const before = from.estimates.get(after.code)
    return before ? rowOf(after, { enu: comparison.differenceOf(before, after).velocity ?? undefined }) : []
  })
  const simulated = from.summary.simulated || to.summary.simulated
  const frames = comparison.sameFrame ? to.summary.frame : 'two different frames'
  const table = {
    title: titled(simulated, 'Differences of velocities, by epochframe'),
    frame: `adjustment ${to.adjustmentId} less adjustment ${id}, in ${frames}`,
    epoch: comparison.epoch,
    simulated,
    adjustment: to.adjustmentId,
    rows,
  }
  return { name: `changes-${id}-to-${to.adjustmentId}`, table }
}
