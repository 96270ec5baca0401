/** The library's ways to a continuous field. */
import type { Result } from '../../domain/result.js'
import type { PublishedField } from '../../formats/format.js'
import { sitesAtEpoch, type SitesOptions, type SitesSource } from '../sites-at-epoch.js'
import { ContinuousField } from './continuous-field.js'
import { adjustedFieldData, publishedFieldData, type PublishedOptions } from './field-data.js'

/** Of what `adjust` returns. */
export async function interpolateAdjustment(
  adjustment: SitesSource & { result: Pick<Result, 'simulated'> },
  options: SitesOptions = {},
): Promise<ContinuousField> {
  const { field, sites } = await sitesAtEpoch(adjustment, options)
  const chosen = sites.map(({ site }) => site)
  return new ContinuousField(await adjustedFieldData(field, chosen, adjustment.result.simulated))
}

/** Of what `readField` returns. */
export function interpolateField(field: PublishedField, options: PublishedOptions = {}): ContinuousField {
  return new ContinuousField(publishedFieldData({ ...field, name: 'the field', frame: field.frame ?? null }, options))
}
