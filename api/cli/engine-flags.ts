import { setFlagsFromString } from 'node:v8'

const NODE_20_FLAGS = [
  // Fused multiply-add in WebAssembly, which later versions have by default.
  '--experimental-wasm-relaxed-simd',
  // Left as it is, the optimising compiler takes about a tenth of the processor time of an adjustment of 100 sites, and
  // its code does not win that back. Later versions have a cheaper compiler for code that runs briefly.
  '--max-inlined-bytecode-size-cumulative=100',
  '--interrupt-budget=500000',
]

/** Only the command does this, since the flags hold for the whole process. It must come before any kernel runs. */
export function setEngineFlags(): void {
  if (process.versions.node.startsWith('20.')) for (const flag of NODE_20_FLAGS) setFlagsFromString(flag)
}
