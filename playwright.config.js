import { defineConfig } from '@playwright/test'
import { findChromium } from './scripts/chromium.js'

export default defineConfig({
  projects: [
    { name: 'browser', testDir: 'e2e/browser' },
    { name: 'long', testDir: 'e2e/long', testMatch: '*.spec.ts' },
  ],
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  // A test that passes only the second time is reported as flaky.
  retries: process.env.CI ? 1 : 0,
  reporter: 'list',
  use: {
    viewport: { width: 1400, height: 880 },
    actionTimeout: 30_000,
    launchOptions: {
      executablePath: findChromium(),
      // The browser's own services must not reach out either.
      args: [
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
        '--disable-quic',
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ],
    },
  },
})
