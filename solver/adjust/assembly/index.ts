// Loops over the table of all points that sightings.ts keeps. Each argument that is named after a column is its address.
import { ranked } from '../../linalg/assembly/ranks'

export function operandBase(): usize {
  return (__heap_base + 63) & ~63
}

function integerAt(column: usize, i: i32): i32 {
  return load<i32>(column + 4 * i)
}

/** The lower middle one of an even number. */
function median(values: usize, count: i32): f64 {
  return ranked(values, count, (count - 1) >> 1)
}

/**
 * Takes from the points of one solution their median offset from where their sites were `last` seen, if at least `fewest`
 * have been. `last` has NaN for the others, and is brought up to date.
 */
export function removeShift(
  places: usize,
  sites: usize,
  last: usize,
  work: usize,
  from: i32,
  to: i32,
  fewest: i32,
): void {
  for (const end = places + 24; places < end; places += 8, last += 8) {
    let ties = 0
    for (let i = from; i < to; i++) {
      const offset = load<f64>(places + 24 * i) - load<f64>(last + 24 * integerAt(sites, i))
      if (!isNaN(offset)) store<f64>(work + 8 * ties++, offset)
    }
    const shift = ties >= fewest ? median(work, ties) : 0
    for (let i = from; i < to; i++) {
      const place = load<f64>(places + 24 * i) - shift
      store<f64>(places + 24 * i, place)
      store<f64>(last + 24 * integerAt(sites, i), place)
    }
  }
}

/** Lists the points site by site. `ends` starts as zeros, and gets the end of each site's. */
export function sortBySite(list: usize, sites: usize, ends: usize, count: i32, siteCount: i32): void {
  for (let i = 0; i < count; i++) store<i32>(ends + 4 * integerAt(sites, i), integerAt(ends, integerAt(sites, i)) + 1)
  for (let site = 0, start = 0; site < siteCount; site++) {
    const length = integerAt(ends, site)
    store<i32>(ends + 4 * site, start)
    start += length
  }
  for (let i = 0; i < count; i++) {
    const next = integerAt(ends, integerAt(sites, i))
    store<i32>(list + 4 * next, i)
    store<i32>(ends + 4 * integerAt(sites, i), next + 1)
  }
}

/**
 * Makes the listed points the rows of a series. Writes their epochs, then their solutions, then their places within those,
 * and returns whether the epochs are in order.
 */
export function takeRows(
  to: usize,
  list: usize,
  count: i32,
  epochs: usize,
  solutions: usize,
  starts: usize,
  rows: usize,
): bool {
  let inOrder = true
  for (let row = 0; row < count; row++) {
    const i = integerAt(list, row)
    store<f64>(to + 8 * row, load<f64>(epochs + 8 * i))
    store<i32>(to + 8 * count + 4 * row, integerAt(solutions, i))
    store<i32>(to + 12 * count + 4 * row, i - integerAt(starts, integerAt(solutions, i)))
    store<i32>(rows + 4 * i, row)
    if (row > 0 && load<f64>(to + 8 * row) < load<f64>(to + 8 * row - 8)) inOrder = false
  }
  return inOrder
}

export function metresBetween(places: usize, i: i32, j: i32): f64 {
  let squares = 0.0
  for (const end = places + 24; places < end; places += 8) {
    const offset = load<f64>(places + 24 * i) - load<f64>(places + 24 * j)
    squares += offset * offset
  }
  return sqrt(squares)
}

/** The end of the run from `start` in which each listed point has the label of the one before, and is within `metres` of it. */
export function endOfRun(list: usize, count: i32, start: i32, places: usize, labels: usize, metres: f64): i32 {
  for (let end = start + 1; end < count; end++) {
    const i = integerAt(list, end)
    const before = integerAt(list, end - 1)
    if (integerAt(labels, i) !== integerAt(labels, before) || metresBetween(places, i, before) >= metres) return end
  }
  return count
}

/** Of the listed points, along the axis that `places` starts at. */
export function middleOf(list: usize, count: i32, places: usize, work: usize): f64 {
  for (let k = 0; k < count; k++) store<f64>(work + 8 * k, load<f64>(places + 24 * integerAt(list, k)))
  return median(work, count)
}
