/** A global product that serves as a campaign brings hundreds of sites, which a regional network cannot hold in place. */
import { distance } from '../geodesy/vector.js'
import type { DraftInput } from './inputs.js'

export const FAR_KM = 2000
/** Fewer far sites are more likely the very aim of a campaign. */
const SITES_OF_A_GLOBAL_PRODUCT = 100

/** The sites of campaigns that are far from every permanent station, where there are many of them. */
export function farSites(inputs: readonly DraftInput[]): string[] {
  const placesIn = (kind: DraftInput['kind']) =>
    new Map(
      inputs
        .filter((input) => input.kind === kind)
        .flatMap(({ solutions }) => solutions.flatMap(({ places }) => [...(places ?? [])])),
    )
  const stations = [...placesIn('permanent').values()]
  const far = [...placesIn('campaign')]
    .filter(([, place]) => stations.every((station) => distance(place, station) > 1000 * FAR_KM))
    .map(([site]) => site)
  return stations.length > 0 && far.length >= SITES_OF_A_GLOBAL_PRODUCT ? far.sort() : []
}
