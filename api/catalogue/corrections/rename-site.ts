/** Gives a site another code in all stored solutions. With the code of another site, the two become one. */
import {
  distance,
  EVENT_MOVE_M,
  inputSchema,
  listOf,
  siteCode,
  toGeocentric,
  validate,
} from '../../../solver/internal.js'
import type { Catalogue, Transaction } from '../catalogue.js'
import { isProvisional } from '../event-matching.js'
import { identityOf, recordOf } from '../event-records.js'
import { found, refuse, toJson, type Site, type Solution } from '../rows.js'
import { refreshSites } from '../sites.js'
import { ALL_TABLES, correct } from './history.js'
import { readSolutionAgain, type ReadStored } from './stored-files.js'

/** The keys of the settings under which site codes stand. */
const SITE_KEY = /^(site|sites|\w+Sites)$/

/** `merge` must say whether the new code is that of another site, so that a slip of the pen joins no two sites. */
export function renameSite(
  catalogue: Catalogue,
  read: ReadStored,
  { code, newCode, merge }: { code: string; newCode: string; merge: boolean },
): Promise<Site> {
  const from = siteCode(code)
  const to = validate(inputSchema.partial(), { rename: { [from]: newCode } }).rename![from]!
  return correct(catalogue, ALL_TABLES, async (tx) => {
    const site = found(await tx.site.findUnique({ where: { code: from, retired: false } }), `site ${code}`)
    const target = await tx.site.findUnique({ where: { code: to, retired: false } })
    if (from === to) throw refuse(`${from} has that code already`, 'Give another')
    if (target && !merge) throw refuse(`There is a site ${to} already`, 'Choose another code, or merge the two')
    if (merge) await prepareMerge(tx, site, found(target, `site ${to}`))
    else {
      const copy = { ...site, code: to, name: site.name && to.length === 4 ? to + site.name.slice(4) : null }
      await tx.site.upsert({ where: { code: to }, create: copy, update: copy })
    }
    await recodeSettings(tx, from, to, merge)
    await recodeSolutions(tx, read, from, to)
    await moveRecords(tx, from, to)
    await refreshSites(tx, [from, to])
    return {
      outcome: await tx.site.findUniqueOrThrow({ where: { code: to } }),
      description: merge ? `Merged the site ${from} into ${to}` : `Renamed the site ${from} to ${to}`,
    }
  })
}

async function prepareMerge(tx: Transaction, site: Site, target: Site): Promise<void> {
  const metres = distance(toGeocentric(site), toGeocentric(target))
  if (metres > EVENT_MOVE_M)
    throw refuse(`${site.code} is ${metres.toFixed(1)} m from ${target.code}`, 'Merge only two codes of one mark')
  await tx.site.update({ where: { code: target.code }, data: { simulated: target.simulated || site.simulated } })
}

function recoded(value: unknown, from: string, to: string, key = ''): unknown {
  if (Array.isArray(value)) return value.map((item) => recoded(item, from, to, key))
  if (typeof value === 'object' && value !== null)
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, recoded(item, from, to, name)]))
  return value === from && SITE_KEY.test(key) ? to : value
}

/** Settings follow a new code. What they say of one of two sites need not hold for both, so a merge is left to the user. */
async function recodeSettings(tx: Transaction, from: string, to: string, merge: boolean): Promise<void> {
  const naming = (await tx.savedSettings.findMany())
    .map((settings) => ({ ...settings, wanted: recoded(settings.values, from, to) as object }))
    .filter(({ values, wanted }) => JSON.stringify(values) !== JSON.stringify(wanted))
  if (merge && naming.length > 0) {
    throw refuse(
      `The settings ${listOf(naming.map(({ name }) => name))} name ${from}`,
      'Take it out of their lists of sites and their velocity ties first',
    )
  }
  for (const { id, wanted } of naming)
    await tx.savedSettings.update({ where: { id }, data: { values: toJson(wanted) } })
}

async function renamesAfter(read: ReadStored, solution: Solution, from: string, to: string) {
  const old = Object.entries(solution.rename as Record<string, string>)
  const rename = Object.fromEntries(
    old.flatMap(([key, code]) => (code !== from ? [[key, code]] : key === to ? [] : [[key, to]])),
  ) as Record<string, string>
  if (old.some(([, code]) => code === from)) {
    // Only the file tells whether it also has the code by itself.
    const { content } = await readSolutionAgain(read, solution, { rename })
    if (!content.sites.some(({ site }) => site === from)) return rename
  }
  return { ...rename, [from]: to }
}

async function recodeSolutions(tx: Transaction, read: ReadStored, from: string, to: string): Promise<void> {
  const solutions = await tx.solution.findMany({ where: { siteCodes: { has: from } } })
  const rows = await Promise.all(
    solutions.map(async (solution) => ({
      id: solution.id,
      rename: await renamesAfter(read, solution, from, to),
      siteCodes: [...new Set(solution.siteCodes.map((code) => (code === from ? to : code)))],
    })),
  )
  await tx.$executeRaw`
    UPDATE "Solution" SET rename = new.rename, "siteCodes" = new."siteCodes"
    FROM json_populate_recordset(NULL::"Solution", ${JSON.stringify(rows)}::json) AS new
    WHERE "Solution".id = new.id`
}

/** What the other site has already stays behind, and so does what only an adjustment has found under the old code. */
async function moveRecords(tx: Transaction, from: string, to: string): Promise<void> {
  const there = await tx.event.findMany({ where: { siteCode: to, state: 'ACCEPTED' } })
  const present = new Set(there.map((event) => identityOf(recordOf(event))))
  const events = (await tx.event.findMany({ where: { siteCode: from } })).filter(
    (event) => !isProvisional(event) && !present.has(identityOf({ ...recordOf(event), siteCode: to })),
  )
  await tx.event.updateMany({ where: { id: { in: events.map(({ id }) => id) } }, data: { siteCode: to } })
  await tx.override.updateMany({ where: { siteCode: from }, data: { siteCode: to } })
  await tx.occupationOverride.updateMany({ where: { siteCode: from }, data: { siteCode: to } })
  await tx.$executeRaw`
    UPDATE "Equipment" own SET "siteCode" = ${to} WHERE "siteCode" = ${from} AND NOT EXISTS (
      SELECT FROM "Equipment" WHERE "siteCode" = ${to} AND kind = own.kind AND "installedAt" = own."installedAt")`
}
