/** What defines the frame of a drafted project, and which transformation each solution therefore gets. */
import type { InputKind } from '../domain/settings.js'
import { shortcoming, type HelmertKinds } from '../geodesy/helmert.js'
import type { Vector3 } from '../geodesy/vector.js'
import { sitesAmong, sitesOf, type ReferenceFile, type SolutionFile } from './findings.js'

/** Three ties determine seven parameters, but hand their errors to every other site. */
const TIES_FOR_ROTATION = 5
/** Fewer stations cannot spare seven parameters each day. */
const STATIONS_FOR_DAILY_TRANSFORMATION = 6
/** Tables that users make themselves. The series of analysis centres are in a frame already. */
const OWN_TABLES = ['coordinates-csv', 'xlsx']

export interface FramePlan {
  /** The one that the datum rests on. Without it the solutions without a transformation define the frame. */
  reference: ReferenceFile | undefined
  /** Whether that is so for want of a reference, and not because series give the frame. */
  lacksReference: boolean
  /** The transformation of those solutions that get one. */
  kinds: HelmertKinds
  /** The solutions that get none. */
  framing: ReadonlySet<SolutionFile>
}

export function planFrame(
  solutions: readonly SolutionFile[],
  kindOf: (solution: SolutionFile) => InputKind,
  references: readonly ReferenceFile[],
): FramePlan {
  const places = new Map(solutions.flatMap((solution) => [...(solution.places ?? [])]))
  const placesOf = (sites: Iterable<string>): Vector3[] =>
    [...sites].flatMap((site) => (places.has(site) ? [places.get(site)!] : []))
  const permanent = solutions.filter((solution) => kindOf(solution) === 'permanent')
  const stations = sitesAmong(permanent.length > 0 ? permanent : solutions)
  const tiesOf = (sites: readonly string[]): Vector3[] => placesOf(sites.filter((site) => stations.has(site)))

  const reference = references
    .filter(({ sites }) => tiesOf(sites).length > 0)
    .toSorted((a, b) => tiesOf(b.sites).length - tiesOf(a.sites).length)[0]
  const networks = solutions.filter(({ layout }) => layout === 'network')
  const campaigns = networks.filter((solution) => kindOf(solution) === 'campaign')
  const series = permanent.filter(({ layout }) => layout === 'series')
  const campaignTables = solutions.filter((one) => one.layout === 'series' && kindOf(one) === 'campaign')
  const kindsFor = (leastTies: number, ties: Vector3[][]): HelmertKinds =>
    ties.every((own) => own.length >= leastTies && shortcoming('TRS', own) === null) ? 'TRS' : 'T'
  const campaignTies = campaigns.map((campaign) => tiesOf(sitesOf(campaign)))

  const seriesGiveFrame = series.length > 0 && !(reference && needTransformations(series))
  if (reference && !seriesGiveFrame && networks.length + series.length > 0) {
    // Any rotation that a solution is not allowed would be taken from its orbits, so all get the same kinds.
    const kinds = kindsFor(3, [tiesOf(reference.sites), ...campaignTies])
    return { reference, lacksReference: false, kinds, framing: new Set(campaignTables) }
  }

  const anchors = seriesGiveFrame ? series : permanent.length > 0 ? permanent : solutions
  const anchored = sitesAmong(anchors)
  const isTied = (network: SolutionFile): boolean => sitesOf(network).some((site) => anchored.has(site))
  const tied = networks.filter((network) => !anchors.includes(network) && isTied(network))
  const ties = tied.map((network) => placesOf(sitesOf(network).filter((site) => anchored.has(site))))
  const transformed = new Set(tied)
  return {
    reference: undefined,
    lacksReference: !seriesGiveFrame && networks.length > 0,
    kinds: kindsFor(TIES_FOR_ROTATION, ties),
    framing: new Set(solutions.filter((solution) => !transformed.has(solution))),
  }
}

/** Whether they are a network's own solutions, cut into one table for each station, and in no stated frame. */
const needTransformations = (series: readonly SolutionFile[]): boolean =>
  series.every(({ format, frame }) => OWN_TABLES.includes(format) && frame === undefined) &&
  sitesAmong(series).size >= STATIONS_FOR_DAILY_TRANSFORMATION
