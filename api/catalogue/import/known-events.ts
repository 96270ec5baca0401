/** The stored events that those of a file may repeat, indexed so that finding one costs the same however many there are. */
import { NearbySteps, sameChange, type Origin } from '../../../solver/internal.js'
import { identityOf, recordOf, type EventRecord } from '../event-records.js'
import type { Event } from '../rows.js'
import type { Arrival } from './types.js'

/** Two monuments of one site can each have the event, so the point is part of what was imported. */
export const importKey = (event: Omit<EventRecord, 'id'>): string => `${identityOf(event)}${event.pointCode ?? ''}`

/** Of a step: as it is now, and as it was before a user moved it. */
function epochsOf({ epoch, importedAs }: Event): number[] {
  const imported = /^\[.*?,"STEP",(-?\d+)/.exec(importedAs ?? '')?.[1]
  return [...new Set([epoch!.getTime(), Number(imported ?? epoch)])]
}

const oldestOf = (rows: readonly (Event | undefined)[]): Event | undefined =>
  rows.reduce((oldest, row) => (row && (!oldest || row.id < oldest.id) ? row : oldest), undefined)

/** For events of one origin. Of several stored events that match, the oldest counts. */
export class KnownEvents {
  /** Both by site and key, since a user may have moved an event to another site than its key names. */
  private readonly byImportKey = new Map<string, Event>()
  private readonly byIdentity = new Map<string, Event>()
  private readonly steps = new NearbySteps<{ row: Event; epoch: number }>()

  constructor(private readonly origin: Origin) {}

  add(row: Event): void {
    const enter = (index: Map<string, Event>, key: string): void => {
      const own = `${row.siteCode} ${key}`
      index.set(own, oldestOf([index.get(own), row])!)
    }
    const record = recordOf(row)
    if (row.importedAs !== null) enter(this.byImportKey, row.importedAs)
    enter(this.byImportKey, importKey(record))
    enter(this.byIdentity, identityOf(record))
    // Two steps that the user declared are always two.
    if (row.kind !== 'STEP' || (row.origin === 'declared' && this.origin === 'declared')) return
    for (const epoch of epochsOf(row)) this.steps.add(row.siteCode, { epoch }, { row, epoch })
  }

  /** The same event, as it is now or as it was imported. */
  exactly(event: Arrival): Event | undefined {
    const identity = `${event.siteCode} ${identityOf(event)}`
    if (event.pointCode === null) return oldestOf([this.byImportKey.get(identity), this.byIdentity.get(identity)])
    return oldestOf([this.byImportKey.get(identity), this.byImportKey.get(`${event.siteCode} ${importKey(event)}`)])
  }

  /** The same step in other words. */
  inOtherWords(event: Arrival, isOpen: (row: Event) => boolean = () => true): Event | undefined {
    if (event.kind !== 'STEP') return undefined
    const { pointCode, notBefore } = event
    const told = {
      kind: 'step',
      epoch: event.epoch!,
      pointCode: pointCode ?? undefined,
      notBefore,
      origin: this.origin,
    } as const
    const isSame = ({ row, epoch }: { row: Event; epoch: number }): boolean =>
      isOpen(row) &&
      sameChange(told, { kind: 'step', epoch, pointCode: row.pointCode ?? undefined, origin: row.origin as Origin })
    const matches = this.steps.around(event.siteCode, told).filter(isSame)
    return oldestOf(matches.map(({ row }) => row))
  }
}
