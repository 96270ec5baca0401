/** Looks at the residuals of a round, and says what the next one must do otherwise. */
import type { ResolvedSettings } from '../../domain/problem.js'
import type { VarianceComponent } from '../../domain/result.js'
import type { Constraint } from '../constraints/constraint.js'
import type { Datum } from '../constraints/datum.js'
import type { ReferenceSite } from '../constraints/reference-sites.js'
import type { WeightedSolution } from '../observations/load-solutions.js'
import type { Round } from '../residuals/residuals.js'
import { disagreeingSites } from './datum-screening.js'
import type { OutlierOverrides } from './overrides.js'
import { PERMANENT_PASSES, screen, type Screened } from './screening.js'
import type { Suspect } from './snooping.js'
import { VarianceComponents, type NewFactor } from './variance-components.js'

/** The correction of epoch sites hardly changes the stations that it comes from. */
const CORRECTING_PASSES = 2

const NOT_SCREENED: Screened = { outliers: [], undecided: [], partial: false }

export interface Findings {
  outliers: Suspect[]
  /** Sites that fail the test at points between which it cannot decide, with a date. */
  undecided: string[]
  badDatumSites: ReferenceSite[]
  /** With the factors that this round has used. */
  varianceComponents: VarianceComponent[]
  newFactors: NewFactor[]
  /** Whether the seasonal correction of the epoch sites is still to be made, or made again. */
  correctEpochSites: boolean
}

export const isSettled = ({ outliers, badDatumSites, newFactors, correctEpochSites }: Findings): boolean =>
  outliers.length + badDatumSites.length + newFactors.length === 0 && !correctEpochSites

export class Examiner {
  private readonly components: VarianceComponents
  /** How many rounds have tested all points. In the others, the lesser tests waited for a gross blunder to go. */
  private passes = 0

  constructor(
    solutions: readonly WeightedSolution[],
    private readonly settings: ResolvedSettings,
    private readonly overrides: OutlierOverrides,
  ) {
    this.components = new VarianceComponents(solutions)
  }

  get mayAskForMore(): boolean {
    const { screening, varianceComponents, seasonal } = this.settings
    return screening || varianceComponents || seasonal.correctEpochSites
  }

  /** Whether any step needs each point's blunder estimate or redundancy. */
  get needsTests(): boolean {
    const { screening, varianceComponents, noise, detectJumps, autoEvents } = this.settings
    return screening || varianceComponents || noise !== 'white' || detectJumps || autoEvents
  }

  get isDoneWithPermanentSolutions(): boolean {
    return this.passes >= PERMANENT_PASSES
  }

  examine(round: Round, datum: Datum, constraints: readonly Constraint[]): Findings {
    const { screening, varianceComponents, seasonal } = this.settings
    const { outliers, undecided, partial } = screening
      ? screen(round, this.components.groups, this.overrides, this.passes)
      : NOT_SCREENED

    // Blunders would spoil the other tests, which therefore wait until the worst are out.
    const isClean = outliers.length === 0 || (this.passes > 0 && !partial)
    if (isClean || !partial) this.passes++
    const { used, newFactors } = varianceComponents
      ? this.components.estimate(round, constraints)
      : { used: [], newFactors: [] }

    return {
      outliers,
      undecided,
      badDatumSites: screening && isClean ? disagreeingSites(datum, round.estimates) : [],
      varianceComponents: used,
      newFactors: isClean ? newFactors : [],
      correctEpochSites: seasonal.correctEpochSites && this.passes <= CORRECTING_PASSES,
    }
  }
}
