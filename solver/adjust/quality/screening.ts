/**
 * Data snooping. A point is tested by how far it lies from where the rest of its solution and the model put it, so the
 * covariance decides who is to blame, and within a solution the worst point goes first and the others are tested anew.
 */
import { localLevels } from '../../noise/local-level.js'
import { dateOf } from '../../geodesy/time.js'
import { minus, vector3, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { groupBy } from '../../support/group-by.js'
import { median, quadratic3, robustSigma } from '../../linalg/small.js'
import { blocksOf, marginalise, weighted } from '../../linalg/weight.js'
import { blunderOf } from '../residuals/fit.js'
import { removeLeverage } from '../residuals/leverage.js'
import { isDeterminedBy, type SiteModel } from '../model/model.js'
import type { OutlierOverrides } from './overrides.js'
import { misfitOf, type Round } from '../residuals/residuals.js'
import { componentOf, type ResidualSeries } from '../residuals/residual-series.js'
import { observationEquationsOf } from '../normals/solution-weighting.js'
import type { Group } from './variance-components.js'

/** In any of east, north and up. Under normal noise that takes one good point in 50,000. */
const LIMIT = 4.5
/** No deviation below this is an outlier, however smooth the data. */
const SMALLEST_M = 0.001
/** A blunder bends its site's model if it moves that by this many sigmas. */
const BENDING = 0.5
/** A scatter is not measured on fewer values. */
const FEWEST_VALUES = 20
/** Of an epoch site with few spare points, the worst must exceed the next by this much χ² to be the culprit. */
const [FEW_SPARE_POINTS, MARGIN] = [4, 4]

/** What to expect of each row of a site: the inputs' sigmas are taken as right up to a factor, which is measured. */
interface Expectation {
  /** Where its blunder estimates run, and where its residuals do. */
  levelEnu: Float32Array
  courseEnu: Float32Array
  scaleEnu: Float32Array
}

export interface Suspect {
  solution: number
  point: number
  track: ResidualSeries
  row: number
  /** The largest normalised component. */
  test: number
}

export interface Screened {
  outliers: Suspect[]
  /** Sites that fail the test at points between which it cannot decide, with a date. */
  undecided: string[]
  /** Whether some tests had to wait. */
  partial: boolean
}

/** Permanent sites are tested against their own course, which the fit hardly changes. A second look is enough. */
export const PERMANENT_PASSES = 2

/** `count` is the number of rounds before this one that were not partial. */
export function screen(round: Round, groups: readonly Group[], overrides: OutlierOverrides, count: number): Screened {
  const permanentToo = count < PERMANENT_PASSES
  const expectations = expectationsOf(round, groups, permanentToo)
  const testOf = (track: ResidualSeries, row: number): Vector3 => {
    const [{ blunderEnu, blunderSigmaEnu }, { levelEnu, scaleEnu }] = [track, expectations.get(track)!]
    const z: Vector3 = [0, 0, 0]
    for (let a = 0, i = 3 * row; a < 3; a++, i++)
      z[a] = normalised(blunderEnu[i]! - levelEnu[i]!, blunderSigmaEnu[i]!, scaleEnu[i]!)
    return z
  }

  const suspects = round.fits.flatMap(({ solution }, s): Suspect[] => {
    if (solution.kind === 'permanent' && !permanentToo) return []
    const tracks = round.model.sitesOf(solution.labels).sites.map((site) => round.seriesBySite.get(site)!)
    const rows = round.model.rows[s]!
    const open = (p: number): boolean => !overrides.isKept(s, p) && !round.weightings[s]!.rejected.has(p)
    const failing: Suspect[] = []
    tracks.forEach((track, point) => {
      const test = open(point) ? largest(testOf(track, rows[point]!)) : 0
      if (test > LIMIT) failing.push({ solution: s, point, track, row: rows[point]!, test })
    })
    return failing.length > 0 && solution.coupled ? snoop(round, s, tracks, expectations, open) : failing
  })

  // A gross blunder bends its site's model, and so spoils the lesser tests. Those wait until it is out.
  const gross = suspects.reduce(
    (most, { track: { site }, test }) =>
      site.kind === 'permanent' && test * site.terms.length > BENDING * site.epochs.length
        ? Math.max(most, test)
        : most,
    0,
  )
  const certain = suspects.filter(({ test }) => test >= gross / 2)
  const screened: Screened = { outliers: [], undecided: [], partial: certain.length < suspects.length }
  for (const [track, all] of groupBy(certain, ({ track }) => track)) {
    const worst = all.reduce((a, b) => (b.test > a.test ? b : a))
    const culprits = track.site.kind === 'epoch' ? culpritAt(track, all, (row) => testOf(track, row)) : all
    const spared = [culprits, [worst]].find(
      (some) =>
        some.length > 0 &&
        culprits.includes(some[0]!) &&
        canSpare(
          track,
          some.map(({ row }) => row),
        ),
    )
    if (spared) screened.outliers = screened.outliers.concat(spared)
    else screened.undecided.push(`${track.site.code} (${dateOf(track.series.epochs[worst.row]!)})`)
  }
  return screened
}

/** Whether the site's terms stay determined without these rows. */
function canSpare(series: ResidualSeries, rows: readonly number[]): boolean {
  const leaving = new Set(rows)
  const staying = series.rowsInUse().filter((row) => !leaving.has(row))
  return isDeterminedBy(series.site, staying)
}

const largest = (z: Vector3): number => Math.max(Math.abs(z[0]), Math.abs(z[1]), Math.abs(z[2]))

const normalised = (deviation: number, sigma: number, scale: number): number =>
  sigma === 0 ? 0 : deviation / Math.max(sigma * scale, SMALLEST_M / LIMIT)

/** A blunder at an epoch site pulls its line away from its other campaigns, so only its worst point goes in one round. */
function culpritAt(track: ResidualSeries, suspects: Suspect[], testOf: (row: number) => Vector3): Suspect[] {
  const rows = track.rowsInUse()
  const [first, second] = rows
    .map((row) => ({ row, squares: testOf(row).reduce((total, z) => total + z * z, 0) }))
    .sort((a, b) => b.squares - a.squares)
  const few = rows.length < track.site.terms.length + FEW_SPARE_POINTS
  return few && second && first!.squares - second.squares < MARGIN
    ? []
    : suspects.filter(({ row }) => row === first!.row)
}

/** Rejects the points of one solution in turn. Each is a rank-3 update of the cofactor and the weighted residuals. */
function snoop(
  { model, weightings, estimates, fits }: Round,
  s: number,
  tracks: ResidualSeries[],
  expectations: Map<ResidualSeries, Expectation>,
  open: (p: number) => boolean,
): Suspect[] {
  const [{ solution }, rows] = [fits[s]!, model.rows[s]!]
  const equations = observationEquationsOf(solution, model, weightings[s]!)
  const cofactor = equations.transformation.eliminate()
  const own = blocksOf(cofactor)
  // The level of a blunder estimate holds what leaks in from other sites, and so is wrong once one of those is out.
  const offCourse = tracks.flatMap((track, p) =>
    track.frame.toXyz(
      minus(vectorAt(track.series.residualEnu, rows[p]!), vectorAt(expectations.get(track)!.courseEnu, rows[p]!)),
    ),
  )
  const vector = weighted(
    cofactor,
    solution.kind === 'campaign' ? misfitOf(solution, weightings[s]!, tracks, rows) : Float64Array.from(offCourse),
  )
  if (solution.kind === 'campaign') removeLeverage(cofactor, equations.design, estimates)
  // Nobody is blamed for a point that the user keeps.
  for (const p of tracks.keys()) if (!open(p)) marginalise(cofactor, p, vector)

  const found: Suspect[] = []
  // Some redundancy must remain to bear the verdict out, and the majority must be right.
  const { used, size } = equations.transformation
  const most = Math.min(
    (used - size - (size > 0 ? 3 : 0)) / 3,
    Math.ceil(tracks.length / 2) - weightings[s]!.rejected.size,
  )
  while (found.length + 1 <= most) {
    const blocks = blocksOf(cofactor)
    let worst: (Suspect & { squares: number }) | undefined
    for (const [point, track] of tracks.entries()) {
      const estimate = open(point) ? blunderOf(blocks, own, vector, point) : null
      if (!estimate) continue
      const [{ frame }, row] = [track, rows[point]!]
      const [blunder, { scaleEnu }] = [frame.toEnu(estimate.blunder), expectations.get(track)!]
      const z = vector3((a) =>
        normalised(blunder[a]!, Math.sqrt(frame.covariance(estimate.cofactor, a, a)), scaleEnu[3 * row + a]!),
      )
      if (largest(z) <= LIMIT) continue
      // Ranked without the sites' scatter, which a gross blunder inflates most at its own site.
      const squares = quadratic3(blocks.subarray(9 * point), estimate.blunder)
      if (!worst || squares > worst.squares) worst = { solution: s, point, track, row, test: largest(z), squares }
    }
    if (!worst || !marginalise(cofactor, worst.point, vector)) break
    found.push(worst)
  }
  return found
}

/**
 * A permanent site is measured against its own course and scatter, so that neither slow noise nor a jump that nobody
 * declared condemns a stretch of good days. A campaign is measured against the model, and the scatter of campaigns.
 */
function expectationsOf(
  { seriesBySite: tracks, fits }: Round,
  groups: readonly Group[],
  permanentToo: boolean,
): Map<ResidualSeries, Expectation> {
  const all = [...tracks.values()]
  const fresh = ({ blunderEnu: { length } }: ResidualSeries): Expectation => ({
    levelEnu: new Float32Array(length),
    courseEnu: new Float32Array(length),
    scaleEnu: new Float32Array(length).fill(1),
  })
  const expectations = new Map(all.map((track) => [track, fresh(track)]))
  const testedRows = (track: ResidualSeries, kind: SiteModel['sources'][number]['kind']): number[] =>
    track.rowsInUse(kind).filter((row) => track.blunderSigmaEnu[3 * row]! > 0)

  const permanent = new Map(all.map((track) => [track, permanentToo ? testedRows(track, 'permanent') : []]))
  for (let a = 0; a < 3; a++) {
    const scales = new Map<ResidualSeries, number>()
    const sparse: number[] = []
    for (const [track, rows] of permanent) {
      const [values, sigmas] = [componentOf(track.blunderEnu, rows, a), componentOf(track.blunderSigmaEnu, rows, a)]
      const { level, middle } = localLevels(values)
      const course = localLevels(componentOf(track.series.residualEnu, rows, a)).level
      const [{ levelEnu, courseEnu }, deviations] = [expectations.get(track)!, new Float64Array(rows.length)]
      for (let i = 0; i < rows.length; i++) {
        deviations[i] = (values[i]! - middle[i]!) / sigmas[i]!
        levelEnu[3 * rows[i]! + a] = level[i]!
        courseEnu[3 * rows[i]! + a] = course[i]!
      }
      if (rows.length >= FEWEST_VALUES) scales.set(track, robustSigma(deviations))
      else sparse.push(...deviations)
    }
    const usual =
      scales.size > 0
        ? median([...scales.values()])
        : sparse.length >= FEWEST_VALUES
          ? robustSigma(sparse)
          : Math.max(1, robustSigma(sparse) || 0)
    for (const [track, rows] of permanent) {
      // The scatter of a short series can come out small by chance.
      const scale = rows.length < 10 * FEWEST_VALUES ? Math.max(usual, scales.get(track) ?? 0) : scales.get(track)!
      const { scaleEnu } = expectations.get(track)!
      for (const row of rows) scaleEnu[3 * row + a] = scale
    }
  }

  const groupOf = new Int32Array(fits.length)
  groups.forEach(({ members }, g) => members.forEach((s) => (groupOf[s] = g)))
  const points = all.flatMap((track) =>
    testedRows(track, 'campaign').map((row) => ({
      ...{ track, row, group: groupOf[track.series.solutions[row]!]! },
      z: vector3((a) => track.blunderEnu[3 * row + a]! / track.blunderSigmaEnu[3 * row + a]!),
    })),
  )
  const scaleOf = (values: number[]): number => Math.max(robustSigma(values), values.length < FEWEST_VALUES ? 1 : 0)
  const ofAxis = vector3((a) => scaleOf(points.map(({ z }) => z[a]!)))
  const ofGroup = groups.map(({ kind }, g) =>
    kind === 'campaign' ? scaleOf(points.flatMap(({ group, z }) => (group === g ? z : []))) : 0,
  )
  for (const { track, row, group } of points)
    expectations.get(track)!.scaleEnu.set(
      ofAxis.map((scale) => Math.max(scale, ofGroup[group]!)),
      3 * row,
    )
  return expectations
}
