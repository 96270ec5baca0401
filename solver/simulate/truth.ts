/** What truth.json holds, with the names and units of result.json. */
import { LocalFrame } from '../geodesy/local-frame.js'
import { isoOf } from '../geodesy/time.js'
import { epochOf, type SimulatedNetwork, type TrueSite } from './network.js'

export function truthOf(network: SimulatedNetwork, suffix: string) {
  const { referenceEpoch, sites, sessions, noise, log = [], earthquakes = [] } = network
  return {
    simulated: true,
    referenceEpoch: isoOf(referenceEpoch),
    sites: sites.map(siteTruth),
    noise,
    log: log.map((change) => ({ ...change, epoch: isoOf(change.epoch) })),
    earthquakes: earthquakes.map((earthquake) => ({ ...earthquake, epoch: isoOf(earthquake.epoch) })),
    blunders: sessions.flatMap((session) =>
      session.blunders.map(({ site, offset }) => ({ site: sites[site]!.code, epoch: isoOf(epochOf(session)), offset })),
    ),
    solutions: sessions.map(({ name, transformation }) => ({ name: name + suffix, transformation })),
  }
}

function siteTruth({ events, stretches, ...site }: TrueSite) {
  const local = new LocalFrame(site.position)
  return {
    ...site,
    velocityEnu: local.toEnu(site.velocity),
    events: events.map(({ event, ...rest }) => ({
      epoch: isoOf(event.epoch),
      kind: event.kind,
      tauDays: 'tauDays' in event ? event.tauDays : undefined,
      ...rest,
      amplitudeEnu: local.toEnu(rest.amplitude),
    })),
    stretches: stretches?.map(({ start, end, offsetEnu }) => ({ start: isoOf(start), end: isoOf(end), offsetEnu })),
  }
}
