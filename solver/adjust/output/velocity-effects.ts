/** What is at stake in each decision on an event: by how much the site's velocity differs with it and without it. */
import type { SiteEvent } from '../../domain/records.js'
import type { Adjustment, PendingChange, ProposedEvent } from '../../domain/result.js'
import { minus, type Vector3 } from '../../geodesy/vector.js'
import { groupBy } from '../../support/group-by.js'
import { listOf } from '../../support/wording.js'
import type { ResidualSeries } from '../residuals/residual-series.js'
import { refitterOf } from './site-refit.js'

/** In m/yr. A smaller change is below what any site's velocity is known to, and is not warned of. */
const NOTABLE_CHANGE = 0.0001
const MOST_NAMED_SITES = 50

/** Gives `velocityEffectEnu` to proposed, automatic and insignificant events, and adds `pendingChanges` and their warning. */
export function addVelocityEffects({ result, series }: Adjustment, residuals: Iterable<ResidualSeries>): void {
  const proposalsAt = groupBy(result.proposedEvents, ({ site }) => site)
  const automaticAt = groupBy(result.automaticEvents ?? [], ({ site }) => site)
  const residualsAt = new Map([...residuals].map((one) => [one.site.code, one]))
  const pendingChanges: PendingChange[] = []
  for (const [i, site] of result.sites.entries()) {
    const { code } = site
    // A tripod is set up anew at each occupation. Such steps would only destroy the velocity, so nothing is at stake in them.
    const proposals = (proposalsAt.get(code) ?? []).filter(({ setUpOnly }) => !setUpOnly || site.kind === 'permanent')
    const automatic = automaticAt.get(code) ?? []
    const exclusions = automatic.filter(({ kind }) => kind === 'exclude')
    const inQuestion = [...site.events.filter((event) => event.automatic ?? event.insignificant), ...exclusions]
    if (!site.velocity || proposals.length + inQuestion.length === 0) continue

    const modelled = new Map([...site.events, ...exclusions].map((event) => [event, asSiteEvent(code, event)]))
    const proposed = new Map(proposals.map((event) => [event, asSiteEvent(code, event)]))
    const inModel = [...modelled.values()]
    const source = { result, site, series: series[i]!, residuals: residualsAt.get(code)! }
    const velocityWith = refitterOf(source, inModel, [...proposed.values()])
    const velocity = velocityWith(inModel)
    for (const [proposal, event] of proposed)
      setEffect(proposal, difference(velocityWith([...inModel, event]), velocity))
    for (const event of inQuestion) {
      const effect = difference(velocity, velocityWith(inModel.filter((other) => other !== modelled.get(event))))
      const listed = automatic.find(({ kind, epoch }) => kind === event.kind && epoch === event.epoch)
      setEffect(event, effect)
      if (listed) setEffect(listed, effect)
    }
    const change = proposals.length > 0 && difference(velocityWith([...inModel, ...proposed.values()]), velocity)
    if (change) pendingChanges.push({ site: code, velocityChangeEnu: change })
  }
  result.pendingChanges = pendingChanges
  if (!result.settings.autoEvents) result.warnings.push(...warningOf(pendingChanges))
}

const difference = (a: Vector3 | null, b: Vector3 | null): Vector3 | null => a && b && minus(a, b)

function setEffect(event: { velocityEffectEnu?: Vector3 }, effect: Vector3 | null): void {
  if (effect) event.velocityEffectEnu = effect
}

type Described = Pick<ProposedEvent, 'kind' | 'epoch' | 'end' | 'tauDays' | 'degree'>

const asSiteEvent = (site: string, { kind, epoch, end, tauDays, degree }: Described): SiteEvent =>
  ({ site, kind, epoch: Date.parse(epoch), end: end ? Date.parse(end) : Infinity, tauDays, degree }) as SiteEvent

function warningOf(changes: readonly PendingChange[]): string[] {
  const mm = (metres: number): string => (1000 * metres).toFixed(2)
  const notable = changes
    .map(({ site, velocityChangeEnu: [east, north, up] }) => ({
      site,
      across: Math.hypot(east, north),
      up: Math.abs(up),
    }))
    .filter(({ across, up }) => Math.max(across, up) >= NOTABLE_CHANGE)
    .sort((a, b) => Math.hypot(b.across, b.up) - Math.hypot(a.across, a.up))
    .map(({ site, across, up }) => `${site} (${mm(across)} mm/yr across, ${mm(up)} up)`)
  if (notable.length === 0) return []
  return [
    `${listOf(notable, MOST_NAMED_SITES)}: The proposed events would change the velocity by this much. ` +
      'Decide on them, or let the setting "autoEvents" take in those that the data bear out.',
  ]
}
