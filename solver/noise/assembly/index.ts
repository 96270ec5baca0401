// The sweeps along one series, in AssemblyScript. They fuse no products, and give the same bits on every engine.
// Addresses and sizes are in bytes.
export { filter } from './filter'
export { flickerTimes } from './flicker'
export { localLevels } from './local-level'
export { scanSteps } from './steps'

export function operandBase(): usize {
  return (__heap_base + 63) & ~63
}
