/** How the inputs and settings of two adjustments differ, or those of one from today's. */
import { isDeepStrictEqual } from 'node:util'
import { ALL_SITES, countOf, dateOf, listOf } from '../../solver/internal.js'
import type { Catalogue } from './catalogue.js'
import { identityOf, type EventRecord } from './event-records.js'
import { gatherInputs, inputsOf, setupOf, type Inputs, type SolutionRecord } from './provenance.js'
import { storable, type Adjustment } from './rows.js'
import { settingDifferences } from './setting-differences.js'
import { defaultSetup, setupNamed, withFrame, type Setup } from './settings.js'

export interface Change {
  kind:
    | 'SOLUTIONS_ADDED'
    | 'SOLUTIONS_REMOVED'
    | 'SOLUTIONS_CHANGED'
    | 'EVENTS_ADDED'
    | 'EVENTS_REMOVED'
    | 'PROPOSALS_CHANGED'
    | 'SETTINGS_CHANGED'
    | 'OVERRIDES_CHANGED'
    | 'OCCUPATIONS_CHANGED'
  count: number
  description: string
  /** The paths of the settings that differ. */
  settingKeys?: string[]
}

/** An edited event shows as one removed and one added. An edit that the model cannot see, as of its cause, is none. */
export function changesBetween(before: Inputs & Setup, after: Inputs & Setup): Change[] {
  const missingFrom = <Item>(others: Item[], items: Item[], keyOf: (item: Item) => string | number): Item[] => {
    const keys = new Set(others.map(keyOf))
    return items.filter((item) => !keys.has(keyOf(item)))
  }
  const idOf = ({ id }: SolutionRecord): number => id
  const nameOf = ({ name }: SolutionRecord): string => name
  const old = new Set(before.solutions.map(idOf))
  const kept = new Set(after.solutions.map(idOf))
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
  const overrideOf = ({ site, epoch, verdict, solutionId }: Inputs['overrides'][number]): string =>
    `${site} ${epoch} ${verdict} ${solutionId}`
  const overridden = [
    ...missingFrom(before.overrides, after.overrides, overrideOf),
    ...missingFrom(after.overrides, before.overrides, overrideOf),
  ]
  const [was, is] = [before, after].map(({ values, referenceId, reference }): Record<string, unknown> => {
    const details = [reference?.frame, reference?.companions.map(({ sha256 }) => sha256)]
    return storable({ ...values, reference: [referenceId, details] })
  })
  const differing = settingDifferences(was, is).map(({ key }) => key)
  const settings = [...new Set(differing.map((key) => key.split('.')[0]!))]
  const settingKeys = differing.map((key) => (key === 'reference' ? 'datum.reference' : key))

  const all: [Change['kind'], string[], string, string][] = [
    ['SOLUTIONS_ADDED', missingFrom(before.solutions, after.solutions, idOf).map(nameOf), 'solution', 'added'],
    [
      'SOLUTIONS_REMOVED',
      missingFrom(after.solutions, before.solutions, idOf).map(nameOf),
      'solution',
      'excluded, withdrawn or superseded',
    ],
    ['SOLUTIONS_CHANGED', changed.map(nameOf), 'solution', 'with other options'],
    ['EVENTS_ADDED', missingFrom(before.events, after.events, identityOf).map(eventName), 'event', 'added'],
    ['EVENTS_REMOVED', missingFrom(after.events, before.events, identityOf).map(eventName), 'event', 'removed'],
    ['PROPOSALS_CHANGED', changedProposals(before, after).map(eventName), 'event', 'dismissed or proposed'],
    ['SETTINGS_CHANGED', settings, 'setting', 'changed'],
    [
      'OVERRIDES_CHANGED',
      [...new Set(overridden.map(({ site, epoch }) => `${site} ${epoch.slice(0, 10)}`))],
      'point',
      'kept or rejected by hand',
    ],
    ['OCCUPATIONS_CHANGED', changedOccupations(before, after), 'occupation', 'corrected or judged by hand'],
  ]
  return all
    .filter(([, names]) => names.length > 0)
    .map(([kind, names, noun, what]) => ({
      kind,
      count: names.length,
      description: `${countOf(names.length, noun)} ${what}: ${listOf(names, 3)}`,
      settingKeys: kind === 'SETTINGS_CHANGED' ? settingKeys : undefined,
    }))
}

function sitesOf({ siteCode, epicentre }: EventRecord): string {
  if (epicentre) return `sites within ${epicentre.radiusKm} km:`
  return siteCode === ALL_SITES ? 'all sites:' : siteCode
}

function eventName(event: EventRecord): string {
  const { kind, epoch, end } = event
  if (kind !== 'EXCLUDE') return `${sitesOf(event)} ${kind.toLowerCase()} ${dateOf(epoch!)}`
  const from = epoch === null ? '' : ` from ${dateOf(epoch)}`
  const until = end === null ? '' : ` until ${dateOf(end)}`
  return `${sitesOf(event)} exclusion${from + until || ' of all data'}`
}

function changedOccupations({ occupations: before = [] }: Inputs, { occupations: after = [] }: Inputs): string[] {
  const notIn = (others: typeof before) => (one: (typeof before)[number]) =>
    !others.some((other) => isDeepStrictEqual(one, other))
  const changed = [...before.filter(notIn(after)), ...after.filter(notIn(before))]
  return [...new Set(changed.map(({ site, epoch }) => `${site} ${epoch.slice(0, 10)}`))]
}

/** They guide the search for automatic events, and cannot change the numbers without it. Accepted ones are told as such. */
function changedProposals(before: Inputs & Setup, after: Inputs & Setup): EventRecord[] {
  if (!before.values.autoEvents || !after.values.autoEvents) return []
  const statesOf = ({ proposals = [], dismissed = [] }: Inputs) =>
    new Map<string, { event: EventRecord; state: string }>([
      ...proposals.map((event) => [identityOf(event), { event, state: 'proposed' }] as const),
      ...dismissed.map((event) => [identityOf(event), { event, state: 'dismissed' }] as const),
    ])
  const was = statesOf(before)
  const is = statesOf(after)
  const accepted = new Set([...before.events, ...after.events].map(identityOf))
  return [...new Map([...was, ...is])]
    .filter(([key]) => !accepted.has(key) && was.get(key)?.state !== is.get(key)?.state)
    .map(([, { event }]) => event)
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
