/** Exports of a stored adjustment, for the command and for HTTP. */
import * as z from 'zod'
import {
  complaint,
  epochSetting,
  EXPORT_FORMATS,
  exportAdjustment,
  EXPORTS,
  FRAME_NAMES,
  frameNamed,
  frameSetting,
  keys,
  siteCode,
  validate,
  velocityFrameNamed,
} from '../../solver/internal.js'
import { adjustmentsWithIds, currentAdjustment } from '../catalogue/adjustments.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import type { Results } from '../catalogue/results.js'
import { found, ID, refuse, type Adjustment } from '../catalogue/rows.js'
import { findSites } from '../catalogue/sites.js'

const codeList = z.string().transform((codes) => codes.split(',').map(siteCode))

const requestSchema = keys({
  format: z.enum(EXPORT_FORMATS),
  adjustment: z.string().regex(ID, complaint('is not an id', 'Give its number')).optional(),
  frame: z
    .string()
    .refine(velocityFrameNamed, complaint('is no known frame', `Give EURASIA or one of ${FRAME_NAMES.join(', ')}`))
    .transform(velocityFrameNamed)
    .optional(),
  assume: frameSetting.transform(frameNamed).optional(),
  epoch: epochSetting.transform((iso) => Date.parse(iso)).optional(),
  sites: codeList.optional(),
  relativeTo: z.string().min(1).optional(),
  poleSites: codeList.optional(),
})

export async function storedExport(
  catalogue: Catalogue,
  resultsOf: (adjustment: Adjustment) => Promise<Results | null>,
  request: unknown,
): Promise<{ fileName: string; text: AsyncGenerator<string> }> {
  const { format, adjustment: id, ...options } = validate(requestSchema, request)
  const adjustment =
    id === undefined
      ? await currentAdjustment(catalogue)
      : found((await adjustmentsWithIds(catalogue, [Number(id)]))[0], `adjustment ${id}`)
  const results = adjustment && (await resultsOf(adjustment))
  if (!results) throw refuse('There is no result to write', 'Run an adjustment, or name one that succeeded')

  const { estimates, summary } = results
  const source = {
    result: { ...summary, sites: [...estimates.values()] },
    series: (code: string) => results.seriesOf(estimates.get(code)!),
    covarianceRows: (code: string) => results.covarianceRowsOf(estimates.get(code)!),
    descriptions: new Map((await findSites(catalogue, {})).map(({ code, description }) => [code, description])),
  }
  const site = options.sites?.length === 1 ? options.sites[0]!.replace(/\W/g, '_') : undefined
  const fileName = [
    summary.simulated && 'simulated',
    `adjustment-${results.adjustmentId}`,
    site,
    EXPORTS[format].fileName,
  ]
    .filter(Boolean)
    .join('-')
  return { fileName, text: exportAdjustment(source, format, options) }
}
