/** Adjusts networks with the flaws of real stations twice: unattended, and with the defaults told every flaw. */
import {
  adjust,
  covarianceBetween,
  distance,
  isoOf,
  LocalFrame,
  minus,
  observer,
  referenceOf,
  sigmaOf,
  vector3,
  type Adjustment,
  type SimulatedNetwork,
  type SiteEvent,
  type TrueSite,
  type Vector3,
} from '../solver/internal.js'
import { rms } from './trials.js'

/** A velocity's error and its sigma, in east, north and up. */
export interface Miss {
  error: Vector3
  sigma: Vector3
}

export const SUBJECTS = ['stations', 'epoch sites', 'differences of neighbours'] as const
export type Misses = Record<(typeof SUBJECTS)[number], Miss[]>

export async function tryUnattended(network: SimulatedNetwork): Promise<{ unattended: Misses; told: Misses }> {
  const observe = observer(network)
  const inputs = network.sessions.map((session) => {
    const solution = observe(session)
    return { kind: session.kind, helmert: 'TRS', read: () => solution }
  })
  const reference = referenceOf(network)
  const referenceEpoch = isoOf(network.referenceEpoch)
  const unattended = await adjust({
    inputs,
    reference,
    settings: { referenceEpoch, noise: 'power-law', autoEvents: true },
  })
  const told = await adjust({ inputs, reference, events: network.sites.flatMap(flawsOf), settings: { referenceEpoch } })
  return { unattended: missesOf(network, unattended), told: missesOf(network, told) }
}

/** Every jump and every bad stretch. */
const flawsOf = ({ code, events, stretches = [] }: TrueSite): SiteEvent[] => [
  ...events.map(({ event }) => event),
  ...stretches.map(({ start, end }) => ({ site: code, kind: 'exclude' as const, epoch: start, end })),
]

function missesOf({ sites }: SimulatedNetwork, adjustment: Adjustment): Misses {
  const estimates = new Map(adjustment.result.sites.map((site) => [site.code, site]))
  const errorOf = ({ code, velocity }: TrueSite): Vector3 => minus(estimates.get(code)!.velocity!, velocity)
  const ownMiss = (site: TrueSite): Miss => ({
    error: new LocalFrame(site.position).toEnu(errorOf(site)),
    sigma: estimates.get(site.code)!.velocityEnuSigma!,
  })
  const differenceMiss = ([a, b]: [TrueSite, TrueSite]): Miss => {
    const local = new LocalFrame(a.position)
    const covariance = (first: TrueSite, second: TrueSite): Float64Array => {
      const other = { ...adjustment.covarianceRows(second.code), coefficients: [0, 1] }
      return local.covarianceToEnu(covarianceBetween(adjustment.covarianceRows(first.code), [0, 1], other))
    }
    const ofA = covariance(a, a)
    const ofB = covariance(b, b)
    const between = covariance(a, b)
    return {
      error: local.toEnu(minus(errorOf(a), errorOf(b))),
      sigma: vector3((axis) => sigmaOf(ofA[4 * axis]! + ofB[4 * axis]! - 2 * between[4 * axis]!)),
    }
  }
  const stations = sites.filter(({ kind }) => kind === 'permanent')
  return {
    stations: stations.map(ownMiss),
    'epoch sites': sites.filter(({ kind }) => kind === 'epoch').map(ownMiss),
    'differences of neighbours': neighbours(stations).map(differenceMiss),
  }
}

/** Each site with its nearest, each pair once. */
function neighbours(sites: readonly TrueSite[]): [TrueSite, TrueSite][] {
  const nearestTo = (site: TrueSite): TrueSite =>
    sites.toSorted((a, b) => distance(a.position, site.position) - distance(b.position, site.position))[1]!
  return sites
    .map((site): [TrueSite, TrueSite] => [site, nearestTo(site)])
    .filter(([site, nearest]) => nearestTo(nearest) !== site || site.code < nearest.code)
}

/** RMS errors in mm/yr, of one horizontal component and of the height; and those over their sigmas. */
export function scoreMisses(misses: readonly Miss[]) {
  const ratios = misses.map(({ error, sigma }) => vector3((axis) => error[axis]! / sigma[axis]!))
  return {
    across: 1000 * rms(misses.flatMap(({ error }) => error.slice(0, 2))),
    up: 1000 * rms(misses.map(({ error }) => error[2])),
    ratio: rms(ratios.flat()),
    within95: ratios.flat().filter((ratio) => Math.abs(ratio) < 1.96).length / (3 * misses.length),
  }
}
