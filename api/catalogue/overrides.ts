/** The points that a user keeps or rejects by hand. */
import { isDeepStrictEqual } from 'node:util'
import { dateOf, DAY_MS, isoOf, rowsNamed, type FullSettings, type SiteSeries } from '../../solver/internal.js'
import type { Catalogue } from './catalogue.js'
import type { Estimate } from './results.js'
import { inLowerCase, refuse, type Override } from './rows.js'
import { existingSite } from './sites.js'
import { IN_USE } from './solutions.js'

const HALF_DAY_MS = DAY_MS / 2

/** As the solver's settings have it, but for the solution, which the catalogue knows by its id. */
export type OverrideRecord = FullSettings['overrides'][number] & { solutionId?: number }

/** The points of a site within half a day of an epoch, or of those the nearest one of a solution. */
export type Points = Pick<Override, 'siteCode' | 'epoch' | 'solutionId'>

export function overrideRecordOf({ siteCode, epoch, verdict, solutionId }: Override): OverrideRecord {
  const record = { site: siteCode, epoch: isoOf(epoch.getTime()), verdict: inLowerCase(verdict) }
  return solutionId === null ? record : { ...record, solutionId }
}

export const overridesOfSites = ({ db }: Catalogue, codes: string[]): Promise<Override[]> =>
  db.override.findMany({ where: { siteCode: { in: codes } }, orderBy: [{ epoch: 'asc' }, { id: 'asc' }] })

/**
 * In place of any for the same points. One for a single point leaves one for its whole day, and outweighs it. Without a
 * verdict, screening decides again.
 */
export function setOverride(
  catalogue: Catalogue,
  { siteCode, epoch, solutionId }: Points,
  verdict: Override['verdict'] | null,
): Promise<Override | null> {
  return catalogue.write(async (tx) => {
    const { code } = await existingSite(tx, siteCode)
    const near = { gt: new Date(epoch.getTime() - HALF_DAY_MS), lt: new Date(epoch.getTime() + HALF_DAY_MS) }
    const same = solutionId === null ? { epoch: near, solutionId: verdict ? undefined : null } : { epoch, solutionId }
    await tx.override.deleteMany({ where: { siteCode: code, ...same } })
    return verdict && tx.override.create({ data: { siteCode: code, epoch, solutionId, verdict } })
  })
}

/** Refuses points that the site cannot have. Solutions that are not in its current estimate are judged by their span. */
export async function checkPointsExist(
  { db }: Catalogue,
  points: Points,
  estimate: Estimate | undefined,
): Promise<void> {
  const { code } = await existingSite(db, points.siteCode)
  const epoch = points.epoch.getTime()
  const spanning = await db.solution.findMany({
    where: {
      ...IN_USE,
      id: points.solutionId ?? undefined,
      siteCodes: { has: code },
      firstEpoch: { lt: new Date(epoch + HALF_DAY_MS) },
      lastEpoch: { gte: new Date(epoch - HALF_DAY_MS) },
    },
    select: { id: true },
  })
  if (spanning.some(({ id }) => !estimate?.results.fitBySolution.has(id))) return
  const series = await estimate?.results.seriesOf(estimate)
  if (estimate && series && rowsOf(epoch, points.solutionId ?? undefined, estimate, series).length > 0) return
  throw refuse(
    `${code} has no point in use on ${dateOf(epoch)}${points.solutionId === null ? '' : ' in that solution'}`,
    'Give the day of a point of its series',
  )
}

/** Of an estimate's series, as the solver chooses them. */
function rowsOf(epoch: number, solutionId: number | undefined, { results }: Estimate, series: SiteSeries): number[] {
  const isOfSolution = (row: number): boolean => results.solutionIdAt(series, row) === solutionId
  return rowsNamed(series.epochs, epoch, solutionId === undefined ? undefined : isOfSolution)
}

export type Outcome = 'APPLIED' | 'PENDING' | 'DECLINED' | 'NO_POINT'

/** What the adjustment of an estimate made of an override. `taken` are those that it started with. */
export function outcomeOf(
  override: OverrideRecord,
  taken: readonly OverrideRecord[],
  estimate: Estimate,
  series: SiteSeries,
): Outcome {
  const rowsFor = ({ epoch, solutionId }: OverrideRecord): number[] =>
    rowsOf(Date.parse(epoch), solutionId, estimate, series)
  if (!taken.some((other) => isDeepStrictEqual(other, override))) return 'PENDING'
  const rows = rowsFor(override)
  if (rows.length === 0) return 'NO_POINT'
  const inUse = rows.filter((row) => series.rejection[row] === 0)
  if (override.verdict === 'keep' || inUse.length === 0) return 'APPLIED'
  const kept = taken.filter(({ site, verdict }) => site === override.site && verdict === 'keep').flatMap(rowsFor)
  return inUse.every((row) => kept.includes(row)) ? 'APPLIED' : 'DECLINED'
}
