import { defineConfig } from 'vitest/config'

export default defineConfig({
  // Vite and Node would each load a build of graphql, and the two do not know each other's types.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['{solver,api,web,e2e,bench}/**/*.test.ts'],
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
