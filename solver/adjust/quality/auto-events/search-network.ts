/** Searches the series of all sites, and stacks the network again where one site's events leak into the others. */
import { counter, type Supervision } from '../../../domain/progress.js'
import type { SiteEvent } from '../../../domain/records.js'
import type { Epoch } from '../../../geodesy/time.js'
import type { WorkerPool } from '../../../parallel/worker-pool.js'
import type { Estimate } from '../converged.js'
import { groupSteps, suspectDays } from './common-steps.js'
import { isTransformed, withoutLeaks } from './leaks.js'
import { searchedSites, type SearchedSite } from './searched-sites.js'
import type { Finding } from './series/findings.js'
import { searchSeries, type SearchInput, type SearchResult } from './series/search.js'
import { withoutSharedNoise } from './shared-noise.js'
import { withJoinedStretches } from './stretches.js'

/** How often the network is stacked again for the search. */
const MOST_STACKINGS = 3

/** What the search needs of the adjustment. */
export interface Network {
  pool: WorkerPool
  supervision: Supervision
  /** Adjusts with these events beside the declared ones. */
  estimateWith(events: readonly SiteEvent[]): Promise<Estimate>
}

export interface NetworkFindings {
  sites: SearchedSite[]
  /** For each site, by epoch. */
  findings: Finding[][]
}

/** `first` is the estimate with the declared events alone. */
export async function searchNetwork(
  network: Network,
  first: Estimate,
  hintsOf: (code: string) => Epoch[],
): Promise<NetworkFindings> {
  let sites = searchedSites(first.round, new Set(), hintsOf)
  let modelled = new Map<string, Finding[]>()
  let rough: SearchResult[]
  for (let count = 0; ; count++) {
    const inputs = sites.map(({ code, series }) => ({ series, start: modelled.get(code) ?? [], thorough: false }))
    rough = await searchAll(network, inputs)
    const { kept, isWaiting } = withoutLeaks(sites, findingsOf(rough), modelled)
    if (!isWaiting || count === MOST_STACKINGS) break
    modelled = new Map(sites.map(({ code }, s) => [code, kept[s]!]))
    const provisional = sites.flatMap((site, s) => provisionalEvents(site, kept[s]!))
    const { round } = await network.estimateWith(provisional)
    sites = searchedSites(round, new Set(provisional), hintsOf)
  }

  rough = await withCommonSteps(network, sites, rough, modelled)
  const filtered = withoutSharedNoise(
    sites,
    rough.map(({ residuals }) => residuals),
  )
  const inputs = sites.map(({ series }, s) => ({
    series: { ...series, values: filtered[s]! },
    start: rough[s]!.findings,
    thorough: true,
  }))
  const { kept } = withoutLeaks(sites, findingsOf(await searchAll(network, inputs)), modelled)
  return { sites, findings: sites.map(({ series }, s) => withJoinedStretches(kept[s]!, series.epochs)) }
}

const findingsOf = (results: readonly SearchResult[]): Finding[][] => results.map(({ findings }) => findings)

async function searchAll({ pool, supervision }: Network, inputs: SearchInput[]): Promise<SearchResult[]> {
  const count = counter('jumps', inputs.length, supervision)
  const results: SearchResult[] = []
  await pool.run({
    task: searchSeries,
    items: inputs,
    inputOf: (input) => input,
    take(result) {
      results.push(result)
      count()
    },
  })
  return results
}

/** A stretch is a pulse for now, which ends its leak and leaves its points in the series to be judged again. */
function provisionalEvents({ code: site, series }: SearchedSite, findings: readonly Finding[]): SiteEvent[] {
  return withJoinedStretches(findings, series.epochs).map((finding) => {
    const { epoch } = finding
    if (finding.kind === 'exclude') return { site, epoch, kind: 'pulse', end: finding.end }
    return finding.kind === 'log'
      ? { site, epoch, kind: 'log', tauDays: finding.tauDays }
      : { site, epoch, kind: 'step' }
  })
}

/**
 * A day on which many sites step is a hint for all others. Those steps are then pinned, because the last search takes out
 * what sites share, and would take them for part of that.
 */
async function withCommonSteps(
  network: Network,
  sites: readonly SearchedSite[],
  results: SearchResult[],
  modelled: ReadonlyMap<string, Finding[]>,
): Promise<SearchResult[]> {
  const { kept } = withoutLeaks(sites, findingsOf(results), modelled)
  const grouped = groupSteps(sites, kept).map(({ epoch }) => epoch)
  // Under transformations, what all sites nearly show is a leak.
  const untransformed = results.map(({ nearSteps }, s) => ({
    findings: kept[s]!,
    nearSteps: nearSteps.filter(({ until }) => !isTransformed(sites[s]!, until)),
  }))
  const days = [...grouped, ...suspectDays(sites, untransformed)]
  if (days.length === 0) return results
  const inputs = sites.map(({ series }, s) => ({
    series: { ...series, hints: [...series.hints, ...days] },
    start: results[s]!.findings,
    thorough: false,
  }))
  const hinted = await searchAll(network, inputs)
  const common = new Set<Finding>(
    groupSteps(sites, findingsOf(hinted)).flatMap(({ members }) => members.map(({ step }) => step)),
  )
  return hinted.map((result) => ({
    ...result,
    findings: result.findings.map((finding) =>
      finding.kind === 'step' && common.has(finding) ? { ...finding, pinned: true } : finding,
    ),
  }))
}
