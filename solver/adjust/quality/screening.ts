/** Finds the outliers of a round. A point is tested by how far it lies from where the rest of its solution and the model put it. */
import { dateOf } from '../../geodesy/time.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { groupBy } from '../../support/group-by.js'
import { isDeterminedBy } from '../model/model.js'
import type { ResidualSeries } from '../residuals/residual-series.js'
import type { Round } from '../residuals/residuals.js'
import { expectationsOf } from './expectations.js'
import type { OutlierOverrides } from './overrides.js'
import { isVertical, largest, LIMIT, normalised, snoop, type Suspect } from './snooping.js'
import type { Group } from './variance-components.js'

/** A blunder bends its site's model if it moves that by this many sigmas. */
const BENDING = 0.5
/** Of an epoch site with few spare points, the worst must exceed the next by this much χ² to be the culprit. */
const FEW_SPARE_POINTS = 4
const MARGIN = 4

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
  const testOf = (residuals: ResidualSeries, row: number): Vector3 => {
    const { blunderEnu, blunderSigmaEnu } = residuals
    const { levelEnu, scaleEnu } = expectations.get(residuals)!
    const z: Vector3 = [0, 0, 0]
    for (let a = 0, i = 3 * row; a < 3; a++, i++)
      z[a] = normalised(blunderEnu[i]! - levelEnu[i]!, blunderSigmaEnu[i]!, scaleEnu[i]!)
    return z
  }

  const suspects = round.fits.flatMap(({ solution }, s): Suspect[] => {
    if (solution.kind === 'permanent' && !permanentToo) return []
    const seriesOfPoints = round.model.sitesOf(solution.labels).sites.map((site) => round.seriesBySite.get(site)!)
    const rows = round.model.rows[s]!
    const open = (p: number): boolean => !overrides.isKept(s, p) && !round.weightings[s]!.rejected.has(p)
    const failing: Suspect[] = []
    seriesOfPoints.forEach((residuals, point) => {
      if (!open(point)) return
      const row = rows[point]!
      const z = testOf(residuals, row)
      if (largest(z) > LIMIT)
        failing.push({ solution: s, point, residuals, row, test: largest(z), isVertical: isVertical(z) })
    })
    return failing.length > 0 && solution.coupled ? snoop(round, s, seriesOfPoints, expectations, open) : failing
  })

  // A gross blunder bends its site's model, and so spoils the lesser tests. Those wait until it is out.
  const gross = suspects.reduce(
    (most, { residuals: { site }, test }) =>
      site.kind === 'permanent' && test * site.terms.length > BENDING * site.epochs.length
        ? Math.max(most, test)
        : most,
    0,
  )
  const certain = suspects.filter(({ test }) => test >= gross / 2)
  const screened: Screened = { outliers: [], undecided: [], partial: certain.length < suspects.length }
  for (const [residuals, all] of groupBy(certain, ({ residuals }) => residuals)) {
    const worst = all.reduce((a, b) => (b.test > a.test ? b : a))
    const culprits = residuals.site.kind === 'epoch' ? culpritAt(residuals, all, (row) => testOf(residuals, row)) : all
    const spared = [culprits, [worst]].find(
      (some) =>
        some.length > 0 &&
        culprits.includes(some[0]!) &&
        canSpare(
          residuals,
          some.map(({ row }) => row),
        ),
    )
    if (spared) screened.outliers = screened.outliers.concat(spared)
    else screened.undecided.push(`${residuals.site.code} (${dateOf(residuals.series.epochs[worst.row]!)})`)
  }
  return screened
}

/** Whether the site's terms stay determined without these rows. */
function canSpare(series: ResidualSeries, rows: readonly number[]): boolean {
  const leaving = new Set(rows)
  const staying = series.rowsInUse().filter((row) => !leaving.has(row))
  return isDeterminedBy(series.site, staying)
}

/** A blunder at an epoch site pulls its line away from its other campaigns, so only its worst point goes in one round. */
function culpritAt(residuals: ResidualSeries, suspects: Suspect[], testOf: (row: number) => Vector3): Suspect[] {
  const rows = residuals.rowsInUse()
  const [first, second] = rows
    .map((row) => ({ row, squares: testOf(row).reduce((total, z) => total + z * z, 0) }))
    .sort((a, b) => b.squares - a.squares)
  const few = rows.length < residuals.site.terms.length + FEW_SPARE_POINTS
  return few && second && first!.squares - second.squares < MARGIN
    ? []
    : suspects.filter(({ row }) => row === first!.row)
}
