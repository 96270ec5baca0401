import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: { include: ['{solver,api,e2e}/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 120_000 },
})
