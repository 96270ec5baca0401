import { expect } from '@playwright/test'
import { parse } from 'csv-parse/sync'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expectAccessible, pixelsOf, saved, shown, test, withServer } from '../testing/browser.js'
import { gridSeries } from '../testing/grid.js'
import { TOKEN } from '../testing/server.js'

const PAGES = {
  '/?site=MOPI': 'Open its series',
  '/site/?code=GRAZ': 'Drag to zoom',
  '/campaigns/': 'Tatra 2004',
  '/review/': 'OROS',
  '/?tool=strain': 'triangles in view',
  '/adjustments/': 'Drag to zoom',
  '/compare/?from=1&to=1': 'The inputs are the same',
  '/settings/': 'Datum method',
}

for (const [colorScheme, width] of [
  ['light', 1400],
  ['dark', 360],
] as const) {
  test(`every page is accessible and fits a ${colorScheme} screen ${width} pixels wide`, async ({ page, demo }) => {
    await page.emulateMedia({ colorScheme })
    await page.setViewportSize({ width, height: 800 })
    for (const [path, text] of Object.entries(PAGES)) {
      await page.goto(demo.url + path)
      await expect(page.getByText(text).first()).toBeVisible()
      await expectAccessible(page)
      expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(width)
    }
  })
}

test('the theme can be chosen, and stays', async ({ page, demo }) => {
  await page.goto(`${demo.url}/settings/`)
  await page.getByRole('button', { name: 'Switch to the dark theme' }).click()
  await page.reload()
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(15, 21, 27)')
})

test("a site's page has its parameters, and its plots show the series and zoom together", async ({ page, demo }) => {
  const { estimate } = (
    await demo.ask(`{ site(code: "LAMA") { estimate { velocity { east sigma { east } } position: positionAt(seasonal: false) { x } wrms { up }
    events { amplitude { north } } seasonal { amplitude { up } } series(detrended: true) { times observed { north } residual { north } } } } }`)
  ).site
  await page.goto(`${demo.url}/site/?code=lama`)
  await expect(page.getByRole('region', { name: 'Velocity and fit' })).toContainText(
    `${shown(estimate.velocity.east)} ± ${shown(estimate.velocity.sigma.east)}`,
  )
  await expect(page.getByText(`${shown(estimate.position.x, 4)} m`)).toBeVisible()
  await expect(page.getByRole('row', { name: /Antenna failing/ })).toContainText(
    `${shown(estimate.events[0].amplitude.north, 1)} ±`,
  )
  await expect(page.getByRole('region', { name: 'Seasonal terms' })).toContainText(
    `${shown(estimate.seasonal[0].amplitude.up, 1)} ±`,
  )
  await expect(page.getByRole('region', { name: 'Equipment history' })).toContainText('2000-10-08')

  // The highest point of the north plot is where the failing antenna has it.
  const { times, observed, residual } = estimate.series
  const peak = observed.north.indexOf(Math.max(...observed.north))
  const points = () => pixelsOf(page, '.uplot canvas', [0x2a, 0x7a, 0xb8])
  await expect.poll(async () => (await points()).length).toBeGreaterThan(500)
  const xs = (await points()).map(([x]) => x)
  const [left, right, [top]] = [
    Math.min(...xs),
    Math.max(...xs),
    (await points()).reduce((best, pixel) => (pixel[1] < best[1] ? pixel : best)),
  ]
  expect((top - left) / (right - left)).toBeCloseTo((times[peak] - times[0]) / (times.at(-1) - times[0]), 1.7)

  const canvas = (await page.locator('.uplot canvas').first().boundingBox())!
  const middle = [canvas.x + canvas.width / 2, canvas.y + 100]
  async function expectReadout(values: number[]) {
    await page.mouse.move(middle[0], middle[1], { steps: 2 })
    const [, date, north] = /^(\S+) .*North (\S+)/.exec((await page.locator('.readout').textContent())!) ?? []
    expect(north).toBe(shown(values[times.indexOf(Date.parse(date) / 1000 + 43_200)] ?? NaN, 1))
  }
  await expect(() => expectReadout(observed.north)).toPass()
  await page.getByRole('button', { name: 'Residual' }).click()
  await expect(() => expectReadout(residual.north)).toPass()

  const upBefore = await pixelsOf(page, '.uplot canvas', [0x2a, 0x7a, 0xb8], 2)
  await page.mouse.down()
  await page.mouse.move(middle[0] + 100, middle[1], { steps: 4 })
  await page.mouse.up()
  await expect(page).toHaveURL(/view=residual&zoom=\d+,\d+/)
  const [from, to] = new URL(page.url()).searchParams.get('zoom')!.split(',').map(Number)
  expect((to - from) / (times.at(-1) - times[0])).toBeCloseTo(100 / (right - left), 2)
  await expect
    .poll(async () => (await pixelsOf(page, '.uplot canvas', [0x2a, 0x7a, 0xb8], 2)).length)
    .not.toBe(upBefore.length)
  await expect(page.getByRole('dialog')).toHaveCount(0)

  await page.getByText('The query and its variables').click()
  const [query, variables] = await page.locator('pre').allTextContents()
  expect((await demo.ask(query, JSON.parse(variables))).site.estimate.position.x).toBe(estimate.position.x)
})

test('a wrong address says what to do', async ({ page, demo }) => {
  await page.goto(`${demo.url}/site/?code=NONE`)
  await expect(page.getByRole('link', { name: 'Find one on the map' })).toBeVisible()
  await page.goto(`${demo.url}/?fixed=NONE&at=x&scale=-1&frame=NONE`)
  await expect(page.getByText('There is no site NONE in this adjustment')).toBeVisible()
  await page.getByRole('link', { name: 'Reset the view' }).click()
  await expect(rows(page)).not.toHaveCount(0)
})

const rows = (page) => page.locator('tbody tr')

test('the explorer opens with examples and runs one, with no other host', async ({ page, demo }) => {
  await page.goto(`${demo.url}/graphql`)
  await page.getByRole('button', { name: /Execute query/ }).click()
  await expect(page.getByLabel('Result Window')).toContainText('BACA')
})

test('an empty catalogue leads to the import, 3,000 sites show, and a hostile name stays text', async ({
  page,
  empty,
}) => {
  const NAME = '<img src=x onerror=alert(1)>'
  await page.goto(empty.url)
  await page.getByRole('link', { name: 'Import files' }).click()
  writeFileSync(join(empty.folder, 'grid.txt'), gridSeries(3000))
  await page.locator('input[type=file]').setInputFiles(join(empty.folder, 'grid.txt'))
  await page.getByLabel('Token').fill('wrong')
  await page.keyboard.press('Enter')
  await expect(page.getByText("That is not this server's token")).toBeVisible()
  await expectAccessible(page)
  await page.getByLabel('Token').fill(TOKEN)
  await page.keyboard.press('Enter')
  await expect(page.getByRole('button', { name: 'Import 1 file' })).toBeVisible()
  await page.getByLabel('New site codes').fill('0001=<b>&x')
  await page.getByRole('button', { name: 'Check again' }).click()
  await page.getByRole('button', { name: 'Import 1 file' }).click()
  await page.getByRole('button', { name: 'Adjust', exact: true }).click()
  await expect(page.getByText('Adjustment 1 is done')).toBeVisible({ timeout: 90_000 })
  await empty.ask(
    'mutation ($a: String) { updateSite(code: "<B>&X", changes: { description: $a }) { code } b: updateSite(code: "0002", changes: { description: "=1+1" }) { code } }',
    { a: NAME },
  )

  await page.getByRole('link', { name: 'Map', exact: true }).click()
  await expect(page.getByText('3,000 of 3,000 sites in view')).toBeVisible()
  await expect(page.getByText('is taken to be ITRF2020')).toBeVisible()
  expect(parse<any>((await saved(page, 'Field as CSV')).bytes, { columns: true, bom: true })[0]).toMatchObject({
    site: '0002',
    description: "'=1+1",
  })
  await page.getByLabel('Search sites').fill('<img')
  await expect(rows(page)).toHaveText([new RegExp('<B>&X<img src=x')])
  await expect.poll(async () => (await saved(page, 'Map as SVG')).bytes.toString()).toContain('>&lt;B&gt;&amp;X<')
  await page.getByText('Export', { exact: true }).click()
  await rows(page).getByRole('link').click()
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(`<B>&X ${NAME}`)
  await expect(page.locator('main img')).toHaveCount(0)
})

// These two use a page of their own, since they ask for a mocked host and meet refusals on purpose.
test('tiles are asked for only once their layer is on, and then show under the arrows', async ({ context, demo }) => {
  const page = await context.newPage()
  let asked = 0
  await page.route('https://tile.openstreetmap.org/**', (route) => {
    asked++
    return route.fulfill({
      contentType: 'image/svg+xml',
      body: '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>',
    })
  })
  await page.goto(demo.url)
  const sea = async () => (await pixelsOf(page, '.map-canvas', [0xdc - 25, 0xe9, 0xf2])).length
  await expect.poll(sea).toBeGreaterThan(20_000)
  expect(asked).toBe(0)
  await page.getByText('Layers').click()
  await page.getByLabel('OpenStreetMap tiles').check()
  await expect(page.locator('.leaflet-tile-loaded').first()).toBeVisible()
  await expect(page.getByRole('link', { name: 'OpenStreetMap' })).toBeVisible()
  await expect.poll(sea).toBeLessThan(10_000)
})

test('a private server asks to sign in, and then shows its pages', ({ context }) =>
  withServer(
    'serve',
    {},
    async ({ url }) => {
      const page = await context.newPage()
      await page.goto(url)
      await page.getByRole('alert').getByRole('button', { name: 'Sign in' }).click()
      await page.getByLabel('Token').fill(TOKEN)
      await page.keyboard.press('Enter')
      await expect(page.getByText('The catalogue is empty')).toBeVisible()
      await page.getByRole('button', { name: 'Sign out' }).click()
      await expect(page.getByText('This server is private')).toBeVisible()
      await page.close()
    },
    ['--private', '--no-worker'],
  ))
