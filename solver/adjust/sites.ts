/** Gathers the points of all solutions into sites, and makes sure that one code means one monument. */
import { throwIfAny, type Fault } from '../errors.js'
import { compareText } from '../geodesy/site-code.js'
import { dateOf, DAY_MS, yearsBetween, type Epoch } from '../geodesy/time.js'
import { distance, medianOf, minus, vector3, vectorAt, type Vector3 } from '../geodesy/vector.js'
import { briefZeros } from '../linalg/room.js'
import { ranked } from '../linalg/small.js'
import type { SiteEvent, SiteLabel } from '../records.js'
import type { Warnings } from './warnings.js'
import type { WeightedSolution } from './weights.js'
import type { SiteKind } from '../result.js'

/** What a site's time functions may ask of the solution that a point is in. */
export type Source = Pick<WeightedSolution, 'name' | 'kind' | 'relative'>

export interface Site extends Omit<SiteLabel, 'site'> {
  code: string
  kind: SiteKind
  /** All arithmetic is on differences from this. */
  apriori: Vector3
  /** Of each of its points, in order of epoch. */
  epochs: number[]
  sources: Source[]
}

/** One point, with the shift of its whole solution taken out. */
interface Sighting {
  solution: WeightedSolution
  /** The places of its solution and of the point within that. */
  s: number
  p: number
  label: SiteLabel
  epoch: Epoch
  place: Vector3
}

/** How far a site may be from where it was last seen: by an unknown cause, and under a new DOMES number. */
const [MOVE_M, RELABELLED_MOVE_M] = [3, 0.1]
/** And across a declared event. */
export const EVENT_MOVE_M = 100
const APRIORI_GRID_M = 1 / 256
/** The fastest plates reach this. */
const PLATE_M_PER_YEAR = 0.25

/** Whether two places, some years apart, can be one site that no event has moved. */
export const couldBeOneSite = (metres: number, years: number): boolean =>
  metres < MOVE_M + PLATE_M_PER_YEAR * Math.abs(years)

/** A single day of a permanent site that lies metres off, between days that agree. Its test is its distance in mm. */
export interface Stray {
  solution: number
  point: number
  metres: number
}

function strayBy(sightings: readonly Sighting[], i: number): number {
  const [before, now, after] = [sightings[i - 1], sightings[i]!, sightings[i + 1]]
  if (!before || !after || now.solution.kind !== 'permanent') return 0
  const metres = distance(now.place, before.place)
  return metres > MOVE_M && metres < EVENT_MOVE_M && distance(before.place, after.place) < RELABELLED_MOVE_M
    ? metres
    : 0
}

/** Without `screening` a stray point is an error like any other second place. */
export function gatherSites(
  solutions: readonly WeightedSolution[],
  events: readonly SiteEvent[],
  screening: boolean,
  warnings: Warnings,
): { sites: Site[]; strays: Stray[] } {
  const shifts = shiftsOf(solutions)
  // Pairs of numbers and not objects, since there can be millions.
  const pointsBySite = new Map<string, number[]>()
  solutions.forEach(({ labels }, s) => {
    labels.forEach(({ site }, p) => pointsBySite.get(site)?.push(s, p) ?? pointsBySite.set(site, [s, p]))
  })

  const faults: Fault[] = []
  const strays: Stray[] = []
  const sites = [...pointsBySite].map(([code, pairs]): Site => {
    const sightings: Sighting[] = []
    for (let i = 0; i < pairs.length; i += 2) {
      const solution = solutions[pairs[i]!]!
      const p = pairs[i + 1]!
      const place = minus(vectorAt(solution.positions, p), shifts[pairs[i]!]!)
      sightings.push({ solution, s: pairs[i]!, p, label: solution.labels[p]!, epoch: solution.epochs[p]!, place })
    }
    sightings.sort((a, b) => a.epoch - b.epoch)
    // Offsets say nothing of where a site is, unless nothing else does.
    const absolute = sightings.filter(({ solution }) => !solution.relative)
    const placed = (absolute.length > 0 ? absolute : sightings).filter(({ s: solution, p: point, epoch }, i, all) => {
      const metres = screening ? strayBy(all, i) : 0
      if (metres === 0) return true
      strays.push({ solution, point, metres })
      warnings.add('Lies metres from its other days, and is rejected', `${code} (${dateOf(epoch)})`)
      return false
    })
    const conflict = findConflict(code, placed, events, warnings)
    if (conflict) faults.push(conflict)
    const pointCodes = new Set<string>()
    for (const { label } of sightings) if (label.pointCode) pointCodes.add(label.pointCode)
    return {
      code,
      kind: sightings.some(({ solution }) => solution.kind === 'permanent') ? 'permanent' : 'epoch',
      pointCode: pointCodes.size === 1 ? [...pointCodes][0] : undefined,
      domes: sightings.findLast(({ label }) => label.domes)?.label.domes,
      apriori: aprioriOf(placed),
      epochs: sightings.map(({ epoch }) => epoch),
      sources: sightings.map(({ solution }) => solution),
    }
  })
  throwIfAny(faults)
  return { sites: sites.sort((a, b) => compareText(a.code, b.code)), strays }
}

/** Cached sums hold the a priori positions, which must therefore not move with each campaign or each day that is added. */
function aprioriOf(sightings: readonly Sighting[]): Vector3 {
  const permanent = sightings.filter(({ solution }) => solution.kind === 'permanent')
  const middle = medianOf((permanent.length > 0 ? permanent : sightings).map(({ place }) => place))
  return vector3((axis) => Math.round(middle[axis]! / APRIORI_GRID_M) * APRIORI_GRID_M)
}

/** A loosely constrained solution can be metres off as a whole, which says nothing about the identity of its sites. */
function shiftsOf(solutions: readonly WeightedSolution[]): Vector3[] {
  const known = new Map<string, Vector3>()
  const shifts = solutions.map((): Vector3 => [0, 0, 0])
  // Campaigns with a transformation come last, so that they have no say in where the permanent solutions are.
  for (const turn of ['fixed', 'permanent', 'campaign']) {
    solutions.forEach(({ kind, helmert, labels, positions }, s) => {
      if (turn !== (helmert === '' ? 'fixed' : kind)) return
      const places = labels.map(({ site }) => known.get(site))
      const ties = helmert === '' ? [] : [...places.keys()].filter((p) => places[p])
      const offsets = briefZeros(ties.length)
      for (let a = 0; a < 3 && ties.length >= 3; a++) {
        for (let i = 0; i < ties.length; i++) offsets[i] = positions[3 * ties[i]! + a]! - places[ties[i]!]![a]!
        shifts[s]![a] = ranked(offsets, (ties.length - 1) >> 1)
      }
      labels.forEach(({ site }, p) => {
        const place = places[p] ?? known.get(site) ?? known.set(site, [NaN, NaN, NaN]).get(site)!
        for (let a = 0; a < 3; a++) place[a] = positions[3 * p + a]! - shifts[s]![a]!
      })
    })
  }
  return shifts
}

/** Whether two places, some years apart, are near enough for a new label to mean the old monument. */
export const couldBeRelabelled = (metres: number, years: number): boolean =>
  metres <= RELABELLED_MOVE_M * (1 + Math.abs(years))

const isSamePlace = (a: Sighting, b: Sighting): boolean =>
  couldBeRelabelled(distance(a.place, b.place), yearsBetween(a.epoch, b.epoch))

function findConflict(
  code: string,
  sightings: Sighting[],
  events: readonly SiteEvent[],
  warnings: Warnings,
): Fault | null {
  const where = ({ solution, epoch }: Sighting): string => `${solution.name} (${dateOf(epoch)})`
  const rename = (from: string): string =>
    `give one of them its own code with "rename": { "${from}": "NEW1" } in its input`
  const hasEventBetween = (from: Epoch, to: Epoch): boolean =>
    events.some(({ site, kind, epoch }) => site === code && kind !== 'exclude' && from < epoch && epoch < to)
  let [previous, withPoint, withDomes]: (Sighting | undefined)[] = []
  for (const now of sightings) {
    const { pointCode, domes } = now.label
    const relettered = pointCode && withPoint && withPoint.label.pointCode !== pointCode ? withPoint : undefined
    if (
      relettered &&
      relettered.solution !== now.solution &&
      domes &&
      domes === relettered.label.domes &&
      isSamePlace(now, relettered)
    ) {
      warnings.add('Has several point codes under one DOMES number at one place, and is taken as one site', code)
    } else if (relettered) {
      return {
        cause: `${code} is point ${relettered.label.pointCode} in ${where(relettered)} and point ${pointCode} in ${where(now)}`,
        remedy: `If they are two monuments, ${rename(`${code} ${pointCode}`)}; if they are one, rename it to "${code}"`,
      }
    }
    if (previous) {
      const metres = distance(now.place, previous.place)
      const explained =
        couldBeOneSite(metres, yearsBetween(previous.epoch, now.epoch)) ||
        (metres < EVENT_MOVE_M && hasEventBetween(previous.epoch - DAY_MS, now.epoch + DAY_MS))
      if (!explained) {
        return {
          cause: `${code} is at two places ${metres.toFixed(1)} m apart, in ${where(previous)} and in ${where(now)}`,
          remedy: `If they are two sites, ${rename(code)}; if the site moved or one is a blunder, declare a step or an exclusion`,
        }
      }
    }
    if (domes && withDomes && withDomes.label.domes !== domes) {
      const cause = `${code} is ${withDomes.label.domes} in ${where(withDomes)} and ${domes} in ${where(now)}`
      const metres = distance(now.place, withDomes.place)
      if (!isSamePlace(now, withDomes) || now.solution === withDomes.solution) {
        const remedy = `If they are two monuments, ${rename(`${code} ${domes}`)}; if they are one, rename it to "${code}"`
        return { cause: `${cause}, at two places ${metres.toFixed(2)} m apart`, remedy }
      }
      warnings.add('Has several DOMES numbers at one place and is taken as one site. Use "rename" if it is not', code)
    }
    previous = now
    if (pointCode) withPoint = now
    if (domes) withDomes = now
  }
  return null
}
