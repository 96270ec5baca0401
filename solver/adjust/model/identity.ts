/** Makes sure that one code means one monument. */
import type { Fault } from '../../support/errors.js'
import type { Warnings } from '../../support/warnings.js'
import { countOf, listOf } from '../../support/wording.js'
import { couldBeRelabelled } from './distances.js'
import type { SiteHistory } from './site-history.js'

/** Two rows of a site, the earlier first. */
type Pair = [earlier: number, later: number]

/** All that speaks against the rows being of one monument. */
export function identityFaults(history: SiteHistory, rows: readonly number[], warnings: Warnings): Fault[] {
  if (history.labels.length === 1) return distanceFaults(history, rows)
  const ofLabels = [...pointCodeFaults(history, rows, warnings), ...domesFaults(history, rows, warnings)]
  // Renaming by the labels mends the distances as well.
  return ofLabels.length > 0 ? ofLabels : distanceFaults(history, rows)
}

const where = (history: SiteHistory, row: number): string => `${history.solutionAt(row).name} (${history.dateAt(row)})`

const fileOf = (history: SiteHistory, row: number): string =>
  history.solutionAt(row).file ?? history.solutionAt(row).name

const renaming = (from: string): string =>
  `give one of them its own code with "rename": { "${from}": "NEW1" } in its input`

const labelRemedy = (code: string, label: string): string =>
  `If they are two monuments, ${renaming(`${code} ${label}`)}; if they are one, rename it to "${code}"`

const isOneMonument = (history: SiteHistory, [earlier, later]: Pair): boolean =>
  history.solutionAt(earlier) !== history.solutionAt(later) &&
  couldBeRelabelled(history.metresBetween(earlier, later), history.yearsBetween(earlier, later))

/** Where a part of the label differs from the last one that was given. */
function labelChanges(history: SiteHistory, rows: readonly number[], key: 'pointCode' | 'domes'): Pair[] {
  const changes: Pair[] = []
  let last: number | undefined
  for (const row of rows) {
    const value = history.labelAt(row)[key]
    if (!value) continue
    if (last !== undefined && history.labelAt(last)[key] !== value) changes.push([last, row])
    last = row
  }
  return changes
}

/** The first change between each two values, whichever way it goes. */
function firstOfEach(history: SiteHistory, changes: Pair[], key: 'pointCode' | 'domes'): Pair[] {
  const first = new Map<string, Pair>()
  for (const pair of changes) {
    const values = String(pair.map((row) => history.labelAt(row)[key]).sort())
    if (!first.has(values)) first.set(values, pair)
  }
  return [...first.values()]
}

function pointCodeFaults(history: SiteHistory, rows: readonly number[], warnings: Warnings): Fault[] {
  const { code } = history.observed
  const changes = labelChanges(history, rows, 'pointCode')
  const conflicts = changes.filter((pair) => {
    const { domes } = history.labelAt(pair[0])
    return !(domes && domes === history.labelAt(pair[1]).domes && isOneMonument(history, pair))
  })
  if (conflicts.length < changes.length)
    warnings.add('Has several point codes under one DOMES number at one place, and is taken as one site', code)
  return firstOfEach(history, conflicts, 'pointCode').map(([earlier, later]) => {
    const before = history.labelAt(earlier).pointCode!
    const after = history.labelAt(later).pointCode!
    return {
      cause: `${code} is point ${before} in ${where(history, earlier)} and point ${after} in ${where(history, later)}`,
      remedy: labelRemedy(code, after),
    }
  })
}

function domesFaults(history: SiteHistory, rows: readonly number[], warnings: Warnings): Fault[] {
  const { code } = history.observed
  const changes = labelChanges(history, rows, 'domes')
  const conflicts = changes.filter((pair) => !isOneMonument(history, pair))
  if (conflicts.length < changes.length)
    warnings.add('Has several DOMES numbers at one place and is taken as one site. Use "rename" if it is not', code)
  return firstOfEach(history, conflicts, 'domes').map(([earlier, later]) => {
    const before = history.labelAt(earlier).domes!
    const after = history.labelAt(later).domes!
    const metres = history.metresBetween(earlier, later).toFixed(2)
    return {
      cause:
        `${code} is ${before} in ${where(history, earlier)} and ${after} in ${where(history, later)}, ` +
        `at two places ${metres} m apart`,
      remedy: labelRemedy(code, after),
    }
  })
}

/** One fault for the site, which names every move. */
function distanceFaults(history: SiteHistory, rows: readonly number[]): Fault[] {
  const { code } = history.observed
  const moves: Pair[] = []
  for (let i = 1; i < rows.length; i++)
    if (!history.isExplained(rows[i - 1]!, rows[i]!)) moves.push([rows[i - 1]!, rows[i]!])
  const [first, ...others] = moves
  if (!first) return []

  const metres = (pair: Pair): string => `${history.metresBetween(...pair).toFixed(1)} m`
  const inOneFile = fileOf(history, first[0]) === fileOf(history, first[1])
  const further = others.map((pair) => `${metres(pair)} on ${history.dateAt(pair[1])}`)
  return [
    {
      cause:
        `${code} is at two places ${metres(first)} apart, in ${where(history, first[0])} and in ${where(history, first[1])}` +
        (others.length > 0 ? `, and moves ${countOf(others.length, 'more time')}: ${listOf(further, Infinity)}` : ''),
      remedy: `If they are two sites, ${inOneFile ? 'put them in two files and ' : ''}${renaming(code)}; if the site moved or one is a blunder, declare a step or an exclusion`,
    },
  ]
}
