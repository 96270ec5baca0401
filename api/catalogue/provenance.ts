/** What an adjustment takes from the catalogue, and how two such selections differ. */
import { isDeepStrictEqual } from 'node:util'
import { dateOf, isoOf } from '../../solver/geodesy/time.js'
import type { InputKind } from '../../solver/settings.js'
import { countOf, listOf } from '../../solver/wording.js'
import type { Catalogue, Transaction } from './catalogue.js'
import { identityOf, recordOf, type EventRecord } from './event-records.js'
import { storable, type Adjustment } from './rows.js'
import { defaultSetup, setupNamed, withFrame, type Setup } from './settings.js'
import { IN_USE } from './solutions.js'
import type { Vector3 } from '../../solver/index.js'
import { referenceRecord, type ReferenceRecord } from './references.js'

export interface SolutionRecord {
  id: number
  name: string
  sha256: string
  /** Of its epochs. */
  span: { first: number; last: number }
  kind: InputKind
  helmert: string | null
  removeConstraints: boolean
  rename: Record<string, string>
  /** Of its campaign or series, whose solutions share a variance component. */
  dataset: string
  frame?: string
  positions?: Record<string, Vector3>
}

export interface Inputs {
  solutions: SolutionRecord[]
  events: EventRecord[]
  overrides: Setup['values']['overrides']
  reference?: ReferenceRecord
}

export const setupOf = ({ settings, referenceId }: Adjustment): Setup => ({
  values: settings as Setup['values'],
  referenceId,
})

/** The solutions in use that hold a selected site, and the accepted events of those sites. */
export async function gatherInputs(tx: Transaction, { values, referenceId }: Setup): Promise<Inputs> {
  const { sites, excludeSites } = values
  const rows = await tx.solution.findMany({
    where: { ...IN_USE, siteCodes: sites && { hasSome: sites } },
    select: {
      id: true,
      name: true,
      fileSha256: true,
      firstEpoch: true,
      lastEpoch: true,
      helmert: true,
      removeConstraints: true,
      rename: true,
      frame: true,
      positions: true,
      dataset: { select: { kind: true, name: true } },
    },
    orderBy: { id: 'asc' },
  })
  const seen = await tx.$queryRaw<{ code: string }[]>`
    SELECT code FROM "Site"
    WHERE code IN (SELECT "siteCode" FROM "Event" UNION SELECT "siteCode" FROM "Override")
      AND EXISTS (SELECT FROM "Solution" WHERE included AND "supersededById" IS NULL AND "siteCodes" @> ARRAY[code])`
  const codes = seen
    .map(({ code }) => code)
    .filter((code) => (sites?.includes(code) ?? true) && !excludeSites.includes(code))
  const events = await tx.event.findMany({
    where: { state: 'ACCEPTED', siteCode: { in: codes } },
    orderBy: { id: 'asc' },
  })
  const overrides = await tx.override.findMany({
    where: { siteCode: { in: codes } },
    orderBy: [{ siteCode: 'asc' }, { epoch: 'asc' }],
  })
  return {
    solutions: rows.map(({ fileSha256, dataset, rename, frame, positions, firstEpoch, lastEpoch, ...row }) => ({
      ...row,
      ...(frame !== null && { frame }),
      ...(positions !== null && { positions: positions as Record<string, Vector3> }),
      sha256: fileSha256,
      span: { first: firstEpoch.getTime(), last: lastEpoch.getTime() },
      dataset: dataset.name,
      kind: dataset.kind === 'PERMANENT' ? 'permanent' : 'campaign',
      rename: rename as Record<string, string>,
    })),
    events: events.map(recordOf),
    overrides: overrides.map(({ siteCode, epoch, verdict }) => ({
      site: siteCode,
      epoch: isoOf(epoch.getTime()),
      verdict: verdict === 'KEEP' ? 'keep' : 'reject',
    })),
    ...(referenceId !== null && { reference: await referenceRecord(tx, referenceId) }),
  }
}

/** Null until the adjustment has started. */
export async function inputsOf({ db }: Catalogue, adjustmentId: number): Promise<Inputs | null> {
  const provenance = await db.provenance.findUnique({ where: { adjustmentId } })
  return provenance && (provenance.inputs as unknown as Inputs)
}

export const CHANGE_KINDS = [
  'SOLUTIONS_ADDED',
  'SOLUTIONS_REMOVED',
  'SOLUTIONS_CHANGED',
  'EVENTS_ADDED',
  'EVENTS_REMOVED',
  'SETTINGS_CHANGED',
  'OVERRIDES_CHANGED',
] as const

export interface Change {
  kind: (typeof CHANGE_KINDS)[number]
  count: number
  description: string
}

/** An edited event shows as one removed and one added. An edit that the model cannot see, as of its cause, is none. */
export function changesBetween(before: Inputs & Setup, after: Inputs & Setup): Change[] {
  const missingFrom = <Item>(others: Item[], items: Item[], keyOf: (item: Item) => string | number): Item[] => {
    const keys = new Set(others.map(keyOf))
    return items.filter((item) => !keys.has(keyOf(item)))
  }
  const idOf = ({ id }: SolutionRecord): number => id
  const nameOf = ({ name }: SolutionRecord): string => name
  const eventName = ({ siteCode, kind, epoch }: EventRecord): string =>
    `${siteCode} ${kind.toLowerCase()}${epoch === null ? '' : ` ${dateOf(epoch)}`}`
  const [old, kept] = [new Set(before.solutions.map(idOf)), new Set(after.solutions.map(idOf))]
  // A campaign's new name changes nothing, but other companions in it do.
  const [grouped, regrouped] = [before, after].map(({ solutions }) => {
    const common = solutions.filter(({ id }) => old.has(id) && kept.has(id))
    const leaders = new Map(common.toReversed().map(({ kind, dataset, id }) => [`${kind} ${dataset}`, id]))
    return new Map(
      common.map((solution) => [
        solution.id,
        { ...solution, dataset: leaders.get(`${solution.kind} ${solution.dataset}`) },
      ]),
    )
  })
  const changed = after.solutions.filter(({ id }) => !isDeepStrictEqual(grouped!.get(id), regrouped!.get(id)))
  const overrideOf = ({ site, epoch, verdict }: Inputs['overrides'][number]): string => `${site} ${epoch} ${verdict}`
  const overridden = [
    ...missingFrom(before.overrides, after.overrides, overrideOf),
    ...missingFrom(after.overrides, before.overrides, overrideOf),
  ]
  const [was, is] = [before, after].map(({ values, referenceId, reference }): Record<string, unknown> => {
    const details = [reference?.frame, reference?.companions.map(({ sha256 }) => sha256)]
    return storable({ ...values, reference: [referenceId, details] })
  })
  const settings = Object.keys({ ...was, ...is }).filter((key) => !isDeepStrictEqual(was![key], is![key]))

  const all: [Change['kind'], string[], string, string][] = [
    ['SOLUTIONS_ADDED', missingFrom(before.solutions, after.solutions, idOf).map(nameOf), 'solution', 'added'],
    [
      'SOLUTIONS_REMOVED',
      missingFrom(after.solutions, before.solutions, idOf).map(nameOf),
      'solution',
      'excluded or superseded',
    ],
    ['SOLUTIONS_CHANGED', changed.map(nameOf), 'solution', 'with other options'],
    ['EVENTS_ADDED', missingFrom(before.events, after.events, identityOf).map(eventName), 'event', 'added'],
    ['EVENTS_REMOVED', missingFrom(after.events, before.events, identityOf).map(eventName), 'event', 'removed'],
    ['SETTINGS_CHANGED', settings, 'setting', 'changed'],
    [
      'OVERRIDES_CHANGED',
      [...new Set(overridden.map(({ site, epoch }) => `${site} ${epoch.slice(0, 10)}`))],
      'point',
      'kept or rejected by hand',
    ],
  ]
  return all
    .filter(([, names]) => names.length > 0)
    .map(([kind, names, noun, what]) => ({
      kind,
      count: names.length,
      description: `${countOf(names.length, noun)} ${what}: ${listOf(names, 3)}`,
    }))
}

/** What the same request would take today that this adjustment did not. */
export async function changesSince(catalogue: Catalogue, adjustment: Adjustment): Promise<Change[]> {
  const inputs = await inputsOf(catalogue, adjustment.id)
  if (!inputs) return []
  const own = setupOf(adjustment)
  return catalogue.snapshot(async (tx) => {
    const { fromDefault, settingsName } = adjustment
    const saved = fromDefault
      ? await defaultSetup(tx)
      : settingsName === null
        ? null
        : await setupNamed(tx, settingsName)
    // Inputs are gathered under its own settings, so that a change of `sites` is not also told as changes of data.
    return changesBetween(
      { ...inputs, ...own },
      { ...(await gatherInputs(tx, own)), ...(await withFrame(tx, saved ?? own)) },
    )
  })
}
