/** Gathers the points of all solutions into sites, and makes sure that one code means one monument. */
import { throwIfAny, type Fault } from '../../support/errors.js'
import { compareText } from '../../geodesy/site-code.js'
import { dateOf, DAY_MS, yearsBetween, type Epoch } from '../../geodesy/time.js'
import { distance, vector3, type Vector3 } from '../../geodesy/vector.js'
import type { SiteEvent, SiteLabel } from '../../domain/records.js'
import type { SiteKind } from '../../domain/result.js'
import { ObservedPositions, type Rows, type ObservedPosition } from './observed-positions.js'
import type { Warnings } from '../../support/warnings.js'
import type { Observations, WeightedSolution } from '../observations/load-solutions.js'

/** What a site's time functions may ask of the solution that a point is in. */
export type Source = Pick<WeightedSolution, 'name' | 'kind' | 'relative'>

export interface Site extends Omit<SiteLabel, 'site'>, Rows {
  code: string
  kind: SiteKind
  /** All arithmetic is on differences from this. */
  apriori: Vector3
  /** Of each row. */
  sources: Source[]
}

export interface Gathered {
  /** In order of code. */
  sites: Site[]
  /** For each solution, the row of each point in its site's series. */
  rows: Int32Array[]
  grossOutliers: GrossOutlier[]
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
export interface GrossOutlier {
  solution: number
  point: number
  metres: number
}

/** The grossOutliers of a list, by their numbers, with their distances. */
function straysIn(observed: ObservedPositions, list: Int32Array): Map<number, number> {
  const grossOutliers = new Map<number, number>()
  for (const [from] of observed.runsOf(list, MOVE_M)) {
    const [before, i, after] = [list[from - 1], list[from]!, list[from + 1]]
    if (before === undefined || after === undefined || observed.at(i).solution.kind !== 'permanent') continue
    const metres = observed.metresBetween(i, before)
    const isOff = metres > MOVE_M && metres < EVENT_MOVE_M
    if (isOff && observed.metresBetween(before, after) < RELABELLED_MOVE_M) grossOutliers.set(i, metres)
  }
  return grossOutliers
}

/** Without `screening` a stray point is an error like any other second place. */
export function gatherSites(
  { solutions, seen }: Pick<Observations, 'solutions' | 'seen'>,
  events: readonly SiteEvent[],
  screening: boolean,
  warnings: Warnings,
): Gathered {
  const [sites, grossOutliers, faults]: [Site[], GrossOutlier[], Fault[]] = [[], [], []]
  const observed = new ObservedPositions(solutions, seen.size)
  // Offsets say nothing of where a site is, unless nothing else does.
  const placedOf = observed.preferring(({ relative }) => !relative)
  const permanentOf = observed.preferring(({ kind }) => kind === 'permanent')
  observed.codes.forEach((code, index) => {
    const { list, ...rows } = observed.seriesOf(index)
    let placed = placedOf(list)
    const own = screening ? straysIn(observed, placed) : new Map<number, number>()
    for (const [i, metres] of own) {
      grossOutliers.push({ ...observed.originOf(i), metres })
      warnings.add('Lies metres from its other days, and is rejected', `${code} (${dateOf(observed.at(i).epoch)})`)
    }
    if (own.size > 0) placed = placed.filter((i) => !own.has(i))
    const conflict = findConflict(code, observed, placed, events, warnings)
    if (conflict) faults.push(conflict)
    const labels = observed.runsOf(list, Infinity).map(([from]) => observed.at(list[from]!).label)
    const pointCodes = new Set(labels.flatMap(({ pointCode }) => pointCode || []))
    const sources = sourcesOf(rows, solutions)
    sites.push({
      code,
      kind: sources.some(({ kind }) => kind === 'permanent') ? 'permanent' : 'epoch',
      pointCode: pointCodes.size === 1 ? [...pointCodes][0] : undefined,
      domes: labels.findLast(({ domes }) => domes)?.domes,
      apriori: onGrid(observed.middleOf(permanentOf(placed))),
      sources,
      ...rows,
    })
  })
  throwIfAny(faults)
  return { sites: sites.sort((a, b) => compareText(a.code, b.code)), rows: observed.rowsBySolution(), grossOutliers }
}

function sourcesOf({ solutions }: Rows, all: readonly Source[]): Source[] {
  const sources = new Array<Source>(solutions.length)
  for (let row = 0; row < solutions.length; row++) sources[row] = all[solutions[row]!]!
  return sources
}

/** Cached sums hold the a priori positions, which must therefore not move with each campaign or each day that is added. */
const onGrid = (place: Vector3): Vector3 => vector3((a) => Math.round(place[a]! / APRIORI_GRID_M) * APRIORI_GRID_M)

/** Whether two places, some years apart, are near enough for a new label to mean the old monument. */
export const couldBeRelabelled = (metres: number, years: number): boolean =>
  metres <= RELABELLED_MOVE_M * (1 + Math.abs(years))

const isSamePlace = (a: ObservedPosition, b: ObservedPosition): boolean =>
  couldBeRelabelled(distance(a.place, b.place), yearsBetween(a.epoch, b.epoch))

function findConflict(
  code: string,
  observed: ObservedPositions,
  placed: Int32Array,
  events: readonly SiteEvent[],
  warnings: Warnings,
): Fault | null {
  const where = ({ solution, epoch }: ObservedPosition): string => `${solution.name} (${dateOf(epoch)})`
  const rename = (from: string): string =>
    `give one of them its own code with "rename": { "${from}": "NEW1" } in its input`
  const hasEventBetween = (from: Epoch, to: Epoch): boolean =>
    events.some(({ site, kind, epoch }) => site === code && kind !== 'exclude' && from < epoch && epoch < to)
  // Nearly every point has the label of the one before and lies beside it. Of such a run only the ends need a look.
  const ends = observed.runsOf(placed, MOVE_M).flatMap(([from, to]) => {
    const first = { i: from, isInRun: false }
    return to - from > 1 ? [first, { i: to - 1, isInRun: true }] : first
  })
  let [previous, withPoint, withDomes]: (ObservedPosition | undefined)[] = []
  for (const { i, isInRun } of ends) {
    const now = observed.at(placed[i]!)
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
    if (previous && !isInRun) {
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
