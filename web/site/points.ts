/** Single points of a site's series, and the user's word on them. */
import { graphql } from '../client/graphql'
import { request } from '../client/request'
import type { Estimate } from './site-data'

const OVERRIDE = graphql(`
  mutation Override($site: String!, $epoch: DateTime!, $solution: ID, $verdict: Verdict) {
    overrideOutlier(site: $site, epoch: $epoch, solution: $solution, verdict: $verdict) {
      epoch
    }
  }
`)

const DAY_MS = 86_400_000

/** Without a solution, all points within half a day of the epoch. */
export interface PointName {
  epoch: string
  solutionId: string | null
}

export interface Point extends PointName {
  solutionId: string
  fromCampaign: boolean
  rejected: boolean
}

export type Word = Estimate['overrideOutcomes'][number]
export type Verdict = Word['override']['verdict']

/** As the server writes an epoch. */
export const isoOfTime = (seconds: number): string =>
  new Date(Math.round(1000 * seconds)).toISOString().replace('.000', '')

/** A null verdict takes the word back. */
export const giveVerdict = (
  site: string,
  { epoch, solutionId }: PointName,
  verdict: Verdict | null,
): Promise<unknown> => request(OVERRIDE, { site, epoch, solution: solutionId, verdict })

export const pointsOf = ({ override, solutionId }: Word): PointName => ({ epoch: override.epoch, solutionId })

export function isAbout({ override, solutionId }: Word, point: PointName): boolean {
  const later = Date.parse(point.epoch) - Date.parse(override.epoch)
  if (solutionId === null) return later >= -DAY_MS / 2 && later < DAY_MS / 2
  return solutionId === point.solutionId && later === 0
}

export function describeWord({ override, outcome }: Word): string {
  const isKept = override.verdict === 'KEEP'
  return {
    APPLIED: isKept ? 'kept' : 'rejected',
    PENDING: `to be ${isKept ? 'kept' : 'rejected'} by the next adjustment`,
    DECLINED: 'not rejected: the site cannot do without it. Exclude it instead',
    NO_POINT: 'without effect: this adjustment has no such point',
  }[outcome]
}

/** Parts the data before a row from that row: its midnight, or its very time if an earlier point has the same day. */
export function epochBefore(times: readonly number[], row: number): string {
  const time = times[row]!
  const midnight = Math.floor((1000 * time) / DAY_MS) * (DAY_MS / 1000)
  const previous = times.findLast((other) => other < time) ?? -Infinity
  return isoOfTime(previous < midnight ? midnight : Math.floor(time))
}

/** An exclusion that holds just the points between two times. Null where there are none. */
export function stretchOver(
  times: readonly number[],
  [from, to]: [number, number],
): { epoch: string; end: string } | null {
  const first = times.findIndex((time) => time >= from)
  const last = times.findLastIndex((time) => time <= to)
  if (first < 0 || last < first) return null
  const nextMidnight = (Math.floor((1000 * times[last]!) / DAY_MS) + 1) * (DAY_MS / 1000)
  const next = times[last + 1] ?? Infinity
  return { epoch: epochBefore(times, first), end: isoOfTime(Math.min(nextMidnight, Math.floor(next))) }
}
