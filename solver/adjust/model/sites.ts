/** Gathers the points of all solutions into sites. */
import { isModelled } from '../../domain/event-functions.js'
import type { SiteEvent, SiteLabel } from '../../domain/records.js'
import type { SiteKind } from '../../domain/result.js'
import { compareText } from '../../geodesy/site-code.js'
import { vector3, type Vector3 } from '../../geodesy/vector.js'
import type { MatrixStore } from '../../storage/matrix-store.js'
import { throwIfAny, type Fault } from '../../support/errors.js'
import { groupBy } from '../../support/group-by.js'
import type { Warnings } from '../../support/warnings.js'
import type { WeightedSolution } from '../observations/load-solutions.js'
import { MOVE_M } from './distances.js'
import { excursionRows, impreciseRows, type Distances } from './gross-outliers.js'
import { identityFaults } from './identity.js'
import { middleOf, observedPositions, type Rows } from './observed-positions.js'
import { SiteHistory } from './site-history.js'

/** What a site's time functions may ask of the solution that a point is in. */
export type Source = Pick<WeightedSolution, 'name' | 'kind' | 'relative' | 'offsetSeries'>

/** The name of the series that a site's point in this solution comes from, if that has offsets only. */
export const offsetSeriesOf = ({ name, relative, offsetSeries }: Source, code: string): string | undefined =>
  relative ? name : offsetSeries?.get(code)

export interface Site extends Omit<SiteLabel, 'site'>, Rows {
  code: string
  kind: SiteKind
  /** All arithmetic is on differences from this. */
  apriori: Vector3
  /** Of each row. */
  sources: Source[]
  /** The rows that lie metres off, which screening rejects before the first round. */
  grossOutliers: Distances
}

export interface GatheredSites {
  /** In order of code. */
  sites: Site[]
  /** For each solution, the row of each point in its site's series. */
  rows: Int32Array[]
}

/** Cached sums hold the a priori positions, which must therefore not move with each campaign or each day that is added. */
const APRIORI_GRID_M = 1 / 256

/** Without `screening`, a day that is metres off and does not say so in its sigma is an error like any other second place. */
export function gatherSites(
  solutions: readonly WeightedSolution[],
  events: readonly SiteEvent[],
  { screening, store, warnings }: { screening: boolean; store: MatrixStore; warnings: Warnings },
): GatheredSites {
  const observed = observedPositions(solutions)
  const eventsOf = groupBy(events.filter(isModelled), ({ site }) => site)
  const sigmasOf = pointSigmas(store)
  const faults: Fault[] = []
  const sites = observed.sites.map((positions) => {
    const history = new SiteHistory(positions, solutions, eventsOf.get(positions.code) ?? [])
    const sigmaAt = (row: number): number => sigmasOf(history.solutionAt(row))[positions.points[row]!]!
    const { telling, grossOutliers } = sortOutRows(history, sigmaAt, screening)
    faults.push(...identityFaults(history, telling, warnings))
    return siteOf(history, telling, grossOutliers)
  })
  throwIfAny(faults)
  return { sites: sites.sort((a, b) => compareText(a.code, b.code)), rows: observed.rows }
}

const allRows = ({ sources }: SiteHistory): number[] => sources.map((_, row) => row)

/** `telling` are the rows that tell where the site is. */
function sortOutRows(
  history: SiteHistory,
  sigmaAt: (row: number) => number,
  screening: boolean,
): { telling: number[]; grossOutliers: Distances } {
  // Offsets say nothing of where a site is, unless nothing else does.
  const { code } = history.observed
  const placed = history.preferring(allRows(history), (solution) => offsetSeriesOf(solution, code) === undefined)
  if (placed.every((row, i) => i === 0 || history.isExplained(placed[i - 1]!, row)))
    return { telling: placed, grossOutliers: new Map() }

  const imprecise = impreciseRows(history, placed, sigmaAt)
  const precise = placed.filter((row) => !imprecise.has(row))
  if (!screening) return { telling: precise, grossOutliers: new Map() }
  const excursions = excursionRows(history, precise)
  return {
    telling: precise.filter((row) => !excursions.has(row)),
    grossOutliers: new Map([...imprecise, ...excursions].filter(([, metres]) => metres > MOVE_M)),
  }
}

function siteOf(history: SiteHistory, telling: number[], grossOutliers: Distances): Site {
  const { code, epochs, solutions, points } = history.observed
  const { sources, labels } = history
  const pointCodes = new Set(labels.flatMap(({ pointCode }) => pointCode || []))
  const placing = history.preferring(
    telling.length > 0 ? telling : allRows(history),
    ({ kind }) => kind === 'permanent',
  )
  const middle = middleOf(history.observed, placing)
  return {
    code,
    kind: sources.some(({ kind }) => kind === 'permanent') ? 'permanent' : 'epoch',
    pointCode: pointCodes.size === 1 ? [...pointCodes][0] : undefined,
    domes: labels.findLast(({ domes }) => domes)?.domes,
    apriori: vector3((a) => Math.round(middle[a]! / APRIORI_GRID_M) * APRIORI_GRID_M),
    epochs,
    solutions,
    points,
    sources,
    grossOutliers,
  }
}

/**
 * Returns a function that gives the three-dimensional sigma of each point of a solution. What a solution with a
 * transformation has at its best point is left out, since that is how loosely the whole of it sits in its frame.
 */
function pointSigmas(store: MatrixStore): (solution: WeightedSolution) => Float64Array {
  const loaded = new Map<WeightedSolution, Float64Array>()
  return (solution) => {
    const known = loaded.get(solution)
    if (known) return known
    const blocks = store.load(solution.pointCovariances)
    const variances = solution.epochs.map((_, p) => blocks[9 * p]! + blocks[9 * p + 4]! + blocks[9 * p + 8]!)
    const common = solution.helmert === '' ? 0 : variances.reduce((least, value) => Math.min(least, value))
    const sigmas = variances.map((variance) => Math.sqrt(variance - common))
    loaded.set(solution, sigmas)
    return sigmas
  }
}
