import { isDeepStrictEqual } from 'node:util'
import {
  ALL_SITES,
  covers,
  epicentreFault,
  groupBy,
  HIGHEST_DEGREE,
  MAX_TAU_DAYS,
  MIN_TAU_DAYS,
  siteCode,
  toGeocentric,
} from '../../solver/internal.js'
import type { Catalogue, Transaction } from './catalogue.js'
import { epicentreOf, recordOf, toSiteEvent, type EpicentreColumns } from './event-records.js'
import { Prisma } from './generated/client.js'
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

type Shape = Pick<Event, 'kind' | 'epoch' | 'end' | 'tauDays' | 'degree'> & EpicentreColumns
export type EventChanges = Changes<Shape & Pick<Event, 'cause' | 'state' | 'kept'>>

/** Lists leave out what an adjustment once found and the current one does not. */
const LISTED = { lapsed: false }

/** By id. */
export async function pageOfEvents(
  { db }: Catalogue,
  filter: { site?: string | null; state?: EventState | null },
  { first, after }: PageRequest<number>,
): Promise<Page<Event>> {
  const where = {
    ...LISTED,
    siteCode: filter.site ? siteCode(filter.site) : undefined,
    state: filter.state ?? undefined,
  }
  const rows = await db.event.findMany({
    where: { ...where, id: { gt: after } },
    orderBy: { id: 'asc' },
    take: first + 1,
  })
  return { rows, count: () => db.event.count({ where }) }
}

export const eventWithId = ({ db }: Catalogue, id: number): Promise<Event | null> =>
  db.event.findUnique({ where: { id } })

/** For each code its events by epoch, with those for many sites that cover it. */
export async function eventsOfSites({ db }: Catalogue, codes: readonly string[]): Promise<Event[][]> {
  const events = await db.event.findMany({
    where: { ...LISTED, siteCode: { in: [...codes, ALL_SITES] } },
    orderBy: [{ epoch: { sort: 'asc', nulls: 'first' } }, { id: 'asc' }],
  })
  const shared = events.filter((event) => event.siteCode === ALL_SITES)
  const sites = shared.length > 0 ? await db.site.findMany({ where: { code: { in: [...codes] } } }) : []
  const bySite = groupBy(events, (event) => event.siteCode)
  for (const site of sites) {
    const position = toGeocentric(site)
    const covering = new Set(shared.filter((event) => covers(toSiteEvent(recordOf(event)), site.code, position)))
    bySite.set(
      site.code,
      events.filter((event) => event.siteCode === site.code || covering.has(event)),
    )
  }
  return codes.map((code) => bySite.get(code) ?? [])
}

/** Of these sites, by id. */
export const eventsInState = (
  { db }: Catalogue,
  state: EventState,
  codes: string[],
  kind?: EventKind,
): Promise<Event[]> =>
  db.event.findMany({ where: { ...LISTED, state, kind, siteCode: { in: codes } }, orderBy: { id: 'asc' } })

/** To declare what was proposed or dismissed is to accept that one. */
export function createEvent(catalogue: Catalogue, site: string, given: EventChanges, source = 'user'): Promise<Event> {
  return catalogue.write(async (tx) => {
    const code = siteCode(site) === ALL_SITES ? ALL_SITES : (await existingSite(tx, site)).code
    const shape = shapeOf(given)
    checkShape(code, shape)
    const state = given.state ?? 'ACCEPTED'
    const twin = await twinOf(tx, code, shape)
    if (!twin) return tx.event.create({ data: { ...shape, siteCode: code, cause: given.cause, state, source } })
    if (state !== 'ACCEPTED' || twin.state === 'ACCEPTED') throw refuseTwin(twin)
    return tx.event.update({
      where: { id: twin.id },
      data: { state, cause: given.cause ?? undefined, setUpOnly: false },
    })
  })
}

export const updateEvent = (catalogue: Catalogue, id: number, changes: EventChanges): Promise<Event> =>
  catalogue.write((tx) => updateIn(tx, id, changes))

export type Decision = Pick<EventChanges, 'state' | 'kept'> & { id: number }

/** All of them or none. */
export function decideEvents(catalogue: Catalogue, decisions: readonly Decision[]): Promise<Event[]> {
  return catalogue.write(async (tx) => {
    const decided: Event[] = []
    for (const { id, ...changes } of decisions) decided.push(await updateIn(tx, id, changes))
    return decided
  })
}

/** What an adjustment saw at one date, and what the user made of it, says nothing of another. */
const UNEXAMINED = { evidence: Prisma.DbNull, velocityEffect: [], automatic: false, kept: false }

async function updateIn(tx: Transaction, id: number, changes: EventChanges): Promise<Event> {
  const old = found(await tx.event.findUnique({ where: { id } }), `event ${id}`)
  const kind = changes.kind ?? old.kind
  // A new kind sheds what only the old one had.
  const shed = Object.fromEntries(DETAILS.filter((key) => !HAS[key].includes(kind)).map((key) => [key, null]))
  const shape = shapeOf({ ...old, ...shed, ...changes, kind })
  const isReshaped = !isDeepStrictEqual(shape, shapeOf(old))
  // Only a new shape can be refused, so that a decision can always be changed.
  if (isReshaped) checkShape(old.siteCode, shape)
  const twin = isReshaped ? await twinOf(tx, old.siteCode, shape) : null
  if (twin) throw refuseTwin(twin)

  const isEdited = isReshaped || (changes.cause !== undefined && changes.cause !== old.cause)
  const data = {
    cause: changes.cause,
    state: changes.state ?? undefined,
    kept: changes.kept ?? undefined,
    lapsed: false,
    setUpOnly: false,
    // An edit makes it the user's own, which later adjustments neither move nor withdraw.
    origin: isEdited && old.origin === 'detected' ? 'declared' : undefined,
  }
  return tx.event.update({ where: { id }, data: isReshaped ? { ...data, ...shape, ...UNEXAMINED } : data })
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

function shapeOf(given: EventChanges): Shape {
  const { kind, epoch = null, end = null, tauDays = null, degree = null } = given
  const { latitude = null, longitude = null, radiusKm = null } = given
  return { kind: kind ?? 'STEP', epoch, end, tauDays, degree, latitude, longitude, radiusKm }
}

function checkShape(code: string, shape: Shape): void {
  const { kind, epoch, end, tauDays, degree } = shape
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
  if (tauDays !== null && !(tauDays >= MIN_TAU_DAYS && tauDays <= MAX_TAU_DAYS)) {
    const cause = tauDays > 0 ? `tauDays is ${tauDays}` : 'tauDays is not positive'
    throw refuse(cause, `Give the relaxation time in days, from ${MIN_TAU_DAYS} to ${MAX_TAU_DAYS}`)
  }
  if (degree !== null && (degree < 1 || degree > HIGHEST_DEGREE))
    throw refuse(`The degree is ${degree}`, `Give 1 to ${HIGHEST_DEGREE}`)
  const epicentre = epicentreOf(shape)
  const fault = epicentre && epicentreFault(code, epicentre)
  if (fault) throw refuse(fault.cause, fault.remedy)
}

/** An accepted one if there is any. */
async function twinOf(tx: Transaction, code: string, shape: Shape): Promise<Event | undefined> {
  const twins = await tx.event.findMany({ where: { ...LISTED, ...shape, siteCode: code }, orderBy: { id: 'asc' } })
  return twins.find(({ state }) => state === 'ACCEPTED') ?? twins[0]
}

const refuseTwin = ({ id, siteCode: code, state }: Event): Error =>
  refuse(
    `${code} has this event already (${state.toLowerCase()}, id ${id})`,
    state === 'ACCEPTED' ? 'Edit that one, or give another date' : 'Accept that one, or give another date',
  )
