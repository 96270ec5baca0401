// The kernels, in AssemblyScript. Matrices are row-major f64; addresses and strides are in bytes.
export { multiply } from './multiply'
export { cholesky, invertCholesky } from './cholesky'
export { unpack } from './symmetric'

export function operandBase(): usize {
  return (__heap_base + 63) & ~63
}
