/** The second pass: adds all observations of equation 4 to the normal equations, and later what changes about them. */
import type { Datum } from './datum.js'
import type { Design, Model, SiteModel } from './model.js'
import { NormalEquations } from './normal-equations.js'
import { bySite, type Part } from './parts.js'
import { runStage, type Supervision } from './progress.js'
import type { Combination } from './reference-sites.js'
import { hasCentring, treat, type Treatment } from './treatment.js'
import type { WeightedSolution } from './weights.js'

export class Stack {
  /** Of the solutions alone. */
  readonly normals: NormalEquations[]
  private readonly normalsOf: Map<SiteModel, NormalEquations>
  private stacked: readonly Treatment[] = []

  constructor(
    private readonly solutions: readonly WeightedSolution[],
    private readonly model: Model,
    parts: readonly Part[],
  ) {
    this.normals = parts.map((part) => new NormalEquations(part))
    this.normalsOf = bySite(this.normals)
  }

  /** Normal equations add, so a solution whose treatment has changed is taken out as it was and put in as it is. */
  async update(treatments: readonly Treatment[], supervision: Supervision): Promise<void> {
    const { solutions, model, stacked } = this
    // The factor that most solutions have changed by is applied to the sums.
    const ratios = stacked.map(({ factor }, s) => factor / treatments[s]!.factor)
    const common = ratios.toSorted((a, b) => a - b)[ratios.length >> 1] ?? 0
    const isSettled = ({ rejected, corrections }: Treatment, s: number): boolean =>
      ratios[s] === common &&
      rejected === stacked[s]!.rejected &&
      corrections === stacked[s]!.corrections &&
      (common === 1 || !hasCentring(solutions[s]!, model))
    const changed = [...treatments.keys()].filter((s) => !isSettled(treatments[s]!, s))
    const kept = 2 * changed.length > solutions.length ? 0 : common

    if (stacked.length > 0) for (const normals of this.normals) normals.scale(kept)
    await runStage('stacking', kept === 0 ? [...solutions.keys()] : changed, supervision, (s) => {
      if (kept !== 0) this.add(solutions[s]!, stacked[s]!, -kept)
      this.add(solutions[s]!, treatments[s]!, 1)
    })
    for (const normals of this.normals) normals.flush()
    this.stacked = [...treatments]
  }

  private add(solution: WeightedSolution, treatment: Treatment, multiple: number): void {
    const { design, transformation } = treat(solution, this.model, treatment)
    const { form, values } = transformation.eliminate()
    if (multiple !== 1) for (let i = 0; i < values.length; i++) values[i]! *= multiple
    if (form === 'full') this.normalsOf.get(design.sites[0]!)!.add(design, values)
    else design.sites.forEach((site, p) => this.normalsOf.get(site)!.addPoint(design, p, values))
  }
}

/** Adds what is observed besides the solutions: the reference velocities of equation 3, and the shields' loose priors. */
export function addPriors(normals: NormalEquations, { observed: { over, weight } }: Datum): NormalEquations {
  const { part, matrix } = normals
  if (over[0] && part.has(over[0].site)) {
    normals.add(designOfCombinations(over), weight)
    normals.flush()
  }
  for (const site of part.sites) {
    site.terms.forEach(({ shieldSigma }, k) => {
      if (shieldSigma === undefined) return
      for (let a = 0; a < 3; a++) matrix[(part.offsetOf(site) + 3 * k + a) * (part.size + 1)]! += shieldSigma ** -2
    })
  }
  return normals
}

/** The rows D_v of equation 3, in the form of a solution's. */
export function designOfCombinations(combinations: readonly Combination[]): Design {
  const starts = new Int32Array(combinations.length + 1)
  combinations.forEach(({ coefficients }, i) => (starts[i + 1] = starts[i]! + coefficients.length))
  return {
    sites: combinations.map(({ site }) => site),
    functions: Float64Array.from(combinations.flatMap(({ coefficients }) => coefficients)),
    starts,
    observations: Float64Array.from(combinations.flatMap(({ target }) => target)),
  }
}
