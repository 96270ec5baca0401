import type { CampaignResult } from '../domain/campaigns.js'
import type { Result } from '../domain/result.js'
import { csvLines } from '../formats/csv.js'
import { provenance } from './cells.js'

const COLUMNS = [
  ...['campaign', 'site', 'first_epoch', 'last_epoch', 'days', 'rejected_days'],
  ...['repeatability', 'residual'].flatMap((name) => ['east', 'north', 'up'].map((axis) => `${name}_${axis}_mm`)),
  ...['frame', 'simulated'],
]

const inMillimetres = (enu: readonly number[] | null): string[] =>
  [0, 1, 2].map((a) => (enu ? (1000 * enu[a]!).toFixed(2) : ''))

/** repeatability.csv: a row for each occupation of each campaign. */
export function repeatabilityTable(
  campaigns: readonly CampaignResult[],
  result: Pick<Result, 'frame' | 'simulated'>,
): string {
  const rows = campaigns.flatMap(({ name, occupations }) =>
    occupations.map(({ site, firstEpoch, lastEpoch, days, rejectedDays, repeatabilityEnu, residualEnu }) => [
      name,
      site,
      firstEpoch,
      lastEpoch,
      days,
      rejectedDays,
      ...inMillimetres(repeatabilityEnu),
      ...inMillimetres(residualEnu),
      ...provenance(result),
    ]),
  )
  return csvLines([COLUMNS, ...rows])
}
