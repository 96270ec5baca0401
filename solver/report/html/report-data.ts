/** What a report is made from, and the form in which its sections take that. */
import type { SiteAtEpoch, SitesOptions } from '../../analysis/sites-at-epoch.js'
import type { VelocityField } from '../../analysis/velocity-field.js'
import type { SiteEvent } from '../../domain/records.js'
import type { CovarianceRows, Result, SiteSeries, SolutionResult } from '../../domain/result.js'
import type { HashedFile } from '../../project/hashed-files.js'
import type { Content } from './markup.js'

type LackingInVersion01 = 'appliedVarianceFactor' | 'campaigns' | 'heightDoubts'
type Unused = 'outliers' | 'solutions' | 'deformation' | 'suggestedTies'

export type ReportedSolution = Pick<SolutionResult, 'kind' | 'layout' | 'helmert' | 'file'>

export interface ReportedResult
  extends Omit<Result, LackingInVersion01 | Unused>, Partial<Pick<Result, LackingInVersion01>> {
  solutions: readonly ReportedSolution[]
  /** Whole points and single components. */
  outlierCount: number
}

/** All but the arrays. It is plain data, which can go to another thread. */
export interface ReportFacts {
  /** Of the project or the adjustment. */
  name: string
  result: ReportedResult
  /** The declared events, of which a result does not list the exclusions. */
  events: readonly SiteEvent[]
  files: readonly HashedFile[]
  /** Of the program that computed the result, and of the one that writes the report. */
  versions: { adjustment: string; report: string }
  /** Of a stored adjustment. */
  computedAt?: string
  /** The names of the places, by code. */
  descriptions?: ReadonlyMap<string, string | null>
}

export interface ReportSource extends ReportFacts {
  seriesOf(site: string): SiteSeries | Promise<SiteSeries>
  covarianceRows(site: string): CovarianceRows | Promise<CovarianceRows>
  /** The countries of `world-atlas` as TopoJSON, at 1:10 or 1:50 million. */
  outlines(detailed: boolean): unknown
}

export interface Report {
  source: ReportSource
  result: ReportedResult
  options: SitesOptions
  field: VelocityField
  /** Those that were asked for, in the frame and at the epoch of `field`. */
  sites: SiteAtEpoch[]
  /** The id of each of those sites' series in the document, by code. */
  anchors: ReadonlyMap<string, string>
}

export interface Section {
  title: string
  content: Content
}

/** Of the methods. False stands for one that does not apply. */
export type Sentences = (string | false)[]
