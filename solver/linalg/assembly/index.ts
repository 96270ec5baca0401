// The kernels, in AssemblyScript. Matrices are row-major f64; addresses and strides are in bytes.
export { multiply } from './multiply'
export { factor, fromTiles, invertFactor, toTiles } from './cholesky'
export { eliminateColumns, recover, subtractBlocks, subtractCofactorBlocks, variancesOf } from './elimination'
export { componentsAlong, toSigmas, variancesAlong, weightedRms } from './local'
export { addOwnRows, copyPointRows, mixProductRows } from './product-sums'
export { scale, spread, subtractProduct, timesRows } from './packed'
export { extendBasis, projectRow, similarityBasis } from './similarity'
export { combineTriples } from './triples'

export function operandBase(): usize {
  return (__heap_base + 63) & ~63
}
