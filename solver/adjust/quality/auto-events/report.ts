/** The findings as the result reports them, with their evidence and their causes in words. */
import type { AutomaticEvent, AutomaticEvidence, CommonStep } from '../../../domain/automatic-events.js'
import type { SiteEvent } from '../../../domain/records.js'
import type { Result } from '../../../domain/result.js'
import { dateOf, isoOf } from '../../../geodesy/time.js'
import { vector3 } from '../../../geodesy/vector.js'
import { groupBy } from '../../../support/group-by.js'
import { groupSteps, type StepGroup } from './common-steps.js'
import type { NetworkFindings } from './search-network.js'
import type { SearchedSite } from './searched-sites.js'
import { firstFrom, type Finding } from './series/findings.js'
import { SAME_STEP_MS } from './user-verdicts.js'

export type AutomaticEvents = Required<Pick<Result, 'automaticEvents' | 'commonSteps'>>

/** `logged` has each site's changes of equipment and earthquakes that are not in the model. */
export function describeFindings(
  { sites, findings }: NetworkFindings,
  logged: ReadonlyMap<string, readonly SiteEvent[]>,
): AutomaticEvents {
  const commonOf = new Map<Finding, CommonStep>()
  const commonSteps = groupSteps(sites, findings).map((group) => {
    const common = describeGroup(group, logged)
    for (const { step } of group.members) commonOf.set(step, common)
    return common
  })
  const automaticEvents = sites.flatMap((site, s) =>
    findings[s]!.map((finding) => describe(site, finding, logged.get(site.code) ?? [], commonOf.get(finding))),
  )
  return { automaticEvents, commonSteps }
}

function describeGroup({ epoch, members }: StepGroup, logged: ReadonlyMap<string, readonly SiteEvent[]>): CommonStep {
  const causes = members.flatMap(({ site, step }) => loggedCause(site, step, logged.get(site.code) ?? []) ?? [])
  const [usual] = [...groupBy(causes, (cause) => cause).values()].sort((a, b) => b.length - a.length)
  const why =
    usual && 2 * usual.length > members.length ? usual[0]! : 'perhaps an earthquake or a change in the processing'
  return {
    epoch: isoOf(epoch),
    sites: members.map(({ site }) => site.code),
    cause: `a step at ${members.length} sites on ${dateOf(epoch)}: ${why}`,
  }
}

/** That of the nearest logged change, if one lies near the time in which the step happened. */
function loggedCause({ series }: SearchedSite, { epoch }: Finding, logged: readonly SiteEvent[]): string | undefined {
  const before = series.epochs[firstFrom(series.epochs, epoch) - 1] ?? epoch
  const [nearest] = logged
    .filter((change) => change.epoch >= before - SAME_STEP_MS && change.epoch <= epoch + SAME_STEP_MS)
    .sort((a, b) => Math.abs(a.epoch - epoch) - Math.abs(b.epoch - epoch))
  return nearest && (nearest.cause ?? 'a logged change')
}

function describe(
  site: SearchedSite,
  finding: Finding,
  logged: readonly SiteEvent[],
  common?: CommonStep,
): AutomaticEvent {
  const { epochs } = site.series
  const first = firstFrom(epochs, finding.epoch)
  const share = site.redundancyAt(finding.epoch)
  const dated = { site: site.code, epoch: isoOf(finding.epoch), kind: finding.kind }
  const evidence: AutomaticEvidence = {
    amplitudeEnu: vector3((a) => finding.size[a]! / share[a]!),
    amplitudeEnuSigma: vector3((a) => finding.sigma[a]! / share[a]!),
    significance: Math.sqrt(finding.squares),
    limit: Math.sqrt(finding.penalty),
    lastEpochBefore: isoOf(epochs[first - 1] ?? finding.epoch),
  }
  if (finding.kind === 'exclude') {
    evidence.points = firstFrom(epochs, finding.end) - first
    return { ...dated, end: isoOf(finding.end), cause: 'the site strays and returns', evidence }
  }
  const equipment = loggedCause(site, finding, logged)
  if (equipment !== undefined) evidence.equipment = equipment
  if (finding.kind === 'log')
    return { ...dated, tauDays: finding.tauDays, cause: 'relaxation after a large step', evidence }
  if (common) evidence.commonStep = common.epoch
  return { ...dated, cause: common?.cause ?? equipment ?? 'a jump in the series', evidence }
}

/** Lists the automatic events in the result, and marks them among their sites' events. */
export function markAutomaticEvents(result: Result, { automaticEvents, commonSteps }: AutomaticEvents): void {
  result.automaticEvents = automaticEvents
  result.commonSteps = commonSteps
  const bySite = groupBy(automaticEvents, ({ site }) => site)
  for (const site of result.sites) {
    for (const event of site.events) {
      const found = bySite
        .get(site.code)
        ?.find(({ epoch, kind, tauDays }) => epoch === event.epoch && kind === event.kind && tauDays === event.tauDays)
      if (!found) continue
      event.automatic = true
      event.evidence = found.evidence
    }
  }
}
