/** Withdraws files as a whole, and restores them. Their originals stay, since past adjustments rest on them. */
import { listOf } from '../../../solver/internal.js'
import type { Catalogue, Transaction } from '../catalogue.js'
import { matchSites } from '../import/site-matching.js'
import { storeEvents } from '../import/store-events.js'
import { NOT_WITHDRAWN, type Withdrawal } from '../import/store-file.js'
import { forgetObservedEquipment, storeObservedEquipment } from '../import/store-observed-equipment.js'
import { recordSites, relocateSite } from '../import/store-sites.js'
import { findRivals, releaseSuperseded, settleAmongRivals, supersede, type Stored } from '../import/superseding.js'
import type { Described, EventList, SolutionHeader } from '../import/types.js'
import { restoreDecisions, withdrawEvents } from '../import/withdrawn-events.js'
import type { StoredName } from '../references.js'
import { found, refuse, toJson, type ReferenceFrame, type Solution } from '../rows.js'
import { refreshSites } from '../sites.js'
import { readSolutionAgain, type ReadStored } from './stored-files.js'

const EVENTS_FILES = { solution: null, reference: null, companion: null }

/** One statement after another, since Prisma would send those of several `include`s at once on the one connection. */
async function existingFile(tx: Transaction, sha256: string) {
  const where = { fileSha256: sha256 }
  return {
    ...found(await tx.storedFile.findUnique({ where: { sha256 } }), `stored file ${sha256}`),
    solution: await tx.solution.findUnique({ where, include: { dataset: true } }),
    reference: await tx.referenceFrame.findUnique({ where }),
    companion: await tx.companion.findUnique({ where }),
  }
}

const readEventsAgain = (read: ReadStored, file: StoredName, dismissed = false): Promise<Described<EventList>> =>
  read(file, { role: 'events', dismissed }) as Promise<Described<EventList>>

/** The events files that stay. One of which every event is dismissed, as a project's list of those is, speaks for none. */
async function otherEventsFiles(tx: Transaction, read: ReadStored, sha256: string): Promise<Described<EventList>[]> {
  const where = { ...EVENTS_FILES, withdrawnAt: null, sha256: { not: sha256 } }
  const files = await tx.storedFile.findMany({ where, orderBy: { importedAt: 'asc' } })
  const states = await tx.event.groupBy({ by: ['source', 'state'] })
  const isDismissed = ({ name }: StoredName): boolean => {
    const own = states.filter(({ source }) => source === name)
    return own.length === 1 && own[0]!.state === 'DISMISSED'
  }
  return Promise.all(files.map((file) => readEventsAgain(read, file, isDismissed(file))))
}

/** All of them or none. */
export function withdrawFiles(catalogue: Catalogue, read: ReadStored, sha256s: readonly string[]): Promise<void> {
  return catalogue.write(async (tx) => {
    const solutions: Solution[] = []
    for (const sha256 of sha256s) {
      const file = await existingFile(tx, sha256)
      if (file.withdrawnAt) continue
      const { solution, reference, companion } = file
      const withdrawal: Withdrawal = {}
      if (reference && !reference.withdrawn) {
        await withdrawReference(tx, reference)
        withdrawal.wasReference = true
      }
      if (solution) {
        withdrawal.solution = await withdrawSolution(tx, solution, solutions)
        solutions.push(solution)
      }
      if (!solution && !reference && !companion) {
        const others = await otherEventsFiles(tx, read, sha256)
        withdrawal.events = await withdrawEvents(tx, await readEventsAgain(read, file), others)
      }
      await tx.storedFile.update({
        where: { sha256 },
        data: { withdrawnAt: new Date(), withdrawal: toJson(withdrawal) },
      })
    }
    await relocateSitesOf(tx, read, solutions)
  })
}

async function withdrawReference(tx: Transaction, { id, name }: ReferenceFrame): Promise<void> {
  const resting = await tx.savedSettings.findMany({ where: { referenceId: id } })
  if (resting.length > 0) {
    throw refuse(
      `${name} is the reference of the settings ${listOf(resting.map((settings) => settings.name))}`,
      'Save them with another "datum.reference" first',
    )
  }
  await tx.referenceFrame.update({ where: { id }, data: { withdrawn: true } })
}

/** `earlier` are those that are withdrawn with it. */
async function withdrawSolution(
  tx: Transaction,
  solution: Solution,
  earlier: readonly Solution[],
): Promise<Withdrawal['solution']> {
  const { id, siteCodes, included } = solution
  const beside = solution.supersededById === null ? await findRivals(tx, solution, new Set([id])) : []
  const sameDay = earlier.filter(({ epoch, replacedIds }) => +epoch === +solution.epoch && !replacedIds.includes(id))
  const released = await releaseSuperseded(tx, solution)
  await tx.solution.update({ where: { id }, data: { withdrawn: true, included: false } })
  await refreshSites(
    tx,
    [solution, ...released].flatMap((row) => row.siteCodes),
  )
  await forgetObservedEquipment(tx, siteCodes, solution)
  return {
    included,
    releasedIds: released.map((row) => row.id),
    besideIds: [...beside, ...sameDay].map((row) => row.id),
  }
}

/** Sites that may have their place from these solutions take it from the first that stays. */
async function relocateSitesOf(tx: Transaction, read: ReadStored, withdrawn: readonly Solution[]): Promise<void> {
  const sites = await tx.site.findMany({
    where: { code: { in: [...new Set(withdrawn.flatMap((row) => row.siteCodes))] } },
  })
  const retired = sites.filter((site) => site.retired).map(({ code }) => code)
  await forgetObservedEquipment(tx, retired)
  const headers = new Map<number, Described<SolutionHeader>>()
  for (const site of sites) {
    const gavePlace = ({ siteCodes, firstEpoch, lastEpoch }: Solution): boolean =>
      firstEpoch <= site.seenAt && site.seenAt <= lastEpoch && siteCodes.includes(site.code)
    if (site.retired || !withdrawn.some(gavePlace)) continue
    const holder = await tx.solution.findFirstOrThrow({
      where: { withdrawn: false, siteCodes: { has: site.code } },
      orderBy: [{ included: 'desc' }, { id: 'asc' }],
    })
    const file = headers.get(holder.id) ?? (await readSolutionAgain(read, holder))
    headers.set(holder.id, file)
    const point = file.content.sites.find((other) => other.site === site.code)
    if (point) await relocateSite(tx, site, point)
  }
}

/** All of them or none. They come back with their options, and with the decisions on their events. */
export function restoreFiles(catalogue: Catalogue, read: ReadStored, sha256s: readonly string[]): Promise<void> {
  return catalogue.write(async (tx) => {
    for (const sha256 of sha256s) {
      const file = await existingFile(tx, sha256)
      if (!file.withdrawnAt) continue
      const { solution, events, wasReference } = file.withdrawal as Withdrawal
      if (wasReference) await tx.referenceFrame.update({ where: { fileSha256: sha256 }, data: { withdrawn: false } })
      if (solution) await restoreSolution(tx, read, file.solution!, solution)
      if (events) {
        await storeEvents(tx, await readEventsAgain(read, file))
        await restoreDecisions(tx, file.name, events)
      }
      await tx.storedFile.update({ where: { sha256 }, data: NOT_WITHDRAWN })
    }
  })
}

async function restoreSolution(
  tx: Transaction,
  read: ReadStored,
  solution: Stored,
  { included, releasedIds, besideIds }: NonNullable<Withdrawal['solution']>,
): Promise<void> {
  const { id, name, dataset } = solution
  const file = await readSolutionAgain(read, solution)
  const { known, conflicts } = await matchSites(tx, { ...file, options: {} }, new Set())
  const fatal = conflicts.filter((conflict) => conflict.fatal).map(({ message }) => message)
  if (fatal.length > 0) {
    throw refuse(
      `${name} does not agree with the catalogue: ${fatal.join('; ')}`,
      'Withdraw the other files of those sites first, or import this one again with new site codes',
    )
  }
  await recordSites(tx, file.content, known, dataset.kind)
  await tx.solution.update({ where: { id }, data: { withdrawn: false, included } })
  const released = await tx.solution.findMany({
    where: { id: { in: releasedIds }, supersededById: null, dataset: { kind: dataset.kind } },
  })
  let replaced: Solution[] = []
  if (solution.supersededById === null) {
    await supersede(
      tx,
      id,
      released.map((row) => row.id),
    )
    replaced = await settleAmongRivals(tx, solution, { except: new Set(besideIds), named: dataset.name })
  }
  await refreshSites(
    tx,
    [solution, ...released, ...replaced].flatMap((row) => row.siteCodes),
  )
  await storeObservedEquipment(tx, [{ header: file.content, kind: dataset.kind }])
}
