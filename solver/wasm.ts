/** The WebAssembly modules that the build compiles from the `assembly` folders. */
import { readFileSync } from 'node:fs'

interface CommonExports {
  memory: WebAssembly.Memory
  /** The first address that the caller may use for its operands. */
  operandBase(): number
}

const PAGE_BYTES = 65_536
/** WebAssembly memory never shrinks, so larger operands get an instance of their own, which is then collected. */
const KEPT_BYTES = 64 << 20

/** Returns a function that gives an instance with so many bytes of room at `base`. */
export function wasmModule(name: string): (bytes: number) => { wasm: unknown; buffer: ArrayBuffer; base: number } {
  let compiled: WebAssembly.Module | undefined
  let kept: CommonExports | undefined
  const instantiate = (): CommonExports => {
    compiled ??= new WebAssembly.Module(readFileSync(new URL(`${name}.wasm`, import.meta.url)))
    return new WebAssembly.Instance(compiled).exports as unknown as CommonExports
  }
  return (bytes) => {
    const wasm = bytes > KEPT_BYTES ? instantiate() : (kept ??= instantiate())
    const base = wasm.operandBase()
    const missing = base + bytes - wasm.memory.buffer.byteLength
    if (missing > 0) wasm.memory.grow(Math.ceil(missing / PAGE_BYTES))
    return { wasm, buffer: wasm.memory.buffer, base }
  }
}
