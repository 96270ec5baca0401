/** Points that lie metres from the rest of their site, and are bad days rather than another monument. */
import { yearsBetween } from '../../geodesy/time.js'
import { distance } from '../../geodesy/vector.js'
import { couldBeOneSite, EVENT_MOVE_M, MOVE_M, RELABELLED_MOVE_M } from './distances.js'
import { middleOf, positionAt } from './observed-positions.js'
import type { SiteHistory } from './site-history.js'

/** The sigmas of a failed day are rough: real ones are exceeded five times over, and placeholders more. */
const SIGMAS_ALLOWED = 20
/** With a larger sigma a point could be metres off, and so says nothing about which monument it is. */
const IMPRECISE_M = MOVE_M / SIGMAS_ALLOWED
/** A longer stay at another position is taken to be real. */
const MAX_ROWS_AWAY = 5

/** The distance of each in metres, by its row. */
export type Distances = Map<number, number>

/** Of the rows, those with a sigma of decimetres or more, that are no further from the precise ones than it allows. */
export function impreciseRows(history: SiteHistory, rows: number[], sigmaAt: (row: number) => number): Distances {
  const { observed } = history
  const precise = rows.filter((row) => sigmaAt(row) <= IMPRECISE_M)
  const middle = middleOf(observed, rows)
  const found: Distances = new Map()
  let next = 0
  for (const row of rows) {
    if (row === precise[next]) {
      next++
      continue
    }
    const neighbours = [precise[next - 1], precise[next]].filter((other) => other !== undefined)
    const offsets = neighbours.map((other) => ({
      metres: history.metresBetween(row, other),
      years: history.yearsBetween(row, other),
    }))
    if (offsets.length === 0) {
      const years = yearsBetween(observed.epochs[0]!, observed.epochs.at(-1)!)
      offsets.push({ metres: distance(positionAt(observed, row), middle), years })
    }
    const allowed = offsets.filter(({ metres, years }) => couldBeOneSite(metres - SIGMAS_ALLOWED * sigmaAt(row), years))
    // Where no row is precise, none is better than the others, and so none counts as lying off.
    const metres = precise.length > 0 ? Math.min(...allowed.map((offset) => offset.metres)) : 0
    if (allowed.length > 0) found.set(row, metres)
  }
  return found
}

/** Of the rows, the few days of a permanent site that lie metres off between days that agree. */
export function excursionRows(history: SiteHistory, rows: number[]): Distances {
  const found: Distances = new Map()
  for (let i = 1; i < rows.length; i++) {
    const before = rows[i - 1]!
    if (history.isExplained(before, rows[i]!)) continue
    const following = rows.slice(i, i + MAX_ROWS_AWAY + 1)
    const back = following.findIndex((row) => history.metresBetween(before, row) < RELABELLED_MOVE_M)
    const away = following.slice(0, Math.max(0, back))
    const isBadDay = (row: number): boolean =>
      history.solutionAt(row).kind === 'permanent' && history.metresBetween(before, row) < EVENT_MOVE_M
    if (!away.every(isBadDay)) continue
    for (const row of away) found.set(row, history.metresBetween(before, row))
    i += away.length
  }
  return found
}
