/** What a continuous field is interpolated from, out of the catalogue: an adjustment or a published field. */
import {
  adjustedFieldData,
  baseName,
  publishedFieldData,
  sitesNamed,
  VelocityField,
  type ExportOptions,
  type FieldData,
  type PublishedField,
} from '../../solver/internal.js'
import { allReferences } from '../catalogue/references.js'
import type { Estimate, Results } from '../catalogue/results.js'
import { found, refuse } from '../catalogue/rows.js'
import { resultsNamed, type Store } from './export-request.js'
import { fieldSourceOf } from './stored-field.js'

export type FieldStore = Store & { fieldOf: (referenceId: number) => Promise<PublishedField> }

/** With `field`, the id of a published field, it is that one's. */
export type FieldRequest = ExportOptions & { adjustment?: string; field?: string }

const ONLY_OF_ADJUSTMENTS = ['adjustment', 'relativeTo', 'poleSites', 'assume'] as const

/** `name` is for a file. */
export async function storedFieldData(
  store: FieldStore,
  request: FieldRequest,
): Promise<{ name: string; data: FieldData }> {
  if (request.field !== undefined)
    return { name: `published-${request.field}`, data: await dataOfPublished(store, request.field, request) }
  const results = await resultsNamed(store, request.adjustment)
  return { name: `adjustment-${results.adjustmentId}`, data: await dataOfResults(results, request) }
}

/** `onRead` hears of each site whose rows of the covariance are read. */
export async function dataOfResults(
  results: Results,
  options: ExportOptions,
  onRead?: (estimate: Estimate) => void,
): Promise<FieldData> {
  const source = fieldSourceOf(results, (estimate) => {
    onRead?.(estimate)
    return results.covarianceRowsOf(estimate)
  })
  const sites = options.sites ? sitesNamed(results.estimates, options.sites) : [...results.estimates.values()]
  return adjustedFieldData(await VelocityField.of(source, options), sites, results.summary.simulated)
}

export async function dataOfPublished(store: FieldStore, id: string, request: FieldRequest): Promise<FieldData> {
  const conflict = ONLY_OF_ADJUSTMENTS.find((key) => request[key] !== undefined)
  if (conflict) throw refuse(`"${conflict}" does not go with a published field`, 'Leave it out')
  return publishedFieldData(await publishedNamed(store, id), request)
}

export async function publishedNamed({ catalogue, fieldOf }: FieldStore, id: string) {
  const references = await allReferences(catalogue)
  const { name, frame } = found(
    references.find((row) => row.id === Number(id)),
    `published field ${id}`,
  )
  const { velocities, simulated } = await fieldOf(Number(id))
  return { name: baseName(name), frame, velocities, simulated }
}
