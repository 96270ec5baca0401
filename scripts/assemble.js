// Compiles the `assembly` folders to WebAssembly.
import { run } from './tools.js'

const SHARED = '--enable threads --sharedMemory --importMemory --noExportMemory --initialMemory 1 --maximumMemory 65536'
const FUSED = '--enable relaxed-simd'

const SOURCES = {
  'kernels.wasm': 'solver/linalg/assembly/index.ts',
  'kernels-fused.wasm': `solver/linalg/assembly/index.ts ${FUSED}`,
  'shared.wasm': `solver/linalg/assembly/shared.ts ${SHARED}`,
  'shared-fused.wasm': `solver/linalg/assembly/shared.ts ${SHARED} ${FUSED}`,
  'sinex.wasm': 'solver/formats/sinex/assembly/index.ts',
  'noise.wasm': 'solver/noise/assembly/index.ts',
}
const COMMON = '-O3 --noAssert --disableWarning 112 --enable simd --runtime stub --use abort='

export const MODULES = Object.keys(SOURCES)

export function assemble() {
  for (const [name, source] of Object.entries(SOURCES))
    run('assemblyscript/bin/asc.js', `${source} ${COMMON} --outFile solver/${name}`.split(' '))
}
