/** One site's observed positions, with what their solutions and the declared events say about them. */
import { eventFunction, type ModelledEvent } from '../../domain/event-functions.js'
import type { SiteLabel } from '../../domain/records.js'
import { dateOf, DAY_MS, yearsBetween } from '../../geodesy/time.js'
import type { WeightedSolution } from '../observations/load-solutions.js'
import { couldBeOneSite, EVENT_MOVE_M, MOVE_M } from './distances.js'
import { metresBetween, type ObservedPositions } from './observed-positions.js'

export class SiteHistory {
  /** The solution of each row. */
  readonly sources: WeightedSolution[] = []
  /** Those of its rows, without repeats in a row. Most sites have just one. */
  readonly labels: SiteLabel[] = []

  constructor(
    readonly observed: ObservedPositions,
    solutions: readonly WeightedSolution[],
    private readonly events: readonly ModelledEvent[],
  ) {
    let last: SiteLabel | undefined
    for (let row = 0; row < observed.points.length; row++) {
      this.sources.push(solutions[observed.solutions[row]!]!)
      const label = this.labelAt(row)
      if (label !== last) this.labels.push(label)
      last = label
    }
  }

  solutionAt(row: number): WeightedSolution {
    return this.sources[row]!
  }

  labelAt(row: number): SiteLabel {
    return this.solutionAt(row).labels[this.observed.points[row]!]!
  }

  dateAt(row: number): string {
    return dateOf(this.observed.epochs[row]!)
  }

  metresBetween(row: number, other: number): number {
    return metresBetween(this.observed, row, other)
  }

  yearsBetween(row: number, other: number): number {
    return yearsBetween(this.observed.epochs[row]!, this.observed.epochs[other]!)
  }

  /** Whether plate motion or a declared event accounts for the distance from one row to a later one. */
  isExplained(row: number, later: number): boolean {
    const metres = this.metresBetween(row, later)
    if (metres < MOVE_M || couldBeOneSite(metres, this.yearsBetween(row, later))) return true
    // A day of slack, since an event is often dated by its day alone.
    const from = this.observed.epochs[row]! - DAY_MS
    const to = this.observed.epochs[later]! + DAY_MS
    const isActive = (event: ModelledEvent): boolean =>
      (from < event.epoch && event.epoch < to) || eventFunction(event, from) !== eventFunction(event, to)
    return metres < EVENT_MOVE_M && this.events.some(isActive)
  }

  /** Of some rows, those whose solutions pass the test, or all if none does. */
  preferring(rows: number[], test: (solution: WeightedSolution) => boolean): number[] {
    if (this.sources.every(test)) return rows
    const passing = rows.filter((row) => test(this.solutionAt(row)))
    return passing.length > 0 ? passing : rows
  }
}
