import { DAY_MS, type Epoch } from '../geodesy/time.js'
import { addTo } from '../support/group-by.js'

/** Accounts of one change differ by this much: one has the day, one the hour, and one the first whole day after. */
export const SAME_CHANGE_MS = 2 * DAY_MS

const PERIOD_MS = 16 * DAY_MS

/** When a step happened: at `epoch`, or at some time from `notBefore` until then. */
interface Dated {
  epoch: Epoch
  notBefore?: Epoch
}

/** Finds the few steps of a site that could be one with a given step, without a look at all the others. */
export class NearbySteps<Item> {
  private readonly byPeriod = new Map<string, Item[]>()

  add(site: string, step: Dated, item: Item): void {
    for (const key of periodsOf(site, step, 0)) addTo(this.byPeriod, key, item)
  }

  /** All that lie within `SAME_CHANGE_MS` of the step, and some more. One may be there several times. */
  around(site: string, step: Dated): Item[] {
    return periodsOf(site, step, SAME_CHANGE_MS).flatMap((key) => this.byPeriod.get(key) ?? [])
  }
}

function periodsOf(site: string, { epoch, notBefore = epoch }: Dated, marginMs: number): string[] {
  const first = Math.floor((notBefore - marginMs) / PERIOD_MS)
  const last = Math.floor((epoch + marginMs) / PERIOD_MS)
  // An open start has no period.
  const length = Number.isFinite(last - first) ? last - first + 1 : 0
  return Array.from({ length }, (_, i) => `${first + i} ${site}`)
}
