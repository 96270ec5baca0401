/** What the command and the route /exports can be asked for. */
import * as z from 'zod'
import {
  complaint,
  epochSetting,
  FRAME_NAMES,
  frameNamed,
  frameSetting,
  siteCode,
  velocityFrameNamed,
} from '../../solver/internal.js'
import { adjustmentsWithIds, currentAdjustment } from '../catalogue/adjustments.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import type { Results } from '../catalogue/results.js'
import { found, ID, refuse, type Adjustment } from '../catalogue/rows.js'

export const idText = z.string().regex(ID, complaint('is not an id', 'Give its number'))

/** With commas between its items, or in a JSON body as a list. */
export const textList = z.union([z.string().transform((text) => text.split(',')), z.array(z.string())])

const codeList = textList.transform((codes) => codes.map(siteCode))

export const viewShape = {
  adjustment: idText.optional(),
  epoch: epochSetting.transform((iso) => Date.parse(iso)).optional(),
  frame: z
    .string()
    .refine(
      velocityFrameNamed,
      complaint('is no known frame', `Give a plate such as EURASIA, or one of ${FRAME_NAMES.join(', ')}`),
    )
    .transform(velocityFrameNamed)
    .optional(),
  assume: frameSetting.transform(frameNamed).optional(),
  sites: codeList.optional(),
  relativeTo: z.string().min(1).optional(),
  poleSites: codeList.optional(),
}

export interface Store {
  catalogue: Catalogue
  resultsOf: (adjustment: Adjustment) => Promise<Results | null>
}

/** Without an id, those of the current adjustment. */
export async function resultsNamed({ catalogue, resultsOf }: Store, id: string | undefined): Promise<Results> {
  const adjustment =
    id === undefined
      ? await currentAdjustment(catalogue)
      : found((await adjustmentsWithIds(catalogue, [Number(id)]))[0], `adjustment ${id}`)
  const results = adjustment && (await resultsOf(adjustment))
  if (!results) throw refuse('There is no result to write', 'Run an adjustment, or name one that succeeded')
  return results
}

export const fileNameOf = (simulated: boolean, ...parts: (string | undefined)[]): string =>
  [simulated && 'simulated', ...parts].filter(Boolean).join('-')
