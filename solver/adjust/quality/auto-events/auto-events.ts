/** `autoEvents`: the adjustment finds its events and takes them in. docs/automatic-events.md describes the method. */
import { asDeclared } from '../../../domain/automatic-events.js'
import type { SiteEvent } from '../../../domain/records.js'
import type { FullSettings } from '../../../domain/settings.js'
import type { Epoch } from '../../../geodesy/time.js'
import { groupBy } from '../../../support/group-by.js'
import type { Estimate } from '../converged.js'
import { warnOfDismissedStep } from '../proposals.js'
import { describeFindings, type AutomaticEvents } from './report.js'
import { searchNetwork, type Network, type NetworkFindings } from './search-network.js'
import { withoutDismissed } from './user-verdicts.js'

/** What is known of a network's events besides the declared ones. */
export interface Knowledge {
  /** Changes of equipment and earthquakes, which may or may not have moved a site. */
  suggested: readonly SiteEvent[]
  dismissed: readonly SiteEvent[]
  overrides: FullSettings['overrides']
}

/** Returns the estimate that declaring the automatic events would give. `first` is that with the declared events alone. */
export async function takeInEvents(
  network: Network,
  first: Estimate,
  { suggested, dismissed, overrides }: Knowledge,
): Promise<{ estimated: Estimate; automatic: AutomaticEvents }> {
  const logged = stepsBySite(suggested)
  const dismissedSteps = stepsBySite(dismissed)
  // A dismissed step is a hint too, so that a weak step settles on its day and is known again.
  const hintsOf = (code: string): Epoch[] =>
    [...(logged.get(code) ?? []), ...(dismissedSteps.get(code) ?? [])].map(({ epoch }) => epoch)

  const found = await searchNetwork(network, first, hintsOf)
  const allowed = allowedByUser(found, dismissed, overrides)
  const automatic = describeFindings(allowed, logged)
  const events = automatic.automaticEvents.map(asDeclared)
  const estimated = events.length > 0 ? await network.estimateWith(events) : first
  for (const { cause } of automatic.commonSteps) estimated.warnings.add(`The automatic events include ${cause}`)
  for (const [s, { code }] of found.sites.entries()) {
    const struck = found.findings[s]!.filter((finding) => !allowed.findings[s]!.includes(finding))
    for (const step of struck.filter(({ kind }) => kind === 'step'))
      warnOfDismissedStep(code, step.epoch, Math.sqrt(step.squares), estimated.warnings)
  }
  return { estimated, automatic }
}

const stepsBySite = (events: readonly SiteEvent[]): Map<string, SiteEvent[]> =>
  groupBy(
    events.filter(({ kind }) => kind === 'step'),
    ({ site }) => site,
  )

function allowedByUser(
  found: NetworkFindings,
  dismissed: readonly SiteEvent[],
  overrides: Knowledge['overrides'],
): NetworkFindings {
  const findings = found.sites.map(({ code, series }, s) => {
    const kept = overrides.filter(({ site, verdict }) => site === code && verdict === 'keep')
    const own = dismissed.filter(({ site }) => site === code)
    return withoutDismissed(
      found.findings[s]!,
      series.epochs,
      own,
      kept.map(({ epoch }) => Date.parse(epoch)),
    )
  })
  return { sites: found.sites, findings }
}
