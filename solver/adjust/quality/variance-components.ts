/** One variance factor for each permanent series and each campaign, by Förstner's iteration: vᵀPv over its redundancy. */
import { dateOf, DAY_MS } from '../../geodesy/time.js'
import { sum } from '../../linalg/small.js'
import type { VarianceComponent } from '../../domain/result.js'
import type { Datum } from '../constraints/datum.js'
import { connectedGroups } from '../../support/connected-groups.js'
import type { Round } from '../residuals/residuals.js'
import { unknownsOfSolutions } from './statistics.js'
import { squaresOf } from '../residuals/residual-series.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

/** Solutions this near in time, with a site in common, are one campaign. */
export const CAMPAIGN_GAP_MS = 10 * DAY_MS
/** With less redundancy a factor is uncertain by half of itself, and would do more harm than good. */
const LEAST_REDUNDANCY = 8
/** Keeps data without noise from getting an infinite weight. */
const SMALLEST_FACTOR = 1e-6

export interface Group extends Pick<VarianceComponent, 'name' | 'kind'> {
  /** Indices of solutions. */
  members: number[]
}

/** `solutions` are in order of epoch. */
export function groupsOf(solutions: readonly WeightedSolution[]): Group[] {
  const nameOf = ({ name, input, kind, layout }: WeightedSolution): string | undefined =>
    kind === 'permanent' ? (layout === 'series' ? name : (input ?? 'Permanent network')) : input
  const last = new Map<string, number>()
  const links = solutions.flatMap((solution, s) => {
    const name = nameOf(solution)
    const keys = name === undefined ? solution.labels.map(({ site }) => site) : [`${solution.kind} ${name}`]
    const earlier = keys.flatMap((key) => last.get(key) ?? [])
    for (const key of keys) last.set(key, s)
    return earlier.flatMap((other) =>
      name !== undefined || solution.epoch - solutions[other]!.epoch < CAMPAIGN_GAP_MS ? [[other, s]] : [],
    )
  })
  return connectedGroups([...solutions.keys()], links).map((members) => {
    const first = solutions[members[0]!]!
    return { name: nameOf(first) ?? `Campaign ${dateOf(first.epoch)}`, kind: first.kind, members }
  })
}

/** The factors that this round's residuals call for. */
export function estimateComponents(groups: readonly Group[], round: Round, datum: Datum): VarianceComponent[] {
  const { fits, weightings } = round
  const leverages = leveragesOf(round, datum)
  const sums = groups.map(({ members, ...group }) => {
    const applied = weightings[members[0]!]!.factor
    return {
      ...group,
      solutions: members.length,
      squares: applied * sum(members.map((s) => fits[s]!.squares)),
      redundancy: Math.max(0, sum(members.map((s) => fits[s]!.used - fits[s]!.eliminated - leverages[s]!))),
    }
  })
  const pooled = (some: typeof sums): number | undefined => {
    const redundancy = sum(some.map((group) => group.redundancy))
    return redundancy < LEAST_REDUNDANCY
      ? undefined
      : Math.max(SMALLEST_FACTOR, sum(some.map(({ squares }) => squares)) / redundancy)
  }
  const fallback = { permanent: 1, campaign: 1 }
  for (const kind of ['permanent', 'campaign'] as const)
    fallback[kind] = pooled(sums.filter((group) => group.kind === kind)) ?? pooled(sums) ?? 1
  return sums.map((group) => {
    const [{ name, kind, solutions, redundancy }, own] = [group, pooled([group])]
    return { name, kind, solutions, factor: own ?? fallback[kind], redundancy, estimated: own !== undefined }
  })
}

/**
 * A campaign's is exact. What the campaigns leave of the unknowns goes to the permanent solutions, each site's by their
 * weights there. That is exact for the sum over one permanent series, and among several it errs by a share of a share.
 */
function leveragesOf({ fits, tracks, estimates }: Round, datum: Datum): Float64Array {
  const shares = new Float64Array(fits.length)
  for (const track of tracks.values()) {
    const [{ sigmaEnu, solutions }, rows] = [track.series, track.rowsInUse('permanent')]
    const variances = squaresOf(sigmaEnu, rows, 2)
    let weight = 0
    for (let i = 0; i < rows.length; i++) weight += 1 / variances[i]!
    const unit = track.site.terms.length / weight
    for (let i = 0; i < rows.length; i++) shares[solutions[rows[i]!]!]! += unit / variances[i]!
  }
  const left = Math.max(0, unknownsOfSolutions(datum, estimates) - sum(fits.map(({ leverage }) => leverage)))
  const unit = left / (sum(shares) || 1)
  return shares.map((share, s) => fits[s]!.leverage + unit * share)
}
