/** The report and the figures that the app saves. These tests change nothing, and share the demo. */
import { expect, type Page } from '@playwright/test'
import { expectAccessible, pixelsOf, saved, test } from '../testing/browser.js'
import { button, cellsOf, isLoaded, recordsOf, rows } from '../testing/map-page.js'

test('the report holds what the map shows, loads nothing, and fits the width of A4', async ({ page, demo }) => {
  await page.goto(`${demo.url}/?kind=PERMANENT`)
  await isLoaded(page)
  const rates = (await cellsOf(page, 'GRAZ').allTextContents()).slice(0, 2).map((rate) => rate.replace('−', '-'))
  const { name, bytes } = await saved(page, 'Report')
  expect(name).toBe('simulated-adjustment-1-report.html')

  await page.goto(`${demo.url}/adjustments/?id=1`)
  expect((await saved(page, 'Report')).bytes.toString().match(/<figure id=/g)).toHaveLength(74)
  expect(await recordsOf(page, 'Noise as CSV')).toHaveLength(74)

  await page.goto('about:blank')
  await page.setContent(bytes.toString())
  const velocities = page.getByRole('table', { name: /^Velocities/ }).locator('tbody tr')
  await expect(velocities).toHaveCount(35)
  await expect(velocities.filter({ hasText: 'GRAZ' }).locator('td')).toContainText(rates)
  await page.emulateMedia({ media: 'print' })
  const tooWide = await page.locator('table, figure > svg').evaluateAll((all) => {
    for (const folded of document.querySelectorAll('details')) folded.open = true
    const edge = document.body.getBoundingClientRect().right
    return all.filter((one) => one.getBoundingClientRect().right > edge + 1).map(({ id }) => id)
  })
  expect(tooWide).toEqual([])
})

const svgOf = async (page: Page, label: string) => (await saved(page, label)).bytes.toString()

/** The demo's data need no credit, so the answers of the server get one. */
const addCredit = (page: Page) =>
  page.route('**/graphql', async (route) => {
    if (!/^query (Network|Provenance)/.test(route.request().postDataJSON().query)) return route.continue()
    const answer = await (await route.fetch()).text()
    return route.fulfill({ json: JSON.parse(answer.replace('"credit":[]', '"credit":["Data: A & B"]')) })
  })

test('a saved map has the chosen size and its credit, and is the same in the dark with a site selected', async ({
  page,
  demo,
}) => {
  await addCredit(page)
  const view = `${demo.url}/?at=48,17,6&tool=profile&a=44,14&b=52,22&width=100`
  await page.goto(view)
  await expect(rows(page, 'Sites of the profile').first()).toBeVisible()
  await isLoaded(page)
  const light = await svgOf(page, 'Map as SVG')
  expect(light).toMatch(/^<svg [^>]*width="180mm"[^]*>\d+ km at 48°N<[^]*SIMULATED DATA[^]*>Data: A &amp; B</)
  expect(light).not.toMatch(/rx="10"|zooming/)
  await expectAccessible(page)

  await page.emulateMedia({ colorScheme: 'dark' })
  await page.goto(`${view}&site=GRAZ`)
  await expect(rows(page, 'Sites of the profile').first()).toBeVisible()
  await isLoaded(page)
  expect(await svgOf(page, 'Map as SVG')).toBe(light)
  expect(await svgOf(page, 'Profile as SVG')).toMatch(
    /Profile from A \(44°N, 14°E\)[^]*>MOPI<[^]*SIMULATED[^]*A &amp; B/,
  )

  await page.getByLabel('Figure size').selectOption('A4 sideways')
  await page.getByLabel('Resolution of a PNG').selectOption('150')
  const { bytes } = await saved(page, 'Map as PNG')
  const dotsPerMetre = bytes.readUInt32BE(bytes.indexOf('pHYs') + 4)
  expect([bytes.readUInt32BE(16), bytes.readUInt32BE(20), dotsPerMetre]).toEqual([1636, 1122, 5906])

  await page.getByLabel('Height, mm').fill('31')
  await button(page, 'Map as SVG').click()
  await expect(page.getByText(/needs a height of \d+ mm or more/)).toBeVisible()
  await page.getByLabel('Width, mm').fill('wide')
  await button(page, 'Map as SVG').click()
  await expect(page.getByText('Give the width in millimetres')).toBeVisible()
  await page.getByLabel('Width, mm').fill('120,5')
  await page.getByLabel('Height, mm').fill('90')
  await page.getByLabel('Title and legend').uncheck()
  const bare = await svgOf(page, 'Map as SVG')
  expect(bare).toMatch(/^<svg [^>]*width="120.5mm" height="90mm"/)
  expect(bare).not.toContain('>permanent<')
})

test("a user's GeoJSON shows on the map and in figures until it is removed, and so does the relief", async ({
  context,
  demo,
}) => {
  // A page of its own, since it asks for a mocked host.
  const page = await context.newPage()
  const tiles: string[] = []
  await page.route('https://*.tile.opentopomap.org/**', (route) => {
    tiles.push(route.request().url())
    const body = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'
    return route.fulfill({ contentType: 'image/svg+xml', headers: { 'access-control-allow-origin': '*' }, body })
  })
  const fileOf = (name: string, coordinates: string) => ({
    name,
    mimeType: 'application/geo+json',
    buffer: Buffer.from(
      `{"type":"Feature","properties":{"name":"<i>Fault"},"geometry":{"type":"LineString","coordinates":${coordinates}}}`,
    ),
  })
  const red = async () => (await pixelsOf(page, '.map-canvas', [0xd1, 0x35, 0x2b])).length
  await page.goto(`${demo.url}/?at=49.125,20.08,10&off=vertical`)
  await isLoaded(page)
  await page.getByText('Layers', { exact: true }).click()
  await page
    .getByLabel('GeoJSON files')
    .setInputFiles([
      fileOf('utm.geojson', '[[430000,5440000]]'),
      fileOf('faults.geojson', '[[19.7,48.9],[20,48.95],[20.4,48.9]]'),
    ])
  await expect(page.getByText(/utm.geojson: .* seem to be projected/)).toBeVisible()
  await expect.poll(red).toBeGreaterThan(100)
  await expectAccessible(page)

  await page.reload()
  await isLoaded(page)
  await expect.poll(red).toBeGreaterThan(100)
  expect(await svgOf(page, 'Map as SVG')).toMatch(/stroke="#d1352b"[^]*>&lt;i&gt;Fault<[^]*>faults</)
  expect(tiles).toEqual([])

  await page.getByText('Layers', { exact: true }).click()
  await page.getByRole('group', { name: 'faults.geojson' }).getByRole('button', { name: 'Remove' }).click()
  await expect.poll(red).toBe(0)
  await page.getByLabel('Relief').check()
  await expect(page.locator('.leaflet-tile-loaded').first()).toBeVisible()
  await expect(page.getByRole('link', { name: /OpenTopoMap \(CC-BY-SA\)/ })).toBeVisible()
  expect(await svgOf(page, 'Map as SVG')).toMatch(/<image [^>]*"data:image\/jpeg[^]*OpenTopoMap/)
  expect(tiles).toContainEqual(expect.stringMatching(/\/10\/569\/351\.png$/))
  await page.getByLabel('Tiles', { exact: true }).uncheck()
  expect(await svgOf(page, 'Map as SVG')).not.toMatch(/<image|OpenTopoMap/)
  await page.reload()
  await isLoaded(page)
  expect(await svgOf(page, 'Map as SVG')).not.toContain('faults')
})

test("a site's series and baseline save as figures, and its files count from the chosen epoch", async ({
  page,
  demo,
}) => {
  await addCredit(page)
  await page.goto(`${demo.url}/site/?code=MOPI&from=GANP&epoch=2004-01-01`)
  const menus = page.getByText('Save figure')
  await expect(menus).toHaveCount(2)
  await menus.first().click()
  const series = await saved(page, 'Series as SVG')
  expect(series.name).toBe('simulated-MOPI-detrended.svg')
  expect(series.bytes.toString()).toMatch(/>North \(mm\)<[^]*>2004<[^]*1: Pulse[^]*SIMULATED DATA[^]*A &amp; B/)
  await menus.last().click()
  expect(await svgOf(page, 'Baseline as SVG')).toMatch(/>MOPI less GANP<[^]*>Length \(mm\)</)

  expect((await recordsOf(page, 'Series as CSV'))[0].offsets_from_epoch).toMatch(/^2004-01-01/)
  expect((await saved(page, 'Hector mom, up')).bytes.toString()).toContain(
    'MOPI, up in mm from its position at 2004-01-01',
  )
})
