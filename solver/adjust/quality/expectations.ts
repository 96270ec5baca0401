/** The level and the scatter against which each point is tested. */
import { vector3 } from '../../geodesy/vector.js'
import { median, robustSigma } from '../../linalg/small.js'
import { localLevels } from '../../noise/local-level.js'
import type { SiteModel } from '../model/model.js'
import { componentOf, type ResidualSeries } from '../residuals/residual-series.js'
import type { Round } from '../residuals/residuals.js'
import type { Group } from './variance-components.js'

/** A scatter is not measured on fewer values. */
const FEWEST_VALUES = 20

/** What to expect of each row of a site: the inputs' sigmas are taken as right up to a factor, which is measured. */
export interface Expectation {
  /** Where its blunder estimates run, and where its residuals do. */
  levelEnu: Float32Array
  courseEnu: Float32Array
  scaleEnu: Float32Array
}

/**
 * A permanent site is measured against its own course and scatter, so that neither slow noise nor a jump that nobody
 * declared condemns a stretch of good days. A campaign is measured against the model, and the scatter of campaigns.
 */
export function expectationsOf(
  { seriesBySite, fits }: Round,
  groups: readonly Group[],
  permanentToo: boolean,
): Map<ResidualSeries, Expectation> {
  const all = [...seriesBySite.values()]
  const fresh = ({ blunderEnu: { length } }: ResidualSeries): Expectation => ({
    levelEnu: new Float32Array(length),
    courseEnu: new Float32Array(length),
    scaleEnu: new Float32Array(length).fill(1),
  })
  const expectations = new Map(all.map((residuals) => [residuals, fresh(residuals)]))
  const testedRows = (residuals: ResidualSeries, kind: SiteModel['sources'][number]['kind']): number[] =>
    residuals.rowsInUse(kind).filter((row) => residuals.blunderSigmaEnu[3 * row]! > 0)

  const permanent = new Map(all.map((residuals) => [residuals, permanentToo ? testedRows(residuals, 'permanent') : []]))
  for (let a = 0; a < 3; a++) {
    const scales = new Map<ResidualSeries, number>()
    const sparse: number[] = []
    for (const [residuals, rows] of permanent) {
      const values = componentOf(residuals.blunderEnu, rows, a)
      const sigmas = componentOf(residuals.blunderSigmaEnu, rows, a)
      const { level, middle } = localLevels(values)
      const course = localLevels(componentOf(residuals.series.residualEnu, rows, a)).level
      const { levelEnu, courseEnu } = expectations.get(residuals)!
      const deviations = new Float64Array(rows.length)
      for (let i = 0; i < rows.length; i++) {
        deviations[i] = (values[i]! - middle[i]!) / sigmas[i]!
        levelEnu[3 * rows[i]! + a] = level[i]!
        courseEnu[3 * rows[i]! + a] = course[i]!
      }
      if (rows.length >= FEWEST_VALUES) scales.set(residuals, robustSigma(deviations))
      else sparse.push(...deviations)
    }
    const usual =
      scales.size > 0
        ? median([...scales.values()])
        : sparse.length >= FEWEST_VALUES
          ? robustSigma(sparse)
          : Math.max(1, robustSigma(sparse) || 0)
    for (const [residuals, rows] of permanent) {
      // The scatter of a short series can come out small by chance.
      const scale =
        rows.length < 10 * FEWEST_VALUES ? Math.max(usual, scales.get(residuals) ?? 0) : scales.get(residuals)!
      const { scaleEnu } = expectations.get(residuals)!
      for (const row of rows) scaleEnu[3 * row + a] = scale
    }
  }

  const groupOf = new Int32Array(fits.length)
  groups.forEach(({ members }, g) => members.forEach((s) => (groupOf[s] = g)))
  const points = all.flatMap((residuals) =>
    testedRows(residuals, 'campaign').map((row) => ({
      ...{ residuals, row, group: groupOf[residuals.series.solutions[row]!]! },
      z: vector3((a) => residuals.blunderEnu[3 * row + a]! / residuals.blunderSigmaEnu[3 * row + a]!),
    })),
  )
  const scaleOf = (values: number[]): number => Math.max(robustSigma(values), values.length < FEWEST_VALUES ? 1 : 0)
  const ofAxis = vector3((a) => scaleOf(points.map(({ z }) => z[a]!)))
  const ofGroup = groups.map(({ kind }, g) =>
    kind === 'campaign' ? scaleOf(points.flatMap(({ group, z }) => (group === g ? z : []))) : 0,
  )
  for (const { residuals, row, group } of points)
    expectations.get(residuals)!.scaleEnu.set(
      ofAxis.map((scale) => Math.max(scale, ofGroup[group]!)),
      3 * row,
    )
  return expectations
}
