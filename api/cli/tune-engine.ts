/**
 * Flags for the V8 of Node.js 20. Only the command sets them, since they hold for a whole process. While any differs from
 * its default, V8 takes no stored bytecode, not even that of Node.js itself.
 */
import { setFlagsFromString } from 'node:v8'
import { compileForAllThreads } from '../../solver/wasm.js'

const IS_NODE_20 = process.versions.v8.startsWith('11.3.')

/** Later engines have it by default. It must come before any kernel runs and any thread starts. */
export function useFusedMultiplyAdd(): void {
  if (!IS_NODE_20) return
  setFlagsFromString('--experimental-wasm-relaxed-simd')
  compileForAllThreads('kernels-fused', 'shared-fused')
  setFlagsFromString('--no-experimental-wasm-relaxed-simd')
}

/** As it is set, the optimising compiler takes more of the cores than its code gives back. Later engines have a cheaper one. */
export function restrainCompiler(): void {
  if (!IS_NODE_20) return
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=100')
  setFlagsFromString('--interrupt-budget=500000')
}

/**
 * An adjustment's garbage dies young. More room for it would cost page faults and leave the processor's cache, and to
 * collect it on several threads is to wait for cores that are busy.
 */
export function restrainCollector(): void {
  if (!IS_NODE_20) return
  setFlagsFromString('--semi-space-growth-factor=1')
  setFlagsFromString('--no-parallel-scavenge')
}
