/** The WebAssembly modules that the build compiles from the `assembly` folders. */
import { readFileSync } from 'node:fs'

/** They lie beside the bundles in dist/, and in solver/ for the sources. */
const FOLDER = new URL(import.meta.url.endsWith('.ts') ? '../../' : './', import.meta.url)

function compileFirstAccepted(names: string[]): WebAssembly.Module {
  const binaries = names.map((name) => readFileSync(new URL(`${name}.wasm`, FOLDER)))
  return new WebAssembly.Module(binaries.find((binary) => WebAssembly.validate(binary)) ?? binaries.at(-1)!)
}

/** Returns a function that gives the first of these modules that the engine accepts. It compiles at its first call. */
export function compiledModule(...names: string[]): () => WebAssembly.Module {
  let compiled: WebAssembly.Module | undefined
  return () => {
    compiled ??= compileFirstAccepted(names)
    return compiled
  }
}
