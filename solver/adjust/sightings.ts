/** Where and when each site was seen, in columns, since there can be millions of points. */
import type { Epoch } from '../geodesy/time.js'
import { vectorAt, type Vector3 } from '../geodesy/vector.js'
import { ranked } from '../linalg/small.js'
import type { SiteLabel } from '../records.js'
import type { WeightedSolution } from './weights.js'

/** One point, with the shift of its whole solution taken out. */
export interface Sighting {
  solution: WeightedSolution
  label: SiteLabel
  epoch: Epoch
  place: Vector3
}

/** The points of one site, in order of epoch. */
export class Sightings {
  readonly solutions: WeightedSolution[] = []
  readonly labels: SiteLabel[] = []
  readonly epochs: number[] = []
  readonly places: Float64Array

  /** `pairs` has the index of each point's solution, and then its own within that. */
  constructor(readonly pairs: readonly number[]) {
    this.places = new Float64Array(1.5 * pairs.length)
  }

  /** Fills in the next of `pairs`. */
  takeNext(all: readonly WeightedSolution[], shifts: Float64Array): void {
    const i = this.epochs.length
    const s = this.pairs[2 * i]!
    const p = this.pairs[2 * i + 1]!
    const solution = all[s]!
    this.solutions.push(solution)
    this.labels.push(solution.labels[p]!)
    this.epochs.push(solution.epochs[p]!)
    for (let a = 0; a < 3; a++) this.places[3 * i + a] = solution.positions[3 * p + a]! - shifts[3 * s + a]!
  }

  at(i: number): Sighting {
    return {
      solution: this.solutions[i]!,
      label: this.labels[i]!,
      epoch: this.epochs[i]!,
      place: vectorAt(this.places, i),
    }
  }

  metresBetween(i: number, j: number): number {
    const { places } = this
    const x = places[3 * i]! - places[3 * j]!
    const y = places[3 * i + 1]! - places[3 * j + 1]!
    const z = places[3 * i + 2]! - places[3 * j + 2]!
    return Math.sqrt(x * x + y * y + z * z)
  }

  /** The median of each axis over some; of an even number, the lower middle one. */
  middleOf(some: readonly number[]): Vector3 {
    const values = new Float64Array(some.length)
    const middle: Vector3 = [0, 0, 0]
    for (let a = 0; a < 3; a++) {
      for (let i = 0; i < some.length; i++) values[i] = this.places[3 * some[i]! + a]!
      middle[a] = ranked(values, (values.length - 1) >> 1)
    }
    return middle
  }
}

/** By site, one after the other. */
export function* sightingsIn(solutions: readonly WeightedSolution[]): Generator<[code: string, Sightings]> {
  const sites = new Map<string, Known>()
  const known = solutions.map(({ labels }, s) => knownOf(labels, s, sites))
  const shifts = shiftsOf(solutions, known)
  const all = [...sites.values()].map(({ pairs }) => new Sightings(pairs))
  // Solution by solution, as the points lie in memory. Site by site, each point would miss the processor's cache.
  for (const some of known) for (let p = 0; p < some.length; p++) all[some[p]!.index]!.takeNext(solutions, shifts)
  for (const [code, { index }] of sites) yield [code, inOrderOfEpoch(all[index]!, solutions, shifts)]
}

function inOrderOfEpoch(sightings: Sightings, solutions: readonly WeightedSolution[], shifts: Float64Array): Sightings {
  const { epochs, pairs } = sightings
  let i = 1
  while (i < epochs.length && epochs[i]! >= epochs[i - 1]!) i++
  if (i >= epochs.length) return sightings
  const order = [...epochs.keys()].sort((a, b) => epochs[a]! - epochs[b]!)
  const sorted = new Sightings(order.flatMap((i) => [pairs[2 * i]!, pairs[2 * i + 1]!]))
  while (sorted.epochs.length < epochs.length) sorted.takeNext(solutions, shifts)
  return sorted
}

interface Known {
  index: number
  pairs: number[]
  /** Where it was last seen; NaN before that. */
  place: Vector3
}

function knownOf(labels: readonly SiteLabel[], s: number, sites: Map<string, Known>): Known[] {
  return labels.map(({ site }, p) => {
    let known = sites.get(site)
    if (!known) sites.set(site, (known = { index: sites.size, pairs: [], place: [NaN, NaN, NaN] }))
    known.pairs.push(s, p)
    return known
  })
}

/** A loosely constrained solution can be metres off as a whole, which says nothing about the identity of its sites. */
function shiftsOf(solutions: readonly WeightedSolution[], known: readonly Known[][]): Float64Array {
  const shifts = new Float64Array(3 * solutions.length)
  const offsets = new Float64Array(solutions.reduce((most, { labels }) => Math.max(most, labels.length), 0))
  const shiftOf = ({ helmert, positions }: WeightedSolution, sites: readonly Known[], a: number): number => {
    let ties = 0
    for (let p = 0; p < sites.length && helmert !== ''; p++) {
      const offset = positions[3 * p + a]! - sites[p]!.place[a]!
      if (!Number.isNaN(offset)) offsets[ties++] = offset
    }
    const shift = ties >= 3 ? ranked(offsets.subarray(0, ties), (ties - 1) >> 1) : 0
    for (let p = 0; p < sites.length; p++) sites[p]!.place[a] = positions[3 * p + a]! - shift
    return shift
  }
  // Campaigns with a transformation come last, so that they have no say in where the permanent solutions are.
  for (const turn of ['fixed', 'permanent', 'campaign']) {
    solutions.forEach((solution, s) => {
      if (turn !== (solution.helmert === '' ? 'fixed' : solution.kind)) return
      for (let a = 0; a < 3; a++) shifts[3 * s + a] = shiftOf(solution, known[s]!, a)
    })
  }
  return shifts
}
