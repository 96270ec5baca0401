/** What the iteration ends with, and what the later steps start from. */
import type { SiteEvent } from '../../domain/records.js'
import type { Reuse, SiteNoise, Statistics, VarianceComponent } from '../../domain/result.js'
import type { Warnings } from '../../support/warnings.js'
import type { Constraint } from '../constraints/constraint.js'
import type { Datum } from '../constraints/datum.js'
import type { Round } from '../residuals/residuals.js'
import type { SiteModel } from '../model/model.js'
import type { EstimatedComponent, Estimates } from '../normals/estimates.js'
import type { ExcludedPoint } from '../observations/selection.js'
import type { SuspectHeight } from './heights.js'
import type { Group } from './variance-components.js'

/** The last round. */
export interface Converged extends Round {
  datum: Datum
  /** All of them, the datum's included. */
  constraints: readonly Constraint[]
  /** The campaigns and the permanent series, and their variance components where those are asked for. */
  groups: readonly Group[]
  varianceComponents: VarianceComponent[]
  suspectHeights: SuspectHeight[]
  partialSums: Reuse
}

/** The least-squares estimate for one list of events. */
export interface Estimate {
  events: readonly SiteEvent[]
  round: Converged
  statistics: Statistics
  excluded: readonly ExcludedPoint[]
  warnings: Warnings
}

/** The estimates under coloured noise. */
export interface Realistic {
  /** With the covariance in place of the cofactor. */
  estimates: Estimates<EstimatedComponent>
  noiseOf(site: SiteModel): SiteNoise
}
