import { HIGHEST_DEGREE, siteCode } from '../../solver/internal.js'
import type { Catalogue, Transaction } from './catalogue.js'
import {
  found,
  refuse,
  type Changes,
  type Event,
  type EventKind,
  type EventState,
  type Page,
  type PageRequest,
} from './rows.js'
import { existingSite } from './sites.js'

export type EventChanges = Changes<Pick<Event, 'kind' | 'epoch' | 'end' | 'tauDays' | 'degree' | 'cause' | 'state'>>

/** By id. */
export async function pageOfEvents(
  { db }: Catalogue,
  filter: { site?: string | null; state?: EventState | null },
  { first, after }: PageRequest<number>,
): Promise<Page<Event>> {
  const where = { siteCode: filter.site ? siteCode(filter.site) : undefined, state: filter.state ?? undefined }
  const rows = await db.event.findMany({
    where: { ...where, id: { gt: after } },
    orderBy: { id: 'asc' },
    take: first + 1,
  })
  return { rows, count: () => db.event.count({ where }) }
}

export const eventsOfSites = ({ db }: Catalogue, codes: string[]): Promise<Event[]> =>
  db.event.findMany({
    where: { siteCode: { in: codes } },
    orderBy: [{ epoch: { sort: 'asc', nulls: 'first' } }, { id: 'asc' }],
  })

/** Of these sites, by id. */
export const proposalsAt = ({ db }: Catalogue, codes: string[]): Promise<Event[]> =>
  db.event.findMany({ where: { state: 'PROPOSED', siteCode: { in: codes } }, orderBy: { id: 'asc' } })

export function createEvent(catalogue: Catalogue, site: string, given: EventChanges, source = 'user'): Promise<Event> {
  return catalogue.write(async (tx) => {
    const { code } = await existingSite(tx, site)
    return tx.event.create({ data: { ...(await checked(tx, code, given)), siteCode: code, source } })
  })
}

export function updateEvent(catalogue: Catalogue, id: number, changes: EventChanges): Promise<Event> {
  return catalogue.write(async (tx) => {
    const old = found(await tx.event.findUnique({ where: { id } }), `event ${id}`)
    const kind = changes.kind ?? old.kind
    // A new kind sheds what only the old one had.
    const shed = Object.fromEntries(DETAILS.filter((key) => !HAS[key].includes(kind)).map((key) => [key, null]))
    const merged = { ...old, ...shed, ...changes, kind, state: changes.state ?? old.state }
    // The next adjustment replaces what the last one proposed, unless a user has made it their own.
    const origin = old.origin === 'detected' && merged.state === 'PROPOSED' ? 'declared' : undefined
    return tx.event.update({ where: { id }, data: { ...(await checked(tx, old.siteCode, merged, id)), origin } })
  })
}

export function deleteEvent(catalogue: Catalogue, id: number): Promise<Event> {
  return catalogue.write(async (tx) => {
    found(await tx.event.findUnique({ where: { id } }), `event ${id}`)
    return tx.event.delete({ where: { id } })
  })
}

const DETAILS = ['end', 'tauDays', 'degree'] as const
const HAS: Record<(typeof DETAILS)[number], EventKind[]> = {
  end: ['PULSE', 'RAMP', 'EXCLUDE'],
  tauDays: ['LOG', 'EXP'],
  degree: ['POLYNOMIAL'],
}

async function checked(tx: Transaction, code: string, given: EventChanges, id?: number) {
  const { epoch = null, end = null, tauDays = null, degree = null, cause } = given
  const kind = given.kind ?? 'STEP'
  const state = given.state ?? 'ACCEPTED'
  const shape = { kind, epoch, end, tauDays, degree }
  const what = `An event of the kind ${kind.toLowerCase()}`
  if (!epoch && kind !== 'EXCLUDE') throw refuse(`${what} needs an epoch`, 'Give one')
  for (const key of DETAILS) {
    const belongs = HAS[key].includes(kind)
    const present = shape[key] !== null
    if (present && !belongs) throw refuse(`${what} has no ${key}`, 'Leave it out')
    if (!present && belongs && kind !== 'EXCLUDE') throw refuse(`${what} needs "${key}"`, 'Give it')
  }
  if (epoch && end && end <= epoch)
    throw refuse('The event does not end after it starts', 'Correct its epoch or its end')
  if (tauDays !== null && !(tauDays > 0)) throw refuse('tauDays is not positive', 'Give the relaxation time in days')
  if (degree !== null && (degree < 1 || degree > HIGHEST_DEGREE))
    throw refuse(`The degree is ${degree}`, `Give 1 to ${HIGHEST_DEGREE}`)
  const twin = await tx.event.findFirst({ where: { siteCode: code, ...shape, id: { not: id } } })
  if (twin)
    throw refuse(`${code} has this event already (${twin.state.toLowerCase()}, id ${twin.id})`, 'Edit that one instead')
  return { ...shape, cause, state }
}
