// The lines of a SINEX file that keep to the standard's columns, in AssemblyScript.
export { readCoordinateLines, readPointLines } from './coordinates'
export { mirrorLower, readLines } from './matrix'

export function operandBase(): usize {
  return (__heap_base + 63) & ~63
}
