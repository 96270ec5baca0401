/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from that pattern */
import { AxeBuilder } from '@axe-core/playwright'
import { test as base, expect, type Page } from '@playwright/test'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { serve } from './server.js'

export async function withServer(command: string, env, use, args: string[] = []) {
  const folder = mkdtempSync(join(tmpdir(), 'epochframe-browser-'))
  const server = await serve(folder, args, env, command)
  try {
    await use({ ...server, folder })
  } finally {
    await server.stop()
    rmSync(folder, { recursive: true })
  }
}

/** `demo` is shared, `empty` is each test's own. Every test fails on a console error or a request to another host. */
export const test = base.extend<{ empty: any; watch: undefined }, { demo: any }>({
  demo: [
    ({}, use) => withServer('demo', { DATABASE_URL: 'postgresql://the-demo-must-not-use-this' }, use),
    { scope: 'worker', timeout: 240_000 },
  ],
  empty: ({}, use) => withServer('serve', {}, use),
  watch: [
    async ({ page }, use) => {
      const trouble: string[] = []
      page.on(
        'console',
        (message) => message.type() === 'error' && trouble.push(`${message.text()} ${message.location().url}`),
      )
      page.on('pageerror', (error) => trouble.push(error.message))
      page.on(
        'request',
        (request) => /^(http:\/\/127\.0\.0\.1:|data:|blob:)/.test(request.url()) || trouble.push(request.url()),
      )
      await use(undefined)
      // The servers may be gone already, and the page would complain of that.
      expect(trouble.filter((text) => !/^WebSocket connection/.test(text))).toEqual([])
    },
    { auto: true },
  ],
})

export async function expectAccessible(page: Page) {
  // All rules run, but what passes is not described and no second page is opened, which is most of the time.
  const axe = new AxeBuilder({ page }).options({ resultTypes: ['violations'] }).setLegacyMode()
  const { violations } = await axe.analyze()
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120)).slice(0, 3)}`)).toEqual(
    [],
  )
}

/** As the app writes a number. */
export const shown = (value: number, decimals = 2) =>
  value
    .toFixed(decimals)
    .replace(/^-(?=[0.]+$)/, '')
    .replace('-', '−')

/** The places, from the middle of a canvas, of the pixels that have this colour. */
export const pixelsOf = (page: Page, selector: string, colour: number[], index = 0): Promise<number[][]> =>
  page
    .locator(selector)
    .nth(index)
    .evaluate((canvas: HTMLCanvasElement, wanted) => {
      const { data, width, height } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height)
      const found: number[][] = []
      for (let i = 0; i < data.length; i += 4) {
        if (data[i + 3] > 200 && wanted.every((value, c) => Math.abs(data[i + c] - value) < 30))
          found.push([((i / 4) % width) + 0.5 - width / 2, Math.floor(i / 4 / width) + 0.5 - height / 2])
      }
      return found
    }, colour)

export async function saved(page: Page, label: string): Promise<{ name: string; bytes: Buffer }> {
  if (!(await page.getByRole('button', { name: label }).isVisible()))
    await page.getByText('Export', { exact: true }).click()
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: label }).click(),
  ])
  return {
    name: download.suggestedFilename(),
    bytes: Buffer.concat(await (await download.createReadStream()).toArray()),
  }
}
