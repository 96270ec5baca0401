/** What a user knows of single occupations: a correction, components to reject, or that it is to be kept. */
import { isDeepStrictEqual } from 'node:util'
import {
  CAMPAIGN_GAP_MS,
  dateOf,
  DAY_MS,
  isoOf,
  LOCAL_AXES,
  occupationAt,
  settingsSchema,
  validate,
  type LocalAxis,
  type OccupationSetting,
  type SiteSeries,
} from '../../solver/internal.js'
import type { Catalogue, Transaction } from './catalogue.js'
import type { OccupationOverride } from './generated/client.js'
import type { Outcome } from './overrides.js'
import { refuse } from './rows.js'
import { existingSite } from './sites.js'
import { IN_USE } from './solutions.js'

/** The rows of a site's series that come from campaigns, by which the solver tells its occupations apart. */
export interface CampaignPoints {
  series: SiteSeries
  rows: number[]
}

/** What is given replaces what was there, null clears, and what is left out stays. */
export interface OccupationChanges {
  correctionMm?: Partial<Record<LocalAxis, number | null>> | null
  reject?: LocalAxis[] | null
  keep?: boolean | null
}

export function occupationSettingOf(row: OccupationOverride): OccupationSetting {
  const [east = 0, north = 0, up = 0] = row.correctionMm
  return {
    site: row.siteCode,
    epoch: isoOf(row.epoch.getTime()),
    correctionMm: { east, north, up },
    reject: row.rejected as LocalAxis[],
    keep: row.kept,
  }
}

export const occupationOverridesOfSites = (
  { db }: { db: Transaction },
  codes: string[],
): Promise<OccupationOverride[]> =>
  db.occupationOverride.findMany({
    where: { siteCode: { in: codes } },
    orderBy: [{ siteCode: 'asc' }, { epoch: 'asc' }, { id: 'asc' }],
  })

/** The rows of the occupation that an epoch names, as the solver chooses them. */
const rowsAt = ({ series, rows }: CampaignPoints, epoch: number): number[] | undefined =>
  occupationAt(rows, (row) => series.epochs[row]!, epoch)

/** Whether two epochs name the same one of the site's occupations. */
export function isSameOccupation(points: CampaignPoints, one: number, other: number): boolean {
  const first = rowsAt(points, one)?.[0]
  return first !== undefined && first === rowsAt(points, other)?.[0]
}

/**
 * An occupation has one override at most, so that no correction is added twice. One that says nothing is removed.
 * `points` are those of the current adjustment, if it has the site.
 */
export function overrideOccupation(
  catalogue: Catalogue,
  { site, epoch }: { site: string; epoch: number },
  changes: OccupationChanges,
  points: CampaignPoints | undefined,
): Promise<OccupationSetting | null> {
  return catalogue.write(async (tx) => {
    const { code } = await existingSite(tx, site)
    const all = await occupationOverridesOfSites({ db: tx }, [code])
    const earlier = all.filter((row) => isAbout(row, epoch, points))
    const before = earlier[0] && occupationSettingOf(earlier[0])
    const after = changed({ site: code, epoch: isoOf(epoch), ...before }, changes)
    await tx.occupationOverride.deleteMany({ where: { id: { in: earlier.map(({ id }) => id) } } })

    const correctionMm = LOCAL_AXES.map((axis) => after.correctionMm[axis])
    if (!after.keep && after.reject.length === 0 && correctionMm.every((value) => value === 0)) return null
    const rows = points && rowsAt(points, epoch)
    if (!rows && !before) await checkOccupied(tx, code, epoch)
    // By its middle it is still found when its first or last days are excluded.
    const middle = rows ? points.series.epochs[rows[Math.floor(rows.length / 2)]!]! : Date.parse(after.epoch)
    const data = { siteCode: code, epoch: new Date(middle), correctionMm, rejected: after.reject, kept: after.keep }
    return occupationSettingOf(await tx.occupationOverride.create({ data }))
  })
}

/** Where the current adjustment has neither of the two epochs, nearness in time must tell. */
function isAbout(override: OccupationOverride, epoch: number, points: CampaignPoints | undefined): boolean {
  const own = override.epoch.getTime()
  if (points && (rowsAt(points, own) || rowsAt(points, epoch))) return isSameOccupation(points, own, epoch)
  return Math.abs(own - epoch) < CAMPAIGN_GAP_MS
}

function changed(before: Partial<OccupationSetting>, changes: OccupationChanges): OccupationSetting {
  const { correctionMm, reject, keep } = { ...before, ...changes }
  const occupation = {
    site: before.site,
    epoch: before.epoch,
    correctionMm: Object.fromEntries(LOCAL_AXES.map((axis) => [axis, correctionMm?.[axis] ?? 0])),
    reject: LOCAL_AXES.filter((axis) => reject?.includes(axis)),
    keep: keep ?? false,
  }
  return validate(settingsSchema.shape.occupations.unwrap().element, occupation)
}

/** A single day or network solution that no adjustment has seen yet will do. The days of a table are not known by then. */
async function checkOccupied(tx: Transaction, code: string, epoch: number): Promise<void> {
  const spanning = await tx.solution.count({
    where: {
      ...IN_USE,
      dataset: { kind: 'CAMPAIGN' },
      siteCodes: { has: code },
      firstEpoch: { lte: new Date(epoch + DAY_MS), gt: new Date(epoch - CAMPAIGN_GAP_MS) },
      lastEpoch: { gte: new Date(epoch - DAY_MS) },
    },
  })
  if (spanning > 0) return
  throw refuse(
    `${code} has no occupation on ${dateOf(epoch)}`,
    'Give a day of one of its occupations. If that was imported since the last adjustment, adjust first',
  )
}

/** What an adjustment made of an override. `taken` are those that it started with. */
export function occupationOutcomeOf(
  override: OccupationSetting,
  taken: readonly OccupationSetting[],
  points: CampaignPoints,
): Outcome {
  if (!taken.some((other) => isDeepStrictEqual(other, override))) return 'PENDING'
  const rows = rowsAt(points, Date.parse(override.epoch))
  if (!rows) return 'NO_POINT'
  const { rejection, rejectedComponents = [] } = points.series
  const isRejected = (row: number, name: LocalAxis): boolean =>
    rejection[row] !== 0 || rejectedComponents.some((one) => one.row === row && LOCAL_AXES[one.axis] === name)
  return override.reject.every((name) => rows.every((row) => isRejected(row, name))) ? 'APPLIED' : 'DECLINED'
}
