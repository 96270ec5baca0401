/** How much of a campaign's error the sites' own parameters take up. With a few epochs for a site, that is most of it. */
import { dot, kernels } from '../../linalg/dense.js'
import { packInto, unpacked, type Weight } from '../../linalg/weight.js'
import type { Estimates } from '../normals/estimates.js'
import type { Design } from '../model/model.js'

/** The 3×3 cofactor between the model's values at points p and q. */
function modelCofactor({ sites, functions, starts }: Design, p: number, q: number, estimates: Estimates): Float64Array {
  const factorsOf = (point: number): Float64Array => functions.subarray(starts[point], starts[point + 1])
  return estimates.cofactorBetween(sites[p]!, factorsOf(p), sites[q]!, factorsOf(q))
}

/**
 * Turns P' in place into P' − P'AQAᵀP', the cofactor of the weighted residuals, and returns tr(P'AQAᵀ): the number of
 * unknowns that this solution pays for.
 */
export function removeLeverage(reduced: Weight, design: Design, estimates: Estimates): number {
  const points = design.sites.length
  const reduce = (weight: Float64Array, model: Float64Array, n: number): number => {
    const product = new Float64Array(n * n)
    const before = weight.slice()
    kernels.multiplyAdd(product, before, model, { m: n, n, k: n })
    kernels.multiplyAdd(weight, product, before, { m: n, n, k: n, alpha: -1 })
    return dot(before, model)
  }
  if (reduced.form === 'blocks') {
    return design.sites.reduce(
      (trace, _, p) =>
        trace + reduce(reduced.values.subarray(9 * p, 9 * p + 9), modelCofactor(design, p, p, estimates), 3),
      0,
    )
  }
  const n = 3 * points
  const model = new Float64Array(n * n)
  for (let p = 0; p < points; p++) {
    for (let q = p; q < points; q++) {
      modelCofactor(design, p, q, estimates).forEach((value, e) => {
        const i = 3 * p + Math.floor(e / 3)
        const j = 3 * q + (e % 3)
        model[i * n + j] = value
        model[j * n + i] = value
      })
    }
  }
  const full = unpacked(reduced)
  const trace = reduce(full.values, model, n)
  packInto(reduced, full)
  return trace
}
