/** The stored result of an adjustment. It never changes, so the few in use are kept in memory. */
import { LRUCache } from 'lru-cache'
import type { CovarianceRows, Result, SiteResult, SiteSeries, SolutionResult } from '../../solver/internal.js'
import { readCovarianceRows, readSeries, type SiteArrays } from './array-file.js'
import type { Catalogue } from './catalogue.js'
import { groupingsOf } from './earlier-fits.js'
import { joinedSeriesOf, type SeriesFinder } from './joined-series.js'
import type { Adjustment } from './rows.js'
import { parseStoredSettings } from './stored-settings.js'

export type Findings = Pick<
  Result,
  'varianceComponents' | 'proposedEvents' | 'pendingChanges' | 'automaticEvents' | 'commonSteps' | 'deformation'
> &
  // A result of version 0.1 has none of these.
  Partial<Pick<Result, 'campaigns' | 'heightDoubts' | 'suggestedTies'>>
/** The outliers are in the sites' series. */
export type Summary = Omit<Result, 'sites' | 'solutions' | 'outliers' | keyof Findings> & { outlierCount: number }

export interface Estimate extends SiteResult {
  results: Results
  velocityCovariance: number[]
  arrays: SiteArrays
}

export interface Fit extends SolutionResult {
  solutionId: number
}

export function summaryOf(adjustment: Adjustment): Summary | null {
  const stored = adjustment.summary as Summary | null
  return stored && { ...stored, settings: parseStoredSettings(stored.settings) }
}

export class Results {
  readonly estimates = new Map<string, Estimate>()
  readonly datumCodes: Set<string>
  readonly fits: Fit[] = []
  readonly fitBySolution = new Map<number, Fit>()
  private findJoinedSeries: SeriesFinder | undefined

  private constructor(
    private readonly folder: string,
    private readonly arrayFile: string,
    readonly adjustmentId: number,
    readonly summary: Summary,
    readonly findings: Findings,
  ) {
    this.datumCodes = new Set(summary.datum.sites.map(({ code }) => code))
  }

  /** Null where it has none, or was deleted meanwhile. */
  static async load(catalogue: Catalogue, id: number): Promise<Results | null> {
    const { adjustment, findings, estimates, fits } = await catalogue.snapshot(async (tx) => ({
      adjustment: await tx.adjustment.findUnique({ where: { id } }),
      findings: await tx.findings.findUnique({ where: { adjustmentId: id } }),
      estimates: await tx.estimate.findMany({ where: { adjustmentId: id }, orderBy: { siteCode: 'asc' } }),
      fits: await tx.fit.findMany({ where: { adjustmentId: id }, orderBy: { position: 'asc' } }),
    }))
    if (!adjustment?.arrayFile) return null
    const results = new Results(
      catalogue.folder,
      adjustment.arrayFile,
      id,
      summaryOf(adjustment)!,
      findings!.content as unknown as Findings,
    )
    for (const { siteCode, values, velocityCovariance, arrays } of estimates) {
      results.estimates.set(siteCode, {
        ...(values as unknown as SiteResult),
        results,
        velocityCovariance,
        arrays: arrays as unknown as SiteArrays,
      })
    }
    const { campaigns, varianceComponents } = results.findings
    const groupingOf = campaigns ? undefined : await groupingsOf(catalogue.db, id, varianceComponents)
    for (const { solutionId, values } of fits) {
      const stored = values as unknown as SolutionResult
      const fit = { ...stored, ...groupingOf?.(stored, solutionId), solutionId }
      results.fits.push(fit)
      if (!fit.joined && !results.fitBySolution.has(solutionId)) results.fitBySolution.set(solutionId, fit)
    }
    if (results.fits.some(({ joined }) => joined)) results.findJoinedSeries = await joinedSeriesOf(catalogue.db, id)
    return results
  }

  /** Of the stored solution that a row of a site's series comes from. */
  solutionIdAt({ site, epochs, solutions }: SiteSeries, row: number): number {
    const { joined, solutionId } = this.fits[solutions[row]!]!
    return (joined ? this.findJoinedSeries?.(site, epochs[row]!) : undefined) ?? solutionId
  }

  seriesOf({ code, arrays }: Estimate): Promise<SiteSeries> {
    return readSeries(this.folder, this.arrayFile, code, arrays)
  }

  covarianceRowsOf({ arrays }: Estimate): Promise<CovarianceRows> {
    return readCovarianceRows(this.folder, this.arrayFile, arrays)
  }
}

/** Returns a function that gives an adjustment's results, or null while it has none. */
export function resultsCache(catalogue: Catalogue): (adjustment: Adjustment) => Promise<Results | null> {
  const cache = new LRUCache<number, Results>({
    max: 8,
    ignoreFetchAbort: true,
    fetchMethod: async (id) => (await Results.load(catalogue, id)) ?? undefined,
  })
  return async ({ id, status }) => (status === 'SUCCEEDED' ? ((await cache.fetch(id)) ?? null) : null)
}
