import { defineConfig } from 'vitest/config'
import { loadOpenBlas } from './solver/linalg/openblas-kernels.js'

const OF_THE_MODEL = 'solver/adjust/{explicit,properties,shared-cases,free-networks,bad-input,screening}.test.ts'
/** These take minutes, and run with `npm run test:long`. */
const LONG = 'e2e/long/*.test.ts'

/** @param {string} name @param {string[]} include @param {string} kernels @param {string[]} exclude */
const project = (name, include, kernels, exclude = []) => ({
  extends: /** @type {const} */ (true),
  test: { name, include, exclude, env: { EPOCHFRAME_KERNELS: kernels } },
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
            project('app', ['{api,web,e2e,bench}/**/*.test.ts'], '', [LONG, '**/node_modules/**']),
            project('WebAssembly', ['solver/**/*.test.ts'], 'wasm'),
            ...(loadOpenBlas() ? [project('OpenBLAS', [OF_THE_MODEL], 'openblas')] : []),
          ],
  },
}))
