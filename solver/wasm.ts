/** The WebAssembly modules that the build compiles from the `assembly` folders. */
import { compiledModule } from './linalg/back-ends/compiled-module.js'

interface CommonExports {
  memory: WebAssembly.Memory
  /** The first address that the caller may use for its operands. */
  operandBase(): number
}

export const PAGE_BYTES = 65_536
/** WebAssembly memory never shrinks, so larger operands get an instance of their own, which is then collected. */
const KEPT_BYTES = 160 << 20

/** Returns a function that gives an instance of such a module, with so many bytes of room at `base`. */
export function wasmModule(
  ...names: string[]
): (bytes: number) => { wasm: unknown; buffer: ArrayBuffer; base: number } {
  const compiled = compiledModule(...names)
  const instantiate = (): CommonExports => new WebAssembly.Instance(compiled()).exports as unknown as CommonExports
  let kept: CommonExports | undefined
  return (bytes) => {
    const wasm = bytes > KEPT_BYTES ? instantiate() : (kept ??= instantiate())
    const base = wasm.operandBase()
    const missing = base + bytes - wasm.memory.buffer.byteLength
    if (missing > 0) wasm.memory.grow(Math.ceil(missing / PAGE_BYTES))
    return { wasm, buffer: wasm.memory.buffer, base }
  }
}
