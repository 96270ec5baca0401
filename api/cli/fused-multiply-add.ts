import { setFlagsFromString } from 'node:v8'

/**
 * Lets WebAssembly use fused multiply-add on Node.js 20; later versions have it by default. Only the command does this,
 * since the flag holds for the whole process. It must come before any kernel runs.
 */
export function useFusedMultiplyAdd(): void {
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--experimental-wasm-relaxed-simd')
}
