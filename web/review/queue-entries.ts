/** The rows of the queue: which events pass the filters, in what order, and which share a cause. */
import { KINDS } from '../site/event-words'
import { count, day } from '../ui/format'
import { choiceIn, numbersIn } from '../ui/url-state'
import { isDoubtful, type Item, type Queue } from './review-data'

export const STATES = { PROPOSED: 'Waiting', ACCEPTED: 'Accepted', DISMISSED: 'Dismissed' }
export const ORDERS = {
  VELOCITY_EFFECT: 'By effect on the velocity',
  SIGNIFICANCE: 'By significance',
  SITE: 'By site and day',
}
export const SORTS = {
  all: 'All sorts',
  automatic: 'Automatic events',
  jump: 'Detected jumps',
  logged: 'Logged changes',
  doubtful: 'Doubtful steps',
}

export interface Filters {
  state: keyof typeof STATES
  order: keyof typeof ORDERS
  sort: keyof typeof SORTS
  /** Codes or their beginnings, as typed. */
  sites: string
  /** In mm/yr. */
  leastEffect: number
  /** The epoch of a common step whose sites are listed one by one. */
  common: string | null
}

const keysOf = <Key extends string>(options: Record<Key, string>): Key[] => Object.keys(options) as Key[]

export const filtersIn = (params: URLSearchParams): Filters => ({
  state: choiceIn(params, 'state', keysOf(STATES)),
  order: choiceIn(params, 'order', keysOf(ORDERS)),
  sort: choiceIn(params, 'sort', keysOf(SORTS)),
  sites: params.get('sites') ?? '',
  leastEffect: numbersIn(params, 'effect')?.[0] ?? 0,
  common: params.get('common'),
})

/** One event, or the steps of many sites that have one cause. */
export interface Entry {
  /** The foremost first. */
  items: [Item, ...Item[]]
  commonCause?: string
}

function sortOf(item: Item): Filters['sort'] {
  if (item.automatic) return 'automatic'
  if (isDoubtful(item)) return 'doubtful'
  return item.evidence ? 'jump' : 'logged'
}

export const significanceOf = ({ evidence, estimated, automatic }: Item): number | null =>
  (automatic ? evidence : (estimated ?? evidence))?.significance ?? null

/** In mm/yr. As in the server's order, the vertical counts a third, because it is that much less certain. */
export const effectSizeOf = ({ velocityEffect: effect }: Item): number =>
  effect ? Math.hypot(effect.east, effect.north, effect.up / 3) : 0

const COMPARISONS: Record<Filters['order'], (a: Item, b: Item) => number> = {
  VELOCITY_EFFECT: (a, b) => effectSizeOf(b) - effectSizeOf(a),
  SIGNIFICANCE: (a, b) => (significanceOf(b) ?? 0) - (significanceOf(a) ?? 0),
  SITE: (a, b) => a.siteCode.localeCompare(b.siteCode) || (a.epoch ?? '').localeCompare(b.epoch ?? ''),
}

/** Doubtful steps are accepted, and wait for a decision all the same. */
export const itemsOf = ({ reviewQueue, insignificantEvents }: Queue, state: Filters['state']): Item[] =>
  state === 'PROPOSED' ? [...reviewQueue.nodes, ...insignificantEvents] : reviewQueue.nodes

export const codesIn = ({ sites }: Filters): string[] =>
  sites
    .toUpperCase()
    .split(/[\s,;]+/)
    .filter(Boolean)

export function entriesOf(items: Item[], filters: Filters, commonSteps: { epoch: string; cause: string }[]): Entry[] {
  const codes = codesIn(filters)
  const passing = items
    .filter((item) => filters.sort === 'all' || sortOf(item) === filters.sort)
    .filter((item) => codes.length === 0 || codes.some((code) => item.siteCode.startsWith(code)))
    .filter((item) => effectSizeOf(item) >= filters.leastEffect)
    .filter((item) => filters.common === null || item.evidence?.commonStep === filters.common)
    .sort(COMPARISONS[filters.order])

  const entries = new Map<string, Entry>()
  for (const item of passing) {
    const common =
      filters.common === null ? commonSteps.find(({ epoch }) => epoch === item.evidence?.commonStep) : undefined
    const key = common?.epoch ?? item.id
    const entry = entries.get(key)
    if (entry) entry.items.push(item)
    else entries.set(key, { items: [item], commonCause: common?.cause })
  }
  return [...entries.values()]
}

export const sitesOf = ({ items }: Entry): string =>
  items.length > 1 ? count(items.length, 'site') : items[0].siteCode

export const nameOf = (entry: Entry): string =>
  `${sitesOf(entry)} of ${day(entry.items[0].epoch ?? entry.items[0].end)}`

export function reasonOf({ items: [item, ...others], commonCause }: Entry): string {
  const kind = KINDS[item.kind].name
  const cause = others.length > 0 ? commonCause : item.cause
  const lead = item.automatic ? `Automatic ${kind.toLowerCase()}` : isDoubtful(item) ? 'Doubtful step' : kind
  return cause ? `${lead}: ${cause}` : lead
}
