/** Exports of a stored adjustment, for the command and for HTTP. */
import * as z from 'zod'
import {
  EXPORT_FORMATS,
  exportAdjustment,
  EXPORTS,
  keys,
  LOCAL_AXES,
  validate,
  type Exportable,
} from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import type { Results } from '../catalogue/results.js'
import { findSites } from '../catalogue/sites.js'
import { fileNameOf, resultsNamed, viewShape, type Store } from './export-request.js'

const requestSchema = keys({ format: z.enum(EXPORT_FORMATS), ...viewShape, component: z.enum(LOCAL_AXES).optional() })

/** The names of the places, by code. */
export const descriptionsOf = async (catalogue: Catalogue): Promise<Map<string, string | null>> =>
  new Map((await findSites(catalogue, {})).map(({ code, description }) => [code, description]))

export async function exportableOf(catalogue: Catalogue, results: Results): Promise<Exportable> {
  const { estimates, summary } = results
  return {
    result: { ...summary, sites: [...estimates.values()] },
    series: (code) => results.seriesOf(estimates.get(code)!),
    covarianceRows: (code) => results.covarianceRowsOf(estimates.get(code)!),
    descriptions: await descriptionsOf(catalogue),
  }
}

export async function storedExport(
  store: Store,
  request: unknown,
): Promise<{ fileName: string; text: AsyncGenerator<string> }> {
  const { format, adjustment, ...options } = validate(requestSchema, request)
  const results = await resultsNamed(store, adjustment)
  const site = options.sites?.length === 1 ? options.sites[0]!.replace(/\W/g, '_') : undefined
  return {
    fileName: fileNameOf(
      results.summary.simulated,
      `adjustment-${results.adjustmentId}`,
      site,
      options.component,
      EXPORTS[format].fileName,
    ),
    text: exportAdjustment(await exportableOf(store.catalogue, results), format, options),
  }
}
