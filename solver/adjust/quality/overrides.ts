/** The user's word on single points, and whether a site can do without some. */
import { dateOf, DAY_MS } from '../../geodesy/time.js'
import { Basis } from '../../linalg/basis.js'
import { dot } from '../../linalg/dense.js'
import type { FullSettings } from '../../domain/settings.js'
import { freeTerms, sampled, type Model, type SiteModel } from '../model/model.js'
import type { GrossOutlier } from '../model/sites.js'
import { DEPENDENT } from '../model/terms.js'
import type { ResidualSeries } from '../residuals/residual-series.js'
import { AS_GIVEN, BY_USER, type SolutionWeighting } from '../normals/solution-weighting.js'
import type { Warnings } from '../../support/warnings.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

function isDeterminedBy(site: SiteModel, rows: readonly number[]): boolean {
  const basis = new Basis()
  return freeTerms(site).every((term) => {
    const values = sampled(site, term, rows)
    return basis.add(values, DEPENDENT * Math.sqrt(dot(values, values))) > 0
  })
}

/** Whether the site's terms stay determined without these rows. */
export function canSpare(track: ResidualSeries, rows: readonly number[]): boolean {
  const leaving = new Set(rows)
  return isDeterminedBy(
    track.site,
    track.rowsInUse().filter((row) => !leaving.has(row)),
  )
}

export class OutlierOverrides {
  private readonly kept = new Set<string>()
  /** With which the first round begins. */
  readonly weightings: SolutionWeighting[]

  constructor(
    solutions: readonly WeightedSolution[],
    model: Model,
    { overrides }: FullSettings,
    grossOutliers: readonly GrossOutlier[],
    warnings: Warnings,
  ) {
    const rejected = solutions.map(() => new Map<number, number>())
    for (const { solution, point, metres } of grossOutliers) rejected[solution]!.set(point, 1000 * metres)
    const concerned = new Set(overrides.map(({ site }) => site))
    const points = solutions.flatMap(({ labels, epochs }, s) =>
      concerned.size === 0
        ? []
        : labels.flatMap(({ site }, p) => (concerned.has(site) ? { site, epoch: epochs[p]!, s, p } : [])),
    )
    for (const { site: code, epoch: iso, verdict } of overrides) {
      const [site, epoch] = [model.sites.get(code), Date.parse(iso)]
      const isMeant = (other: number): boolean => other >= epoch - DAY_MS / 2 && other < epoch + DAY_MS / 2
      const own = points.filter((point) => point.site === code)
      const meant = own.filter((point) => isMeant(point.epoch))
      const label = `${code} (${dateOf(epoch)})`
      if (site && meant.length === 0) warnings.add('Named in "overrides", but has no point then', label)
      if (!site || meant.length === 0) continue
      const gone = new Set(
        own.flatMap(({ s, p, epoch: other }) => (rejected[s]!.has(p) || isMeant(other) ? other : [])),
      )
      if (
        verdict === 'reject' &&
        !isDeterminedBy(
          site,
          [...site.epochs.keys()].filter((row) => !gone.has(site.epochs[row]!)),
        )
      ) {
        warnings.add('Not rejected, because the site cannot do without it. Declare an exclusion instead', label)
        continue
      }
      for (const { s, p } of meant) {
        rejected[s]!.delete(p)
        if (verdict === 'reject') rejected[s]!.set(p, BY_USER)
        else this.kept.add(`${s} ${p}`)
      }
    }
    this.weightings = rejected.map((own) => (own.size > 0 ? { ...AS_GIVEN, rejected: own } : AS_GIVEN))
  }

  isKept(solution: number, point: number): boolean {
    return this.kept.size > 0 && this.kept.has(`${solution} ${point}`)
  }
}
