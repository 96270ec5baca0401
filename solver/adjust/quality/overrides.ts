/** The points that are settled before the first round: gross outliers, and those on which the user has given a verdict. */
import { rowsNamed } from '../../domain/named-points.js'
import type { FullSettings, InputKind, OccupationSetting } from '../../domain/settings.js'
import { dateOf, yearsBetween } from '../../geodesy/time.js'
import type { Warnings } from '../../support/warnings.js'
import { freeTerms, isDeterminedBy, type Model, type SiteModel } from '../model/model.js'
import { AS_GIVEN, BY_USER, type RejectedComponent, type SolutionWeighting } from '../normals/solution-weighting.js'
import type { WeightedSolution } from '../observations/load-solutions.js'
import { LOCAL_AXES } from '../../domain/campaigns.js'
import { occupationAt, occupationsAmong } from '../../domain/occupations.js'
import { addTo } from '../../support/group-by.js'
import { VELOCITY_SPAN_YEARS } from '../model/terms.js'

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

  private applyToOccupation({ epoch: iso, reject, keep }: OccupationSetting, site: SiteModel): void {
    const { code, epochs, sources, solutions, points } = site
    const epoch = Date.parse(iso)
    const campaignRows = [...epochs.keys()].filter((row) => sources[row]!.kind === 'campaign')
    const rows = occupationAt(campaignRows, (row) => epochs[row]!, epoch) ?? []
    for (const row of keep ? rows : []) this.keep(solutions[row]!, points[row]!)
    for (const name of rows.length > 0 ? reject : []) {
      const axis = LOCAL_AXES.indexOf(name)
      if (!this.canSpareComponent(site, rows, axis)) {
        this.warnings.add(
          'The component is not rejected, because the site cannot do without it. Enter a correction, or declare an exclusion',
          `${code} (${name} on ${dateOf(epoch)})`,
        )
        continue
      }
      for (const row of rows.filter((one) => !this.isComponentRejected(site, one, axis)))
        addTo(this.rejectedComponents, solutions[row]!, { point: points[row]!, axis, test: BY_USER })
    }
  }

  private isComponentRejected({ solutions, points }: SiteModel, row: number, axis: number): boolean {
    const own = this.rejectedComponents.get(solutions[row]!) ?? []
    return own.some((one) => one.point === points[row] && one.axis === axis)
  }

  /** The days of one occupation count once, since a rate from them alone would be metres a year. */
  private canSpareComponent(site: SiteModel, leaving: readonly number[], axis: number): boolean {
    const { epochs, sources, solutions, points } = site
    const staying = [...epochs.keys()].filter(
      (row) =>
        !leaving.includes(row) &&
        !this.rejected[solutions[row]!]!.has(points[row]!) &&
        !this.isComponentRejected(site, row, axis),
    )
    const ofKind = (kind: InputKind): number[] => staying.filter((row) => sources[row]!.kind === kind)
    const occupations = occupationsAmong(ofKind('campaign'), (row) => epochs[row]!)
    const telling = [...ofKind('permanent'), ...occupations.map((rows) => rows[0]!)].sort((a, b) => a - b)
    if (telling.length === 0 || !isDeterminedBy(site, telling)) return false
    const hasOwnVelocity = freeTerms(site).some(({ role }) => role === 'velocity')
    return !hasOwnVelocity || yearsBetween(epochs[staying[0]!]!, epochs[staying.at(-1)!]!) >= VELOCITY_SPAN_YEARS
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
