// The kernels that several threads run on one matrix, in a memory that they share.
export { DEPTH, GROUP, fromTiles, limitPivots, solve, toTiles } from './cholesky'
export { eliminate, invertColumns, multiplyColumns, update } from './cholesky'
