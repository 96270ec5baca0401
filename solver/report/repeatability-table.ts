import type { CampaignResult } from '../domain/campaigns.js'
import type { Result } from '../domain/result.js'
import { csvLines, type Cell } from '../formats/csv.js'
import { enu, mm, provenance } from './cells.js'

const COLUMNS = [
  'campaign',
  'site',
  'first_epoch',
  'last_epoch',
  'days',
  'rejected_days',
  ...enu('repeatability', 'mm'),
  ...enu('residual', 'mm'),
  'frame',
  'simulated',
]

const inMillimetres = (values: readonly number[] | null): Cell[] =>
  values?.map((metres) => mm(metres)) ?? [null, null, null]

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
