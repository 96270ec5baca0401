import { defineConfig } from 'vitest/config'
import { loadOpenBlas } from './solver/linalg/openblas-kernels.js'

const OF_THE_MODEL = 'solver/adjust/**/{explicit,properties,shared-cases,free-networks,bad-input,screening}.test.ts'
/** These take minutes. They run with `npm run test:long`, and in CI but for the one that needs the npm registry. */
const LONG = 'e2e/long/*.test.ts'

/** Node.js 20 needs a flag for the kernels that the command and later versions run. */
const FUSED = process.versions.node.startsWith('20.') ? ['--experimental-wasm-relaxed-simd'] : []

/** @param {string} name @param {string[]} include @param {string} kernels @param {{ exclude?: string[], execArgv?: string[] }} more */
const project = (name, include, kernels, more = {}) => ({
  extends: /** @type {const} */ (true),
  test: { name, include, env: { EPOCHFRAME_KERNELS: kernels }, execArgv: FUSED, ...more },
})

export default defineConfig(({ mode }) => ({
  // Vite and Node would each load a build of graphql, and the two do not know each other's types.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    maxWorkers: mode === 'long' ? 1 : 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects:
      mode === 'long'
        ? [project('long', [LONG], '')]
        : [
            project('app', ['{api,drawing,web,e2e,bench}/**/*.test.ts'], '', { exclude: [LONG, '**/node_modules/**'] }),
            project('WebAssembly', ['solver/**/*.test.ts'], 'wasm'),
            project('WebAssembly, not fused', ['solver/linalg/*.test.ts', 'solver/adjust/explicit.test.ts'], 'wasm', {
              execArgv: [],
            }),
            ...(loadOpenBlas() ? [project('OpenBLAS', [OF_THE_MODEL], 'openblas')] : []),
          ],
  },
}))
