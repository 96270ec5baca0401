/** Where and when each site was observed: the points of all solutions, sorted to their sites. */
import { minus, norm, vector3, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { median, ranked } from '../../linalg/small.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

/** The points of one site, in order of epoch. */
export interface Rows {
  epochs: Float64Array
  /** The index of each one's solution, and its index within that. */
  solutions: Int32Array
  points: Int32Array
}

export interface ObservedPositions extends Rows {
  code: string
  /** X, Y, Z of each row, with the shift of its whole solution taken out. */
  positions: Float64Array
}

/** Fewer common sites do not tell a shift from a blunder. */
const MIN_COMMON_SITES = 3
/** Unless they agree to this, and are no further off than loose constraints allow. */
const AGREEMENT_M = 1
const MAX_LOOSE_SHIFT_M = 100
/** A smaller shift is noise or plate motion, which would add up from one solution to the next if it were taken out. */
const MIN_SHIFT_M = 0.03

const NO_SHIFT: Vector3 = [0, 0, 0]

/** `rows` gives, for each solution, the row of each point in its site's series. */
export function observedPositions(solutions: readonly WeightedSolution[]): {
  sites: ObservedPositions[]
  rows: Int32Array[]
} {
  const { codes, siteIndices } = numberSites(solutions)
  const shifts = shiftsOf(solutions, siteIndices, codes.length)
  const rows = siteIndices.map(({ length }) => new Int32Array(length))
  const sites = rowsBySite(solutions, siteIndices, codes.length).map((own, index) => {
    const positions = new Float64Array(3 * own.epochs.length)
    for (let row = 0; row < own.epochs.length; row++) {
      const s = own.solutions[row]!
      const p = own.points[row]!
      rows[s]![p] = row
      for (let a = 0; a < 3; a++) positions[3 * row + a] = solutions[s]!.positions[3 * p + a]! - shifts[s]![a]!
    }
    return { code: codes[index]!, positions, ...own }
  })
  return { sites, rows }
}

/** Sites are numbered in the order in which they first occur. */
function numberSites(solutions: readonly WeightedSolution[]): { codes: string[]; siteIndices: Int32Array[] } {
  const indexOf = new Map<string, number>()
  const siteIndices = solutions.map(({ labels }) => {
    const indices = new Int32Array(labels.length)
    labels.forEach(({ site }, p) => {
      const index = indexOf.get(site) ?? indexOf.size
      if (index === indexOf.size) indexOf.set(site, index)
      indices[p] = index
    })
    return indices
  })
  return { codes: [...indexOf.keys()], siteIndices }
}

function rowsBySite(solutions: readonly WeightedSolution[], siteIndices: Int32Array[], siteCount: number): Rows[] {
  const counts = new Int32Array(siteCount)
  for (const indices of siteIndices) for (const site of indices) counts[site]!++
  const sites = Array.from(counts, (count) => ({
    epochs: new Float64Array(count),
    solutions: new Int32Array(count),
    points: new Int32Array(count),
  }))
  const filled = new Int32Array(siteCount)
  siteIndices.forEach((indices, s) => {
    for (let p = 0; p < indices.length; p++) {
      const site = sites[indices[p]!]!
      const row = filled[indices[p]!]!++
      site.epochs[row] = solutions[s]!.epochs[p]!
      site.solutions[row] = s
      site.points[row] = p
    }
  })
  return sites.map(inOrderOfEpoch)
}

/** Rows of one epoch keep the order of their solutions. */
function inOrderOfEpoch(rows: Rows): Rows {
  const { epochs, solutions, points } = rows
  if (epochs.every((epoch, row) => row === 0 || epoch >= epochs[row - 1]!)) return rows
  const order = [...epochs.keys()].sort((a, b) => epochs[a]! - epochs[b]!)
  return {
    epochs: Float64Array.from(order, (row) => epochs[row]!),
    solutions: Int32Array.from(order, (row) => solutions[row]!),
    points: Int32Array.from(order, (row) => points[row]!),
  }
}

/**
 * A loosely constrained solution can be metres off as a whole, which says nothing about the identity of its sites. So a
 * solution with a transformation is compared with where its sites were last observed. Campaigns come last, so that they
 * have no say in where the permanent solutions are.
 */
function shiftsOf(solutions: readonly WeightedSolution[], siteIndices: Int32Array[], siteCount: number): Vector3[] {
  const shifts = solutions.map(() => NO_SHIFT)
  if (solutions.every(({ helmert }) => helmert === '')) return shifts

  const last = new Float64Array(3 * siteCount).fill(NaN)
  for (const turn of ['in the frame', 'permanent', 'campaign']) {
    solutions.forEach(({ helmert, kind, positions }, s) => {
      if (turn !== (helmert === '' ? 'in the frame' : kind)) return
      const indices = siteIndices[s]!
      const shift = helmert === '' ? NO_SHIFT : shiftFrom(last, positions, indices)
      for (let p = 0; p < indices.length; p++)
        for (let a = 0; a < 3; a++) last[3 * indices[p]! + a] = positions[3 * p + a]! - shift[a]!
      shifts[s] = shift
    })
  }
  return solutions.some(({ helmert }) => helmert === '') ? shifts : centred(shifts, solutions)
}

/** `last` has NaN for the sites that have not been observed yet. */
function shiftFrom(last: Float64Array, positions: Float64Array, indices: Int32Array): Vector3 {
  const offsets = [0, 1, 2].map((a) => {
    const known: number[] = []
    for (let p = 0; p < indices.length; p++) {
      const offset = positions[3 * p + a]! - last[3 * indices[p]! + a]!
      if (!Number.isNaN(offset)) known.push(offset)
    }
    return known
  })
  const shift = vector3((a) => median(offsets[a]!))
  if (!(norm(shift) > MIN_SHIFT_M)) return NO_SHIFT
  if (offsets[0]!.length >= MIN_COMMON_SITES) return shift
  const spread = vector3((a) => Math.max(...offsets[a]!) - Math.min(...offsets[a]!))
  return norm(spread) < AGREEMENT_M && norm(shift) < MAX_LOOSE_SHIFT_M ? shift : NO_SHIFT
}

/** If it was the first solution that lay metres off, the sites go where most solutions have them. */
function centred(shifts: Vector3[], solutions: readonly WeightedSolution[]): Vector3[] {
  const ofPermanent = shifts.filter((_, s) => solutions[s]!.kind === 'permanent')
  const voting = ofPermanent.length > 0 ? ofPermanent : shifts
  const usual = vector3((a) => median(voting.map((shift) => shift[a]!)))
  if (norm(usual) < AGREEMENT_M) return shifts
  // In whole decimetres, so that one more solution does not move the a priori positions.
  const offset = vector3((a) => Math.round(10 * usual[a]!) / 10)
  return shifts.map((shift) => minus(shift, offset))
}

export const positionAt = ({ positions }: ObservedPositions, row: number): Vector3 => vectorAt(positions, row)

export function metresBetween({ positions }: ObservedPositions, row: number, other: number): number {
  let squares = 0
  for (let a = 0; a < 3; a++) squares += (positions[3 * row + a]! - positions[3 * other + a]!) ** 2
  return Math.sqrt(squares)
}

/** The median of each axis over some rows; of an even number, the lower middle one. */
export function middleOf({ positions }: ObservedPositions, rows: readonly number[]): Vector3 {
  const values = new Float64Array(rows.length)
  return vector3((a) => {
    for (let i = 0; i < rows.length; i++) values[i] = positions[3 * rows[i]! + a]!
    return ranked(values, (rows.length - 1) >> 1)
  })
}
