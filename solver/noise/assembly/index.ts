// The sweeps along one series, in AssemblyScript. They fuse no products, and give the same bits on every engine.
// Addresses and sizes are in bytes. series-kernels.ts describes the operands.
export { filter } from './filter'
export { localLevels } from './local-level'
export { processesTimes } from './processes'
export { scanSteps, smooth } from './smoother'

export function operandBase(): usize {
  return (__heap_base + 63) & ~63
}
