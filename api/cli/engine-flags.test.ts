import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { transformSync } from 'esbuild'
import { globSync } from 'tinyglobby'
import { expect, test } from 'vitest'
import { loadOpenBlas } from '../../solver/linalg/openblas-kernels.js'
import { packageFile } from '../package-files.js'

// The program falls back to slower kernels without a word, so no other test would notice.
test(`Node.js ${process.versions.node} takes the flags in silence, and then every WebAssembly module`, () => {
  const modules = globSync('solver/*.wasm', { cwd: packageFile(), absolute: true })
  const { code } = transformSync(readFileSync(packageFile('api/cli/engine-flags.ts'), 'utf8'), { loader: 'ts' })
  const input = `${code}
    import { readFileSync } from 'node:fs'
    setEngineFlags()
    console.log(${JSON.stringify(modules)}.filter((path) => WebAssembly.validate(readFileSync(path))).join())`
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], { input, encoding: 'utf8' })
  expect({ stdout, stderr }).toEqual({ stdout: `${modules.join()}\n`, stderr: '' })
  expect(stdout).toContain('kernels-fused.wasm')
})

test.runIf(existsSync('/usr/lib/x86_64-linux-gnu/libopenblas.so.0'))('koffi loads the OpenBLAS that is there', () => {
  expect(loadOpenBlas()?.name).toBe('OpenBLAS')
})
