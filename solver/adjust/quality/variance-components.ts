/** One variance factor for each permanent series and each campaign, by Förstner's iteration: vᵀPv over its redundancy. */
import { dateOf } from '../../geodesy/time.js'
import { sum } from '../../linalg/small.js'
import type { VarianceComponent } from '../../domain/result.js'
import type { Constraint } from '../constraints/constraint.js'
import { connectedGroups } from '../../support/connected-groups.js'
import type { Round } from '../residuals/residuals.js'
import { FEW_DEGREES_OF_FREEDOM, unknownsOfSolutions } from './statistics.js'
import { squaresOf } from '../residuals/residual-series.js'
import type { WeightedSolution } from '../observations/load-solutions.js'
import { CAMPAIGN_GAP_MS } from '../../domain/occupations.js'

/** With less redundancy a factor is uncertain by half of itself, and would do more harm than good. */
export const MIN_REDUNDANCY = 8
/** Keeps data without noise from getting an infinite weight. */
const MIN_FACTOR = 1e-6
/** On few degrees of freedom, a group's factor is kept above this share of its kind's, or of 1. */
const MIN_SHARE_OF_POOLED = 0.1
/** A factor has settled once it moves by less than this share of its own standard deviation, or of itself. */
const SETTLED_SIGMAS = 0.1
const SETTLED_SHARE = 0.01
/** A redundancy depends on its own factor, and can cross the limit for ever. After falling below it so often, it stays there. */
const MAX_FALLS = 2

export interface Group extends Pick<VarianceComponent, 'name' | 'kind'> {
  /** Indices of solutions. */
  members: number[]
}

/** `solutions` are in order of epoch. */
function groupsOf(solutions: readonly WeightedSolution[]): Group[] {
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

export interface NewFactor {
  members: number[]
  factor: number
}

/** vᵀPv of some solutions with their covariances as given, and their share of the degrees of freedom. */
interface Sums {
  squares: number
  redundancy: number
}

const totalOf = (some: readonly Sums[]): Sums => ({
  squares: sum(some.map(({ squares }) => squares)),
  redundancy: sum(some.map(({ redundancy }) => redundancy)),
})

export class VarianceComponents {
  readonly groups: readonly Group[]
  /** Of each group and each kind: whether it had redundancy enough in the last round, and how often it has lost that. */
  private readonly history = new Map<Group | string, { enough: boolean; falls: number }>()

  constructor(solutions: readonly WeightedSolution[]) {
    this.groups = groupsOf(solutions)
  }

  /** The components with the factors that this round has used, and the factors that its residuals call for instead. */
  estimate(round: Round, constraints: readonly Constraint[]): { used: VarianceComponent[]; newFactors: NewFactor[] } {
    const { fits, weightings } = round
    const leverages = leveragesOf(round, constraints)
    const appliedTo = ({ members }: Group): number => weightings[members[0]!]!.factor
    const sums = this.groups.map((group) => ({
      squares: appliedTo(group) * sum(group.members.map((s) => fits[s]!.squares)),
      redundancy: Math.max(0, sum(group.members.map((s) => fits[s]!.used - fits[s]!.eliminated - leverages[s]!))),
    }))
    const total = totalOf(sums)
    const overall = this.factorOf('all', total) ?? 1
    const pooledOf = (kind: Group['kind']): number =>
      this.factorOf(kind, totalOf(sums.filter((_, g) => this.groups[g]!.kind === kind))) ?? overall
    const pooled = { permanent: pooledOf('permanent'), campaign: pooledOf('campaign') }

    const newFactors: NewFactor[] = []
    const used = this.groups.map((group, g) => {
      const { name, kind, members } = group
      const { redundancy } = sums[g]!
      const own = this.factorOf(group, sums[g]!)
      const factor = Math.max(own ?? pooled[kind], lowestFactor(redundancy, total.redundancy, pooled[kind]))
      const tolerance = Math.max(SETTLED_SHARE, SETTLED_SIGMAS * Math.sqrt(2 / Math.max(1, redundancy)))
      if (Math.abs(factor / appliedTo(group) - 1) > tolerance) newFactors.push({ members, factor })
      return {
        name,
        kind,
        solutions: members.length,
        factor: appliedTo(group),
        redundancy,
        estimated: own !== undefined,
      }
    })
    return { used, newFactors }
  }

  /** Undefined where the redundancy is too small. */
  private factorOf(key: Group | string, { squares, redundancy }: Sums): number | undefined {
    const before = this.history.get(key) ?? { enough: false, falls: 0 }
    const enough = redundancy >= MIN_REDUNDANCY && before.falls < MAX_FALLS
    this.history.set(key, { enough, falls: before.falls + Number(before.enough && !enough) })
    return enough ? squares / redundancy : undefined
  }
}

/** A few points that happen to fit must not pass for precise ones. */
function lowestFactor(redundancy: number, totalRedundancy: number, pooled: number): number {
  if (Math.round(totalRedundancy) < FEW_DEGREES_OF_FREEDOM) return 1
  const ofPooled = redundancy < FEW_DEGREES_OF_FREEDOM ? MIN_SHARE_OF_POOLED * Math.min(1, pooled) : 0
  return Math.max(MIN_FACTOR, ofPooled)
}

/**
 * A campaign's is exact. What the campaigns leave of the unknowns goes to the permanent solutions, each site's by their
 * weights there. That is exact for the sum over one permanent series, and among several it errs by a share of a share.
 */
function leveragesOf({ fits, seriesBySite, estimates }: Round, constraints: readonly Constraint[]): Float64Array {
  const shares = new Float64Array(fits.length)
  for (const residuals of seriesBySite.values()) {
    const { sigmaEnu, solutions } = residuals.series
    const rows = residuals.rowsInUse('permanent')
    const variances = squaresOf(sigmaEnu, rows, 2)
    let weight = 0
    for (let i = 0; i < rows.length; i++) weight += 1 / variances[i]!
    const unit = residuals.site.terms.length / weight
    for (let i = 0; i < rows.length; i++) shares[solutions[rows[i]!]!]! += unit / variances[i]!
  }
  const left = Math.max(0, unknownsOfSolutions(constraints, estimates) - sum(fits.map(({ leverage }) => leverage)))
  const unit = left / (sum(shares) || 1)
  return shares.map((share, s) => fits[s]!.leverage + unit * share)
}
