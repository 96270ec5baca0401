/** The points that are settled before the first round: gross outliers, and those on which the user has given a verdict. */
import { rowsNamed } from '../../domain/named-points.js'
import type { FullSettings, OccupationSetting } from '../../domain/settings.js'
import { dateOf } from '../../geodesy/time.js'
import type { Warnings } from '../../support/warnings.js'
import { isDeterminedBy, type Model, type SiteModel } from '../model/model.js'
import { AS_GIVEN, BY_USER, type RejectedComponent, type SolutionWeighting } from '../normals/solution-weighting.js'
import type { WeightedSolution } from '../observations/load-solutions.js'
import { LOCAL_AXES } from '../../domain/campaigns.js'
import { occupationAt } from '../../domain/occupations.js'
import { addTo } from '../../support/group-by.js'

type Override = FullSettings['overrides'][number]

export class OutlierOverrides {
  /** With which the first round begins. */
  readonly initialWeightings: readonly SolutionWeighting[]
  /** For each solution, its rejected points with the values of their tests. */
  private readonly rejected: Map<number, number>[]
  private readonly rejectedComponents = new Map<number, RejectedComponent[]>()
  private readonly kept = new Map<number, Set<number>>()

  constructor(
    private readonly solutions: readonly WeightedSolution[],
    model: Model,
    { overrides, occupations }: FullSettings,
    private readonly warnings: Warnings,
  ) {
    this.rejected = solutions.map(() => new Map<number, number>())
    for (const site of model.sites.values()) this.rejectGrossOutliers(site)
    for (const override of overrides) {
      const site = model.sites.get(override.site)
      if (site) this.apply(override, site)
    }
    for (const occupation of occupations) {
      const site = model.sites.get(occupation.site)
      if (site) this.applyToOccupation(occupation, site)
    }
    this.initialWeightings = this.rejected.map((rejected, s) => {
      const rejectedComponents = this.rejectedComponents.get(s) ?? []
      return rejected.size + rejectedComponents.length > 0 ? { ...AS_GIVEN, rejected, rejectedComponents } : AS_GIVEN
    })
  }

  isKept(solution: number, point: number): boolean {
    return this.kept.get(solution)?.has(point) ?? false
  }

  /** The test of each is its distance in millimetres. */
  private rejectGrossOutliers(site: SiteModel): void {
    const { code, epochs, solutions, points, grossOutliers } = site
    if (grossOutliers.size === 0) return
    const canSpare = this.canSpare(site, [...grossOutliers.keys()])
    for (const [row, metres] of grossOutliers) {
      if (canSpare) this.rejected[solutions[row]!]!.set(points[row]!, 1000 * metres)
      this.warnings.add(
        `Lies metres from its other days, ${canSpare ? 'and is rejected' : 'but the site cannot do without it'}`,
        `${code} (${dateOf(epochs[row]!)})`,
      )
    }
  }

  private apply({ epoch: iso, verdict, solution }: Override, site: SiteModel): void {
    const { code, epochs, solutions, points } = site
    const epoch = Date.parse(iso)
    const label = `${code} (${dateOf(epoch)})`
    const isOfSolution = (row: number): boolean => {
      const { name, file, joined } = this.solutions[solutions[row]!]!
      return solution === name || solution === file || (joined?.has(solution!) ?? false)
    }
    const rows = rowsNamed(epochs, epoch, solution === undefined ? undefined : isOfSolution)
    if (rows.length === 0) {
      this.warnings.add('Named in "overrides", but has no point then', label)
      return
    }
    if (verdict === 'reject' && !this.canSpare(site, rows)) {
      this.warnings.add('Not rejected, because the site cannot do without it. Declare an exclusion instead', label)
      return
    }
    for (const row of rows) {
      const s = solutions[row]!
      const p = points[row]!
      if (verdict === 'reject') this.rejected[s]!.set(p, BY_USER)
      else {
        this.rejected[s]!.delete(p)
        this.keep(s, p)
      }
    }
  }

  private applyToOccupation(
    { epoch, reject, keep }: OccupationSetting,
    { epochs, sources, solutions, points }: SiteModel,
  ): void {
    const campaignRows = [...epochs.keys()].filter((row) => sources[row]!.kind === 'campaign')
    for (const row of occupationAt(campaignRows, (one) => epochs[one]!, Date.parse(epoch)) ?? []) {
      const s = solutions[row]!
      const point = points[row]!
      if (keep) this.keep(s, point)
      for (const axis of reject.map((name) => LOCAL_AXES.indexOf(name))) {
        const isNew = !this.rejectedComponents.get(s)?.some((one) => one.point === point && one.axis === axis)
        if (isNew) addTo(this.rejectedComponents, s, { point, axis, test: BY_USER })
      }
    }
  }

  private keep(solution: number, point: number): void {
    this.kept.set(solution, (this.kept.get(solution) ?? new Set<number>()).add(point))
  }

  /** Whether the site's terms stay determined without these rows, and without those that are rejected already. */
  private canSpare(site: SiteModel, rows: readonly number[]): boolean {
    const leaving = new Set(rows)
    const stays = (row: number): boolean =>
      !leaving.has(row) && !this.rejected[site.solutions[row]!]!.has(site.points[row]!)
    return isDeterminedBy(site, [...site.epochs.keys()].filter(stays))
  }
}
