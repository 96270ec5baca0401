import { expect } from '@playwright/test'
import { parse } from 'csv-parse/sync'
import { expectAccessible, saved, shown, test } from '../testing/browser.js'

test('the grid is a layer of the map, and is saved as it is shown', async ({ page, demo }) => {
  await page.goto(demo.url)
  await page.getByRole('button', { name: 'Grid', exact: true }).click()
  const status = page.getByRole('status').filter({ hasText: 'by collocation' })
  await expect(status).toBeVisible({ timeout: 60_000 })
  await page.getByLabel('Colour the cells by').selectOption('dilatation')
  await expectAccessible(page)
  const nodes = Number(/^[\d,]+/.exec(await status.innerText())![0].replace(',', ''))
  const rows = parse<any>((await saved(page, 'Grid as CSV')).bytes, { columns: true })
  expect([rows.length, rows[0].simulated, rows[0].frame]).toEqual([nodes, 'yes', expect.stringContaining('Eurasia')])
})

test("a site's page plots its baseline from another", async ({ page, demo }) => {
  const { vectors } = (await demo.ask('{ velocityField(kind: EPOCH) { vectors { code velocity { east } } } }'))
    .velocityField
  const [code, from] = vectors.filter(({ velocity }) => velocity).map((site) => site.code)
  await page.goto(`${demo.url}/site/?code=${code}`)
  await page.getByLabel('Other end of the baseline').selectOption(from)
  const { site } = await demo.ask(`{ site(code: "${code}") { estimate { baseline(from: "${from}") { lengthRate } } } }`)
  await expect(page.getByRole('region', { name: 'Rates of the baseline' })).toContainText(
    shown(site.estimate.baseline.lengthRate),
  )
  await expect(page.locator('.card', { hasText: `${code} less ${from}` }).locator('canvas')).toHaveCount(4)
})
