/** Vectors and covariances of many points, each along the axes of its site. The arithmetic is in assembly/local.ts. */
import { withOperands } from './wasm-memory.js'

export interface LocalAxes {
  /** Three unit vectors for each site. */
  axes: Float64Array
  /** The site of each point. */
  sites: Int32Array
}

function along(kernel: 'componentsAlong' | 'variancesAlong', values: Float64Array, { axes, sites }: LocalAxes) {
  const local = new Float64Array(3 * sites.length)
  withOperands([local, values, axes, sites], 0, (wasm, to, from, vectors, ofPoints) =>
    wasm[kernel](to, from, vectors, ofPoints, sites.length),
  )
  return local
}

/** Of three numbers for each point. */
export const componentsAlong = (vectors: Float64Array, local: LocalAxes): Float64Array =>
  along('componentsAlong', vectors, local)

/** Of a 3×3 covariance for each point. */
export const variancesAlong = (blocks: Float64Array, local: LocalAxes): Float64Array =>
  along('variancesAlong', blocks, local)

/** Replaces variances by their roots. None counts as less than `least`, or than `share` of their median. */
export function toSigmas(variances: Float64Array, least = 0, share = 0): Float64Array {
  const n = variances.length
  withOperands([variances], n, (wasm, at, work) => wasm.toSigmas(at, work, n, least, share))
  return variances
}

const rms = new Float64Array(3)

/** Of each component, with the weights 1/σ² and without the points whose `rejection` is not zero. */
export function weightedRms(
  values: Float64Array,
  sigmas: Float64Array,
  rejection: Float64Array,
): [number, number, number] {
  withOperands([rms, values, sigmas, rejection], 0, (wasm, ...addresses) =>
    wasm.weightedRms(...addresses.slice(0, 4), rejection.length),
  )
  return [rms[0]!, rms[1]!, rms[2]!]
}
