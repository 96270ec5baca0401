import type { Draft } from '../site/event-form'
import type { Item } from './review-data'

const DAY_MS = 86_400_000
/** Snow and failing antennas seldom last longer. */
const LONGEST_MS = 550 * DAY_MS
const USUAL_MS = 30 * DAY_MS

/**
 * The stretch that a step may begin or end: up to the nearest step of its site that goes the other way, or else the month
 * after it. The user sees the dates before they are saved.
 */
export function stretchAt(item: Item, all: readonly Item[]): Draft {
  const time = Date.parse(item.epoch!)
  const away = (other: Item): number => Math.abs(Date.parse(other.epoch!) - time)
  const [back] = all
    .filter((other) => other.siteCode === item.siteCode && other.kind === 'STEP' && opposes(item, other))
    .filter((other) => away(other) > 0 && away(other) <= LONGEST_MS)
    .sort((a, b) => away(a) - away(b))
  const other = back ? Date.parse(back.epoch!) : time + USUAL_MS
  const iso = (epoch: number): string => new Date(epoch).toISOString().replace('.000', '')
  return { kind: 'EXCLUDE', epoch: iso(Math.min(time, other)), end: iso(Math.max(time, other)) }
}

function opposes({ evidence: one }: Item, { evidence: other }: Item): boolean {
  if (!one || !other) return false
  const { amplitude: a, amplitudeSigma: sigma } = one
  const product = (axis: keyof typeof a): number => (a[axis] * other.amplitude[axis]) / sigma[axis] ** 2
  return product('east') + product('north') + product('up') < 0
}
