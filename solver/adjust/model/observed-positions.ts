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
  const sites = sortToSites(solutions, siteIndices, shifts, codes).map(inOrderOfEpoch)
  for (const site of sites) {
    for (let row = 0; row < site.points.length; row++) rows[site.solutions[row]!]![site.points[row]!] = row
  }
  return { sites, rows }
}

/** Sites are numbered in the order in which they first occur. */
function numberSites(solutions: readonly WeightedSolution[]): { codes: string[]; siteIndices: Int32Array[] } {
  const indexOf = new Map<string, number>()
  const siteIndices = solutions.map(({ labels }) => {
    const indices = new Int32Array(labels.length)
    for (let p = 0; p < labels.length; p++) {
      const index = indexOf.get(labels[p]!.site) ?? indexOf.size
      if (index === indexOf.size) indexOf.set(labels[p]!.site, index)
      indices[p] = index
    }
    return indices
  })
  return { codes: [...indexOf.keys()], siteIndices }
}

function sortToSites(
  solutions: readonly WeightedSolution[],
  siteIndices: Int32Array[],
  shifts: Vector3[],
  codes: string[],
): ObservedPositions[] {
  const counts = new Int32Array(codes.length)
  for (const indices of siteIndices) for (let p = 0; p < indices.length; p++) counts[indices[p]!]!++
  const sites = codes.map((code, index) => ({
    code,
    epochs: new Float64Array(counts[index]!),
    solutions: new Int32Array(counts[index]!),
    points: new Int32Array(counts[index]!),
    positions: new Float64Array(3 * counts[index]!),
  }))
  const filled = new Int32Array(codes.length)
  solutions.forEach(({ epochs, positions }, s) => {
    const indices = siteIndices[s]!
    const shift = shifts[s]!
    for (let p = 0; p < indices.length; p++) {
      const site = sites[indices[p]!]!
      const row = filled[indices[p]!]!++
      site.epochs[row] = epochs[p]!
      site.solutions[row] = s
      site.points[row] = p
      for (let a = 0; a < 3; a++) site.positions[3 * row + a] = positions[3 * p + a]! - shift[a]!
    }
  })
  return sites
}

/** Rows of one epoch keep the order of their solutions. */
function inOrderOfEpoch(site: ObservedPositions): ObservedPositions {
  const { code, epochs, solutions, points } = site
  if (epochs.every((epoch, row) => row === 0 || epoch >= epochs[row - 1]!)) return site
  const order = [...epochs.keys()].sort((a, b) => epochs[a]! - epochs[b]!)
  return {
    code,
    epochs: Float64Array.from(order, (row) => epochs[row]!),
    solutions: Int32Array.from(order, (row) => solutions[row]!),
    points: Int32Array.from(order, (row) => points[row]!),
    positions: Float64Array.from(order.flatMap((row) => positionAt(site, row))),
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
      const shift =
        helmert === '' || mostlyStay(last, positions, indices) ? NO_SHIFT : shiftFrom(last, positions, indices)
      for (let p = 0; p < indices.length; p++)
        for (let a = 0; a < 3; a++) last[3 * indices[p]! + a] = positions[3 * p + a]! - shift[a]!
      shifts[s] = shift
    })
  }
  return solutions.some(({ helmert }) => helmert === '') ? shifts : centred(shifts, solutions)
}

/** Whether most of a solution's sites are where they were last. `last` has NaN for those not observed yet. */
function mostlyStay(last: Float64Array, positions: Float64Array, indices: Int32Array): boolean {
  let staying = 0
  let moved = 0
  for (let p = 0; p < indices.length; p++) {
    let squares = 0
    for (let a = 0; a < 3; a++) squares += (positions[3 * p + a]! - last[3 * indices[p]! + a]!) ** 2
    if (squares <= MIN_SHIFT_M ** 2) staying++
    else if (!Number.isNaN(squares)) moved++
  }
  return staying >= moved
}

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
