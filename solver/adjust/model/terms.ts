/** Equation 1 for one site: which functions of time its data can carry. Each has an amplitude in X, Y and Z. */
import { eventFunction, type ModelledEvent } from '../../domain/event-functions.js'
import { dateOf, seasonalAngle, spanOf, yearsBetween, type Epoch } from '../../geodesy/time.js'
import { Basis } from '../../linalg/basis.js'
import { dot } from '../../linalg/dense.js'
import type { FullSettings } from '../../domain/settings.js'
import { offsetSeriesOf, type Site, type Source } from './sites.js'

/** Below this span of data a site gets no velocity. */
export const VELOCITY_SPAN_YEARS = 0.5
/** And below this, no seasonal terms. */
export const SEASONAL_SPAN_YEARS = 1.5

/** A function depends on earlier ones if less than this share of it is new. */
export const DEPENDENT = 1e-4
const BARELY_DETERMINED = 5e-3
/** The part of a sine or cosine that is new must have this RMS over the site's epochs. */
const SEASONAL_RMS = 1e-3

/** Generous sizes for what a site with few data does besides standing still. */
const DRIFT_SIGMA_M_PER_YEAR = 0.1
const SEASONAL_SIGMA_M = 0.02

type Meaning =
  | { role: 'position' | 'velocity' }
  | { role: 'sin' | 'cos'; periodDays: number }
  | { role: 'event'; event: ModelledEvent }
  /** The constant by which a series of offsets is off. It is not reported. */
  | { role: 'origin' }

export type Term = Meaning & {
  at(epoch: Epoch, source: Source): number
  /**
   * Set on a nuisance parameter: a term that the site has too few data for. Leaving it out would push that motion into the transformations
   * and the other sites. So it is estimated with this loose a priori sigma, and not reported. Its function is made
   * orthogonal to the site's own, which therefore mean what they would without it.
   */
  priorSigma?: number
  /** Set on a velocity that the site's own data cannot determine, and that it has through a velocity tie. */
  fromTie?: true
}

export interface DroppedEvent {
  event: ModelledEvent
  mergedInto?: ModelledEvent
  /** Whether it lies within the site's data, so that its motion goes into other parameters. */
  withinData: boolean
  reason: string
}

export interface SiteTerms {
  /** At which the position holds. */
  epoch: Epoch
  spanYears: number
  /** The position comes first, and nuisance parameters come last. */
  terms: Term[]
  dropped: DroppedEvent[]
  barelyDetermined: ModelledEvent[]
}

/** Whether anything but offsets gives the site's position. */
export const isPlaced = ({ code, sources }: Site): boolean =>
  sources.some((source) => offsetSeriesOf(source, code) === undefined)

/** The terms that sites have in common are the same objects, so that what follows from one is worked out once. */
export interface CommonTerms {
  referenceEpoch: Epoch
  position: Term
  velocity: Term
  /** The sine and the cosine of each period. */
  waves: Term[][]
}

const velocityFrom = (epoch: Epoch): Term => ({ role: 'velocity', at: (t) => yearsBetween(epoch, t) })

export function commonTerms(
  referenceEpoch: Epoch,
  { periodsDays, inCampaigns }: FullSettings['seasonal'],
): CommonTerms {
  const waveOf = (role: 'sin' | 'cos', periodDays: number): Term => ({
    role,
    periodDays,
    at(t, source) {
      if (!inCampaigns && source.kind === 'campaign') return 0
      const angle = seasonalAngle(referenceEpoch, t, periodDays)
      return role === 'sin' ? Math.sin(angle) : Math.cos(angle)
    },
  })
  return {
    referenceEpoch,
    position: { role: 'position', at: () => 1 },
    velocity: velocityFrom(referenceEpoch),
    waves: periodsDays.map((periodDays) => [waveOf('sin', periodDays), waveOf('cos', periodDays)]),
  }
}

export function chooseTerms(
  site: Site,
  events: readonly ModelledEvent[],
  { referenceEpoch, position, velocity, waves }: CommonTerms,
  { inCampaigns, isTied }: { inCampaigns: boolean; isTied: boolean },
): SiteTerms {
  const { first, last, mean } = spanOf(site.epochs)
  const spanYears = yearsBetween(first, last)
  const epoch = spanYears >= VELOCITY_SPAN_YEARS || isTied ? referenceEpoch : mean
  const chosen = new ChosenTerms(site)
  const lacking: Term[] = []
  const borrowed: Term[] = []

  chosen.add(position)
  const offsetSeries = [...new Set(site.sources.map((source) => offsetSeriesOf(source, site.code)))].filter(Boolean)
  for (const name of isPlaced(site) ? offsetSeries : offsetSeries.slice(1))
    chosen.add({ role: 'origin', at: (_, source) => (offsetSeriesOf(source, site.code) === name ? 1 : 0) })
  if (spanYears >= VELOCITY_SPAN_YEARS) chosen.add(velocity)
  else if (isTied) borrowed.push({ ...velocity, fromTie: true })
  else lacking.push({ ...velocityFrom(epoch), priorSigma: DRIFT_SIGMA_M_PER_YEAR })

  const dropped: DroppedEvent[] = []
  const barelyDetermined: ModelledEvent[] = []
  for (const event of events) {
    // To a site without a velocity, motion that began before its data is just more drift.
    const drift = spanYears < VELOCITY_SPAN_YEARS && event.epoch <= first && !('end' in event)
    const newShare = drift ? 0 : chosen.add({ role: 'event', event, at: (t) => eventFunction(event, t) })
    if (newShare === 0) dropped.push(explainDrop(event, site, chosen.terms))
    else if (newShare < BARELY_DETERMINED) barelyDetermined.push(event)
  }

  if (site.kind === 'permanent' && waves.length > 0) {
    const seasons = distinctEpochs(site, inCampaigns)
    const longEnough = seasons.years >= SEASONAL_SPAN_YEARS
    for (const pair of waves) {
      const spare = seasons.count > chosen.terms.length + pair.length
      if (longEnough && spare && chosen.addAll(pair, SEASONAL_RMS)) continue
      lacking.push(...pair.map((term) => ({ ...term, priorSigma: SEASONAL_SIGMA_M })))
    }
  }

  const nuisances = lacking.flatMap((term) => chosen.orthogonalised(term) ?? [])
  return { epoch, spanYears, terms: [...chosen.terms, ...borrowed, ...nuisances], dropped, barelyDetermined }
}

/** How many there are, and how long they span. */
function distinctEpochs({ epochs, sources }: Site, withCampaigns: boolean): { count: number; years: number } {
  let count = 0
  let first = NaN
  let last = NaN
  for (let i = 0; i < epochs.length; i++) {
    if (epochs[i] === last || !(withCampaigns || sources[i]!.kind === 'permanent')) continue
    last = epochs[i]!
    if (count++ === 0) first = last
  }
  return { count, years: yearsBetween(first, last) }
}

/** The terms accepted so far, as vectors over the site's epochs. */
class ChosenTerms {
  readonly terms: Term[] = []
  private readonly basis = new Basis()

  constructor(private readonly site: Site) {}

  /** Returns the share of the function that is new, or 0 if that is too little and the term is refused. */
  add(term: Term, leastRms = 0): number {
    const values = this.sample(term)
    const length = Math.sqrt(dot(values, values))
    const fresh = this.basis.add(values, Math.max(DEPENDENT * length, leastRms * Math.sqrt(values.length)))
    if (fresh > 0) this.terms.push(term)
    return fresh && fresh / length
  }

  /** Accepts all or none. */
  addAll(terms: Term[], leastRms: number): boolean {
    const before = this.terms.length
    if (terms.every((term) => this.add(term, leastRms) > 0)) return true
    this.terms.length = before
    this.basis.truncate(before)
    return false
  }

  /** The term less its best fit by the accepted ones; null if nothing is left. */
  orthogonalised(term: Term): Term | null {
    const { coordinates, restNorm } = this.basis.project(this.sample(term))
    if (restNorm < 1e-6) return null
    const fit = this.basis.coefficients(coordinates)
    const { terms } = this
    const at: Term['at'] = (t, source) =>
      terms.reduce((rest, own, k) => rest - fit[k]! * own.at(t, source), term.at(t, source))
    return { ...term, at }
  }

  private sample(term: Term): Float64Array {
    const { epochs, sources } = this.site
    const values = new Float64Array(epochs.length)
    for (let i = 0; i < values.length; i++) values[i] = term.at(epochs[i]!, sources[i]!)
    return values
  }
}

function explainDrop(event: ModelledEvent, { epochs }: Site, accepted: readonly Term[]): DroppedEvent {
  if (epochs.every((t) => eventFunction(event, t) === 0)) {
    return {
      event,
      withinData: false,
      reason: `the site has no data ${event.kind === 'pulse' ? 'during' : 'after'} it`,
    }
  }
  if (event.epoch <= epochs[0]!) return { event, withinData: false, reason: 'the site has no data before it' }
  const mergedInto = accepted
    .flatMap((term) => (term.role === 'event' ? term.event : []))
    .find((other) => epochs.every((t) => eventFunction(other, t) === eventFunction(event, t)))
  const reason = mergedInto
    ? `no data lie between it and the ${mergedInto.kind} of ${dateOf(mergedInto.epoch)}, which holds their sum`
    : "the data cannot tell it from the site's velocity and other events, which absorb it"
  return { event, mergedInto, withinData: true, reason }
}
