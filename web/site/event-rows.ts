/** A site's events as they are stored today, each with what the adjustment on the page made of it. */
import type { Shape } from './event-words'
import type { Estimate, Site, SiteEvent } from './site-data'

export interface EventRow {
  /** By which table and plot know it. */
  number: number
  shape: Shape
  cause: string | null
  /** Undefined where only the adjustment has it, because it has been changed since. */
  stored: SiteEvent | undefined
  estimated: Estimate['events'][number] | undefined
  automatic: Estimate['automaticEvents'][number] | undefined
  dropped: Estimate['droppedEvents'][number] | undefined
}

const keyOf = ({ kind, epoch, end, tauDays, degree = null }: Shape): string =>
  JSON.stringify([kind, epoch, end, tauDays, degree])

const startOf = ({ epoch }: Shape): number => (epoch === null ? -Infinity : Date.parse(epoch))

/** By epoch. */
export function eventRowsOf({ events, estimate }: Site): EventRow[] {
  const stored = new Set(events.map(keyOf))
  const modelled = [...(estimate?.events ?? []), ...(estimate?.automaticEvents ?? [])]
  const gone = new Map(modelled.filter((event) => !stored.has(keyOf(event))).map((event) => [keyOf(event), event]))
  return [
    ...events.map((event) => ({ shape: event, stored: event })),
    ...[...gone.values()].map((event) => ({ shape: event, stored: undefined })),
  ]
    .sort((a, b) => Math.sign(startOf(a.shape) - startOf(b.shape)) || 0)
    .map((row, i) => {
      const isSame = (other: Shape): boolean => keyOf(other) === keyOf(row.shape)
      return {
        ...row,
        number: i + 1,
        cause: row.shape.cause,
        estimated: estimate?.events.find(isSame),
        automatic: estimate?.automaticEvents.find(isSame),
        dropped: estimate?.droppedEvents.find(isSame),
      }
    })
}
