import { setFlagsFromString } from 'node:v8'

/** Node.js has bytecode for its own modules, but only under the usual flags. */
const LOADED_FIRST = [
  'child_process',
  'crypto',
  'fs/promises',
  'os',
  'readline',
  'timers/promises',
  'worker_threads',
  'zlib',
] as const

/**
 * Only the command does this, since flags hold for a whole process, and only on the V8 of Node.js 20. Later ones have
 * fused multiply-add by default, and a cheaper compiler for code that runs briefly.
 */
export function tuneEngine(): void {
  if (!process.versions.v8.startsWith('11.3.')) return
  for (const name of LOADED_FIRST) process.getBuiltinModule(name)
  setFlagsFromString('--experimental-wasm-relaxed-simd')
  // As it is set, the optimising compiler takes more of the cores than its code gives back.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100')
  setFlagsFromString('--interrupt-budget=200000')
}
