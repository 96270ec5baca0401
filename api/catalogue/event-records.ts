/** Events between the catalogue's form and the solver's. */
import { MAX_RADIUS_KM, type Epicentre, type Origin, type SiteEvent } from '../../solver/internal.js'
import { inCapitals, type Event } from './rows.js'

/** An event as provenance records it: plain JSON, with null for an open start or end. */
export interface EventRecord extends Pick<
  Event,
  'id' | 'siteCode' | 'pointCode' | 'kind' | 'tauDays' | 'degree' | 'cause' | 'fromGlobalList'
> {
  epoch: number | null
  end: number | null
  epicentre?: Epicentre
}

export type EpicentreColumns = Pick<Event, keyof Epicentre>

export const epicentreOf = ({ latitude, longitude, radiusKm }: EpicentreColumns): Epicentre | undefined =>
  latitude === null || longitude === null || radiusKm === null ? undefined : { latitude, longitude, radiusKm }

/** Earlier versions stored any radius, even an infinite one, which in JSON became null. */
export const storedRadiusKm = (radiusKm: number | null): number => Math.min(radiusKm ?? Infinity, MAX_RADIUS_KM)

export const epicentreColumns = (epicentre: Epicentre | null | undefined): EpicentreColumns => ({
  latitude: epicentre?.latitude ?? null,
  longitude: epicentre?.longitude ?? null,
  radiusKm: epicentre?.radiusKm ?? null,
})

/** The solver needs to know where a proposal comes from, to tell two accounts of one change from two changes. */
export interface ProposalRecord extends EventRecord {
  origin: Origin
  source: string
  setUpOnly: boolean
}

export const recordOf = (event: Event): EventRecord => ({
  id: event.id,
  siteCode: event.siteCode,
  pointCode: event.pointCode,
  kind: event.kind,
  epoch: event.epoch?.getTime() ?? null,
  end: event.end?.getTime() ?? null,
  tauDays: event.tauDays,
  degree: event.degree,
  cause: event.cause,
  fromGlobalList: event.fromGlobalList,
  epicentre: epicentreOf(event),
})

export const proposalRecordOf = (event: Event): ProposalRecord => ({
  ...recordOf(event),
  origin: event.origin as Origin,
  source: event.source,
  setUpOnly: event.setUpOnly,
})

export function toSiteEvent(record: EventRecord): SiteEvent {
  const { siteCode, pointCode, kind, epoch, tauDays, degree, cause, fromGlobalList } = record
  const end = kind === 'EXCLUDE' ? (record.end ?? Infinity) : record.end
  const details = Object.entries({ end, pointCode, tauDays, degree, cause }).filter(([, value]) => value !== null)
  return {
    site: siteCode,
    kind: kind.toLowerCase(),
    epoch: epoch ?? -Infinity,
    fromGlobalList,
    epicentre: record.epicentre && { ...record.epicentre, radiusKm: storedRadiusKm(record.epicentre.radiusKm) },
    ...Object.fromEntries(details),
  } as SiteEvent
}

export const toProposal = (record: ProposalRecord): SiteEvent => ({
  ...toSiteEvent(record),
  origin: record.origin,
  source: record.source,
  setUpOnly: record.setUpOnly,
})

export function fromSiteEvent(event: SiteEvent): Omit<EventRecord, 'id'> {
  const finite = (epoch: number): number | null => (Number.isFinite(epoch) ? epoch : null)
  return {
    siteCode: event.site,
    pointCode: event.pointCode ?? null,
    kind: inCapitals(event.kind),
    epoch: finite(event.epoch),
    end: 'end' in event ? finite(event.end) : null,
    tauDays: 'tauDays' in event ? event.tauDays : null,
    degree: 'degree' in event ? event.degree : null,
    cause: event.cause ?? null,
    fromGlobalList: event.fromGlobalList ?? false,
    epicentre: event.epicentre,
  }
}

/** Equal for events that mean the same to the model. Stored in `importedAs`, so its form must not change. */
export function identityOf(event: Omit<EventRecord, 'id' | 'pointCode' | 'cause' | 'fromGlobalList'>): string {
  const { siteCode, kind, epoch, end, tauDays, degree, epicentre } = event
  const place = epicentre ? [epicentre.latitude, epicentre.longitude, epicentre.radiusKm] : []
  return JSON.stringify([siteCode, kind, epoch, end, tauDays, degree, ...place])
}
