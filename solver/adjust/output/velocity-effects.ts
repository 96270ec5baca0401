/** What is at stake in each decision on an event: by how much the site's velocity differs with it and without it. */
import { SeriesRefit, type RefitModel, type RefitPoint } from '../../analysis/series-refit.js'
import type { SiteEvent } from '../../domain/records.js'
import type { PendingChange, ProposedEvent, Result, SiteResult } from '../../domain/result.js'
import { seasonalAngle, yearsBetween } from '../../geodesy/time.js'
import { minus, vector3, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { sum } from '../../linalg/small.js'
import { groupBy } from '../../support/group-by.js'
import { listOf } from '../../support/wording.js'
import { componentOf, type ResidualSeries } from '../residuals/residual-series.js'

/** In m/yr. A smaller change is below what any site's velocity is known to, and is not warned of. */
const NOTABLE_CHANGE = 0.0001
const MOST_NAMED_SITES = 50
/** Below this share the residuals show too little of an event to scale them up by it. */
const LEAST_SHARE = 0.1

/** Gives `velocityEffectEnu` to proposed, automatic and insignificant events, and adds `pendingChanges` and their warning. */
export function addVelocityEffects(result: Result, allSeries: Iterable<ResidualSeries>): void {
  const proposalsAt = groupBy(result.proposedEvents, ({ site }) => site)
  const automaticAt = groupBy(result.automaticEvents ?? [], ({ site }) => site)
  const sites = new Map(result.sites.map((site) => [site.code, site]))
  const pendingChanges: PendingChange[] = []
  for (const residuals of allSeries) {
    const site = sites.get(residuals.site.code)!
    const proposals = proposalsAt.get(site.code) ?? []
    const inQuestion = site.events.filter(({ automatic, insignificant }) => automatic ?? insignificant)
    if (!site.velocity || proposals.length + inQuestion.length === 0) continue

    const modelled = new Map(site.events.map((event) => [event, asSiteEvent(site.code, event)]))
    const proposed = new Map(proposals.map((event) => [event, asSiteEvent(site.code, event)]))
    const inModel = [...modelled.values()]
    const velocityWith = refitterOf(result, site, residuals, [...inModel, ...proposed.values()])
    const velocity = velocityWith(inModel)
    for (const [proposal, event] of proposed)
      setEffect(proposal, difference(velocityWith([...inModel, event]), velocity))
    for (const event of inQuestion) {
      const effect = difference(velocity, velocityWith(inModel.filter((other) => other !== modelled.get(event))))
      const listed = automaticAt.get(site.code)?.find(({ kind, epoch }) => kind === event.kind && epoch === event.epoch)
      setEffect(event, effect)
      if (listed) setEffect(listed, effect)
    }
    const change = difference(velocityWith([...inModel, ...proposed.values()]), velocity)
    if (change && proposals.length > 0) pendingChanges.push({ site: site.code, velocityChangeEnu: change })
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

/** Returns a function that gives the site's velocity with any of `events`, exclusions included. */
function refitterOf(
  result: Result,
  site: SiteResult,
  residuals: ResidualSeries,
  events: readonly SiteEvent[],
): (chosen: readonly SiteEvent[]) => Vector3 | null {
  const referenceEpoch = Date.parse(result.referenceEpoch)
  const isDatumSite = result.datum.sites.some(({ code }) => code === site.code)
  const points = pointsOf(residuals, isDatumSite)
  const middle = (Date.parse(site.firstEpoch) + Date.parse(site.lastEpoch)) / 2
  const model: RefitModel = {
    events,
    noise: [0, 1, 2].map(() => ({ processes: [], origin: residuals.series.epochs[0]! })),
    functions(epoch) {
      const angles = site.seasonal.map(({ periodDays }) => seasonalAngle(referenceEpoch, epoch, periodDays))
      return [1, yearsBetween(middle, epoch), ...angles.map(Math.sin), ...angles.map(Math.cos)]
    },
  }
  const refitOf = (kept: RefitPoint[]): SeriesRefit | null => (kept.length > 0 ? new SeriesRefit(kept, model) : null)
  const whole = refitOf(points)
  return (chosen) => {
    const stretches = chosen.filter((event) => event.kind === 'exclude')
    const isKept = ({ epoch }: RefitPoint): boolean => !stretches.some((one) => epoch >= one.epoch && epoch < one.end)
    const refit = stretches.length === 0 ? whole : refitOf(points.filter(isKept))
    return refit?.velocityWith(chosen) ?? null
  }
}

/**
 * The transformations take up part of whatever the model lacks, so the residuals are scaled up to the whole of it. At a
 * datum site they are not, since the datum takes up about as much of a change of its velocity.
 */
function pointsOf(residuals: ResidualSeries, isDatumSite: boolean): RefitPoint[] {
  const { epochs, modelEnu, residualEnu, sigmaEnu } = residuals.series
  const rows = residuals.rowsInUse().filter((row) => Math.min(...vectorAt(sigmaEnu, row)) > 0)
  const isScaled = !isDatumSite && residuals.redundancyEnu.length > 0
  const share = vector3((axis) =>
    isScaled ? Math.max(LEAST_SHARE, sum(componentOf(residuals.redundancyEnu, rows, axis)) / rows.length) : 1,
  )
  return rows.map((row) => ({
    epoch: epochs[row]!,
    valueEnu: vector3((axis) => modelEnu[3 * row + axis]! + residualEnu[3 * row + axis]! / share[axis]!),
    varianceEnu: vector3((axis) => sigmaEnu[3 * row + axis]! ** 2),
  }))
}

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
