/** Whether a solution is permanent or a campaign's, where the user does not say. */
import { countOf, listOf, MOSTLY_STATIONS } from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import type { DatasetKind, Site } from '../rows.js'
import { IN_USE } from '../solutions.js'
import { extentOf, likeness, type Stored } from './superseding.js'
import type { Batch, Described, SolutionHeader } from './types.js'

/** This many SINEX files at once are a permanent series, if nothing else tells. */
const MANY_FILES = 20
/** A mark that campaigns observe does not pass for a station before it is in this many permanent solutions. */
const SOLUTIONS_OF_A_STATION = 5

/** Of these permanent sites, those that campaigns observe and that only a few solutions have made permanent. */
export async function doubtfulStations(tx: Transaction, codes: string[]): Promise<Set<string>> {
  const rows = await tx.$queryRaw<{ code: string; permanent: number; inCampaign: boolean | null }[]>`
    WITH held AS NOT MATERIALIZED (
      SELECT d.kind, s.layout, s."siteCodes" FROM "Solution" s JOIN "Dataset" d ON d.id = s."datasetId"
      WHERE s.included AND s."supersededById" IS NULL
    )
    SELECT code,
      (SELECT coalesce(sum(CASE layout WHEN 'SERIES' THEN ${SOLUTIONS_OF_A_STATION}::int ELSE 1 END), 0)::int FROM (
        SELECT layout FROM held WHERE kind = 'PERMANENT' AND "siteCodes" @> ARRAY[code] LIMIT ${SOLUTIONS_OF_A_STATION}
      ) AS few) AS permanent,
      (SELECT true FROM held WHERE kind = 'CAMPAIGN' AND "siteCodes" @> ARRAY[code] LIMIT 1) AS "inCampaign"
    FROM "Site" WHERE kind = 'PERMANENT' AND code = ANY(${codes})`
  // In a network that has only just begun, every station has few solutions.
  if (rows.every(({ permanent }) => permanent < SOLUTIONS_OF_A_STATION)) return new Set()
  const doubtful = rows.filter(({ permanent, inCampaign }) => inCampaign && permanent < SOLUTIONS_OF_A_STATION)
  return new Set(doubtful.map(({ code }) => code))
}

/** The kind of the campaign or series of that name. Of two, the preferred one. */
export async function kindOfName(
  tx: Transaction,
  name: string,
  preferred: DatasetKind,
): Promise<DatasetKind | undefined> {
  const kinds = (await tx.dataset.findMany({ where: { name: name.trim() } })).map(({ kind }) => kind)
  return kinds.includes(preferred) ? preferred : kinds[0]
}

const hasPermanentNetwork = async (tx: Transaction): Promise<boolean> =>
  (await tx.solution.count({
    where: { layout: 'NETWORK', withdrawn: false, dataset: { kind: 'PERMANENT' } },
    take: 1,
  })) > 0

/** The reason is empty where the user said it. */
export async function chooseKind(
  tx: Transaction,
  { name, content, options }: Described<SolutionHeader>,
  { known, rivals, batch }: { known: Map<string, Site>; rivals: Stored[]; batch: Batch },
): Promise<{ kind: DatasetKind; reason: string }> {
  if (options.kind) return { kind: options.kind, reason: '' }
  const longRun = { kind: 'PERMANENT', reason: 'its sites are observed for months without a break' } as const
  if (options.dataset !== undefined) {
    if (batch.isLongRun) return longRun
    return { kind: (await kindOfName(tx, options.dataset, 'CAMPAIGN')) ?? 'CAMPAIGN', reason: '' }
  }
  if (content.sparse) return { kind: 'CAMPAIGN', reason: 'it has few days for each site' }
  if (content.layout === 'SERIES') return { kind: 'PERMANENT', reason: 'it is a series' }
  const extent = extentOf(content)
  const twin = rivals.find((rival) => likeness(extent, rival) > 0.9)
  if (twin) return { kind: twin.dataset.kind, reason: 'so is the solution that it replaces' }
  const ownName = name.split('/').slice(-2).join('/')
  if (/campaign/i.test(ownName)) return { kind: 'CAMPAIGN', reason: 'its name says so' }
  if (/permanent|daily|weekly/i.test(ownName)) return { kind: 'PERMANENT', reason: 'its name says so' }

  const codes = extent.siteCodes
  const others = codes.filter((code) => !batch.continuous.has(code))
  if (others.some((code) => known.get(code)?.kind === 'EPOCH'))
    return { kind: 'CAMPAIGN', reason: 'it holds epoch sites' }
  if (others.some((code) => batch.doubtful.has(code)))
    return { kind: 'CAMPAIGN', reason: 'it holds sites that campaigns observe, and hardly any permanent solution' }
  if (others.length <= (1 - MOSTLY_STATIONS) * codes.length) return longRun
  if (known.size > 0 && (await hasPermanentNetwork(tx))) {
    const strangers = others.filter((code) => !known.has(code))
    return codes.length - strangers.length >= MOSTLY_STATIONS * codes.length
      ? { kind: 'PERMANENT', reason: 'its sites are permanent' }
      : { kind: 'CAMPAIGN', reason: 'many of its sites are new' }
  }
  return batch.networks >= MANY_FILES
    ? { kind: 'PERMANENT', reason: 'it is one of many' }
    : { kind: 'CAMPAIGN', reason: 'it is one of few' }
}

/** For a solution that is about to be permanent. Seasonal terms from a few days of data can move a velocity by centimetres. */
export async function permanenceWarnings(
  tx: Transaction,
  { layout, siteCodes }: Pick<Stored, 'layout' | 'siteCodes'>,
  known: Map<string, Site>,
  batch: Batch,
): Promise<string[]> {
  const remedy = "If this is a campaign's solution, give that as its kind"
  const epochSites = siteCodes.filter((code) => known.get(code)?.kind === 'EPOCH')
  const inCampaigns = { ...IN_USE, siteCodes: { hasSome: epochSites }, dataset: { kind: 'CAMPAIGN' } } as const
  if (epochSites.length > 0 && (await tx.solution.count({ where: inCampaigns, take: 1 })) > 0)
    return [`It makes ${countOf(epochSites.length, 'epoch site')} permanent: ${listOf(epochSites, 40)}. ${remedy}`]

  const fresh = siteCodes.filter((code) => !known.has(code) && !batch.continuous.has(code))
  const looksLikeCampaign =
    layout === 'NETWORK' && known.size > 0 && fresh.length > (1 - MOSTLY_STATIONS) * siteCodes.length
  if (!looksLikeCampaign || !(await hasPermanentNetwork(tx))) return []
  return [`It makes ${countOf(fresh.length, 'new site')} permanent: ${listOf(fresh, 40)}. ${remedy}`]
}
