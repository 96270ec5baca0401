// The lines of a SINEX matrix that keep to the standard's columns, in AssemblyScript.
export { mirrorLower, readLines } from './matrix'

export function operandBase(): usize {
  return (__heap_base + 63) & ~63
}
