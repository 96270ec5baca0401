/** Vectors and covariances of many points, each along the axes of its site. The arithmetic is in assembly/local.ts. */
import { linalgModule } from './back-ends/linalg-module.js'

export interface LocalAxes {
  /** Three unit vectors for each site. */
  axes: Float64Array
  /** The site of each point. */
  sites: Int32Array
}

const ALONG_AXES = { local: 'f64 out', values: 'f64 in', axes: 'f64 in', sites: 'i32 in', count: 'number' } as const
const kernel = {
  componentsAlong: linalgModule.kernel('componentsAlong', ALONG_AXES),
  variancesAlong: linalgModule.kernel('variancesAlong', ALONG_AXES),
  toSigmas: linalgModule.kernel('toSigmas', {
    variances: 'f64 inout',
    work: 'scratch',
    n: 'number',
    least: 'number',
    share: 'number',
  }),
  weightedRms: linalgModule.kernel('weightedRms', {
    rms: 'f64 out',
    values: 'f64 in',
    sigmas: 'f64 in',
    rejection: 'f64 in',
    count: 'number',
  }),
}

/** Of three numbers for each point. */
export function componentsAlong(vectors: Float64Array, { axes, sites }: LocalAxes): Float64Array {
  const local = new Float64Array(3 * sites.length)
  kernel.componentsAlong({ local, values: vectors, axes, sites, count: sites.length })
  return local
}

/** Of a 3×3 covariance for each point. */
export function variancesAlong(blocks: Float64Array, { axes, sites }: LocalAxes): Float64Array {
  const local = new Float64Array(3 * sites.length)
  kernel.variancesAlong({ local, values: blocks, axes, sites, count: sites.length })
  return local
}

/** Replaces variances by their roots. None counts as less than `least`, or than `share` of their median. */
export function toSigmas(variances: Float64Array, least = 0, share = 0): Float64Array {
  kernel.toSigmas({ variances, work: variances.length, n: variances.length, least, share })
  return variances
}

/** Of each component, with the weights 1/σ² and without the points whose `rejection` is not zero. */
export function weightedRms(
  values: Float64Array,
  sigmas: Float64Array,
  rejection: Float64Array,
): [number, number, number] {
  const rms = new Float64Array(3)
  kernel.weightedRms({ rms, values, sigmas, rejection, count: rejection.length })
  return [rms[0]!, rms[1]!, rms[2]!]
}
