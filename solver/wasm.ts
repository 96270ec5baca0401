/** The WebAssembly modules that the build compiles from the `assembly` folders. */
import { readFileSync } from 'node:fs'
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads'

interface CommonExports {
  memory: WebAssembly.Memory
  /** The first address that the caller may use for its operands. */
  operandBase(): number
}

export const PAGE_BYTES = 65_536
/** WebAssembly memory never shrinks, so larger operands get an instance of their own, which is then collected. */
const KEPT_BYTES = 160 << 20

const bytesOf = (name: string) => readFileSync(new URL(`${name}.wasm`, import.meta.url))
const keyOf = (name: string): string => `epochframe/${name}.wasm`

/** This thread, and those that it starts later, then have these modules, if the engine takes them now. */
export function compileForAllThreads(...names: string[]): void {
  for (const name of names) {
    const bytes = bytesOf(name)
    if (WebAssembly.validate(bytes)) setEnvironmentData(keyOf(name), new WebAssembly.Module(bytes))
  }
}

/** Returns a function that gives the first of these modules that the engine takes. */
export function compiledModule(...names: string[]): () => WebAssembly.Module {
  let compiled: WebAssembly.Module | undefined
  return () => {
    for (const name of names) {
      compiled ??= getEnvironmentData(keyOf(name)) as WebAssembly.Module | undefined
      if (compiled) break
      const bytes = bytesOf(name)
      if (name === names.at(-1) || WebAssembly.validate(bytes)) compiled = new WebAssembly.Module(bytes)
    }
    return compiled!
  }
}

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
