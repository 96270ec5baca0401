// Runs the Playwright tests. Without a browser they are skipped, except in CI.
import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { findChromium } from './chromium.js'
import { ROOT } from './freshness.js'

if (findChromium() === undefined) {
  console.error(
    '\nThe browser tests did NOT run: there is no Chromium on PATH. Install it, or set EPOCHFRAME_CHROMIUM to a Chrome or Chromium.\n',
  )
  process.exitCode = process.env.CI ? 1 : 0
} else {
  const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli')
  process.exitCode =
    spawnSync(process.execPath, [playwright, 'test', ...process.argv.slice(2)], { cwd: ROOT, stdio: 'inherit' })
      .status ?? 1
}
