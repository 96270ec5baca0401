/** What the iteration ends with, and what the later steps start from. */
import type { SiteEvent } from '../../domain/records.js'
import type { Reuse, Statistics, VarianceComponent } from '../../domain/result.js'
import type { Warnings } from '../../support/warnings.js'
import type { Constraint } from '../constraints/constraint.js'
import type { Datum } from '../constraints/datum.js'
import type { Round } from '../residuals/residuals.js'

/** The last round. */
export interface Converged extends Round {
  datum: Datum
  /** All of them, the datum's included. */
  constraints: readonly Constraint[]
  varianceComponents: VarianceComponent[]
  partialSums: Reuse
}

/** The least-squares estimate for one list of events. */
export interface Estimate {
  events: readonly SiteEvent[]
  round: Converged
  statistics: Statistics
  /** How many points the exclusions of each site took out. */
  excluded: ReadonlyMap<string, number>
  warnings: Warnings
}
