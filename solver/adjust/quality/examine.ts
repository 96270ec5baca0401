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
import { VarianceComponents, type Group, type NewFactor } from './variance-components.js'
import { suspectHeights, type SuspectHeight } from './heights.js'

/** The correction of epoch sites hardly changes the stations that it comes from. */
const CORRECTING_PASSES = 2

const NOT_SCREENED: Screened = { outliers: [], undecided: [], partial: false }

export type WrongHeight = Pick<Suspect, 'solution' | 'point' | 'test'>

export interface Findings {
  outliers: Suspect[]
  /** Campaign points of which only the height is to be rejected. */
  wrongHeights: WrongHeight[]
  /** Sites that fail the test at points between which it cannot decide, with a date. */
  undecided: string[]
  badDatumSites: ReferenceSite[]
  /** With the factors that this round has used. */
  varianceComponents: VarianceComponent[]
  newFactors: NewFactor[]
  /** Whether the seasonal correction of the epoch sites is still to be made, or made again. */
  correctEpochSites: boolean
}

export const rejectsAny = ({ outliers, wrongHeights }: Findings): boolean => outliers.length + wrongHeights.length > 0

export const isSettled = (findings: Findings): boolean =>
  !rejectsAny(findings) &&
  findings.badDatumSites.length + findings.newFactors.length === 0 &&
  !findings.correctEpochSites

const NOTHING: Findings = {
  outliers: [],
  wrongHeights: [],
  undecided: [],
  badDatumSites: [],
  varianceComponents: [],
  newFactors: [],
  correctEpochSites: false,
}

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

  get groups(): readonly Group[] {
    return this.components.groups
  }

  private get screensHeights(): boolean {
    const { screening, screenHeights, noise } = this.settings
    return screening && (screenHeights ?? noise === 'power-law')
  }

  suspectHeights(round: Round): SuspectHeight[] {
    return suspectHeights(round, (solution, point) => this.overrides.isKept(solution, point))
  }

  private wrongOccupations(round: Round): WrongHeight[] {
    return this.suspectHeights(round)
      .filter(({ isDecided, isRejected }) => isDecided && !isRejected)
      .flatMap(({ site, rows, error, sigma }) =>
        rows.map((row) => ({
          solution: site.solutions[row]!,
          point: site.points[row]!,
          test: Math.abs(error) / sigma,
        })),
      )
  }

  examine(round: Round, datum: Datum, constraints: readonly Constraint[]): Findings {
    const { screening, varianceComponents, seasonal } = this.settings
    // The days of an occupation bear each other out, so a wrong antenna height must go before single points are tested.
    const ofOccupations = this.screensHeights ? this.wrongOccupations(round) : []
    if (ofOccupations.length > 0) return { ...NOTHING, wrongHeights: ofOccupations }

    const { outliers, undecided, partial } = screening
      ? screen(round, this.components.groups, this.overrides, this.passes)
      : NOT_SCREENED

    // Blunders would spoil the other tests, which therefore wait until the worst are out.
    const isClean = outliers.length === 0 || (this.passes > 0 && !partial)
    if (isClean || !partial) this.passes++
    const { used, newFactors } = varianceComponents
      ? this.components.estimate(round, constraints)
      : { used: [], newFactors: [] }

    const isWrongHeight = ({ solution, isVertical }: Suspect): boolean =>
      this.screensHeights && isVertical && round.fits[solution]!.solution.kind === 'campaign'
    return {
      outliers: outliers.filter((suspect) => !isWrongHeight(suspect)),
      wrongHeights: outliers.filter(isWrongHeight),
      undecided,
      badDatumSites: screening && isClean ? disagreeingSites(datum, round.estimates) : [],
      varianceComponents: used,
      newFactors: isClean ? newFactors : [],
      correctEpochSites: seasonal.correctEpochSites && this.passes <= CORRECTING_PASSES,
    }
  }
}
