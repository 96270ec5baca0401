/** Events between the catalogue's form and the solver's. */
import type { SiteEvent } from '../../solver/internal.js'
import { inCapitals, type Event } from './rows.js'

/** An event as provenance records it: plain JSON, with null for an open start or end. */
export interface EventRecord extends Pick<
  Event,
  'id' | 'siteCode' | 'pointCode' | 'kind' | 'tauDays' | 'degree' | 'cause' | 'fromGlobalList'
> {
  epoch: number | null
  end: number | null
}

export const recordOf = ({
  id,
  siteCode,
  pointCode,
  kind,
  epoch,
  end,
  tauDays,
  degree,
  cause,
  fromGlobalList,
}: Event): EventRecord => ({
  ...{ id, siteCode, pointCode, kind, tauDays, degree, cause, fromGlobalList },
  epoch: epoch?.getTime() ?? null,
  end: end?.getTime() ?? null,
})

export function toSiteEvent({
  siteCode,
  pointCode,
  kind,
  epoch,
  end,
  tauDays,
  degree,
  cause,
  fromGlobalList,
}: EventRecord): SiteEvent {
  const open = kind === 'EXCLUDE'
  return {
    site: siteCode,
    kind: kind.toLowerCase(),
    epoch: epoch ?? -Infinity,
    fromGlobalList,
    ...((end !== null || open) && { end: end ?? Infinity }),
    ...Object.fromEntries(Object.entries({ pointCode, tauDays, degree, cause }).filter(([, value]) => value !== null)),
  } as SiteEvent
}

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
  }
}

/** Equal for events that mean the same to the model. Stored in `importedAs`, so its form must not change. */
export const identityOf = ({ siteCode, kind, epoch, end, tauDays, degree }: Omit<EventRecord, 'id'>): string =>
  JSON.stringify([siteCode, kind, epoch, end, tauDays, degree])
