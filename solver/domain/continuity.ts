/** Tells a station, which is observed without a break, from a mark that campaigns visit. */
import { DAY_MS, type Epoch } from '../geodesy/time.js'
import { groupBy } from '../support/group-by.js'

/** No field season lasts longer. */
export const LONGEST_CAMPAIGN_DAYS = 180
/** Monthly solutions still follow each other without a break. */
export const BREAK_MS = 35 * DAY_MS
/** The share of a permanent solution's sites that are known as stations. */
export const MOSTLY_STATIONS = 0.85

/** Splits epochs, in order of time, wherever two are this far apart. */
export function runsOf(epochs: readonly Epoch[], gapMs: number): Epoch[][] {
  const runs: Epoch[][] = []
  let last = -Infinity
  for (const epoch of epochs.toSorted((a, b) => a - b)) {
    if (epoch - last >= gapMs) runs.push([])
    runs.at(-1)!.push(epoch)
    last = epoch
  }
  return runs
}

export const outlastsCampaigns = (run: readonly Epoch[]): boolean =>
  run.at(-1)! - run[0]! > LONGEST_CAMPAIGN_DAYS * DAY_MS

/** Whether these epochs go on without a break for longer than a campaign can. */
export const isContinuous = (epochs: readonly Epoch[]): boolean => runsOf(epochs, BREAK_MS).some(outlastsCampaigns)

export function continuousSites(observed: Iterable<{ site: string; epoch: Epoch }>): Set<string> {
  const continuous = new Set<string>()
  for (const [code, own] of groupBy(observed, ({ site }) => site))
    if (isContinuous(own.map(({ epoch }) => epoch))) continuous.add(code)
  return continuous
}
