import { join } from 'node:path'
import { sitesAtEpoch } from '../analysis/sites-at-epoch.js'
import type { Adjustment } from '../domain/result.js'
import type { Epoch } from '../geodesy/time.js'
import { removeIfPresent, writeWhole } from '../support/file-system.js'
import { automaticEventTable } from './automatic-events.js'
import { residualTable } from './residual-table.js'
import { covarianceTable, proposalTable } from './tables.js'
import { velocityTable } from './velocity-table.js'
import { repeatabilityTable } from './repeatability-table.js'

/**
 * Writes result.json, velocities.csv, residuals.csv and, where there are any, covariance.csv, proposed-events.csv and
 * repeatability.csv, and with `autoEvents` automatic-events.csv; returns their names.
 * result.json goes first and comes back last, so that where it exists the files beside it are of the same run.
 * `epoch` is that of velocities.csv, by default the reference epoch.
 */
export async function writeResults(
  adjustment: Adjustment,
  folder: string,
  { epoch }: { epoch?: Epoch } = {},
): Promise<string[]> {
  const { result, covariance } = adjustment
  const { sites } = await sitesAtEpoch(adjustment, { epoch })
  const files = {
    'velocities.csv': velocityTable(sites, result),
    'residuals.csv': residualTable(adjustment),
    ...(covariance && { 'covariance.csv': covarianceTable(covariance, result) }),
    ...(result.proposedEvents.length > 0 && { 'proposed-events.csv': proposalTable(result) }),
    ...(result.automaticEvents && { 'automatic-events.csv': automaticEventTable(result) }),
    ...(result.campaigns.length > 0 && { 'repeatability.csv': repeatabilityTable(result.campaigns, result) }),
    'result.json': `${JSON.stringify(result, null, 2)}\n`,
  }
  for (const stale of [
    'result.json',
    'covariance.csv',
    'proposed-events.csv',
    'automatic-events.csv',
    'repeatability.csv',
  ])
    await removeIfPresent(join(folder, stale))
  for (const [name, content] of Object.entries(files)) await writeWhole(join(folder, name), content)
  return Object.keys(files)
}
