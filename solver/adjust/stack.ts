/** The second pass: adds all observations of equation 4 to the normal equations. */
import type { Datum } from './datum.js'
import { designOf, type Design, type Model } from './model.js'
import { NormalEquations } from './normal-equations.js'
import { bySite, type Part } from './parts.js'
import { runStage, type Supervision } from './progress.js'
import type { Combination } from './reference-sites.js'
import { Transformation } from './transformation.js'
import type { WeightedSolution } from './weights.js'

export async function stack(
  solutions: readonly WeightedSolution[],
  model: Model,
  datum: Datum,
  parts: readonly Part[],
  supervision: Supervision,
): Promise<NormalEquations[]> {
  const all = parts.map((part) => new NormalEquations(part))
  const normalsOf = bySite(all)

  await runStage('stacking', solutions, supervision, (solution) => {
    const design = designOf(solution, model)
    const { form, values } = new Transformation(solution, design, solution.loadWeight()).eliminate()
    if (form === 'full') normalsOf.get(design.sites[0]!)!.add(design, values)
    else design.sites.forEach((site, p) => normalsOf.get(site)!.addPoint(design, p, values))
  })

  const { over, weight } = datum.observed
  if (over[0]) normalsOf.get(over[0].site)!.add(designOfCombinations(over), weight)
  for (const normals of all) {
    normals.flush()
    addShieldPriors(normals)
  }
  return all
}

/** The rows D_v of equation 3, in the form of a solution's. */
function designOfCombinations(combinations: readonly Combination[]): Design {
  const starts = new Int32Array(combinations.length + 1)
  combinations.forEach(({ coefficients }, i) => (starts[i + 1] = starts[i]! + coefficients.length))
  return {
    sites: combinations.map(({ site }) => site),
    functions: Float64Array.from(combinations.flatMap(({ coefficients }) => coefficients)),
    starts,
    observations: Float64Array.from(combinations.flatMap(({ target }) => target)),
  }
}

function addShieldPriors({ part, matrix }: NormalEquations): void {
  for (const site of part.sites) {
    site.terms.forEach(({ shieldSigma }, k) => {
      if (shieldSigma === undefined) return
      for (let a = 0; a < 3; a++) matrix[(part.offsetOf(site) + 3 * k + a) * (part.size + 1)]! += shieldSigma ** -2
    })
  }
}
