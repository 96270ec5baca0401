import { expect, type Page } from '@playwright/test'
import { parse } from 'csv-parse/sync'
import { pixelsOf, saved, shown, test } from '../testing/browser.js'

const rows = (page: Page) => page.getByRole('table', { name: 'Sites in view' }).locator('tbody tr')
const numbersOf = (page: Page, code: string) => rows(page).filter({ hasText: code }).locator('td')
const estimateOf = async (demo, code: string, view: string) =>
  (
    await demo.ask(
      `{ site(code: "${code}") { estimate { latitude longitude velocity(${view}) { east north up speed azimuth } } } }`,
    )
  ).site.estimate

test('the demo has its stations, epoch sites and stories, and leaves a campaign to add', async ({ demo }) => {
  const estimate =
    'estimate { spanYears rejectedPoints seasonal { amplitude { north } } events { kind amplitude { north up } } }'
  const data =
    await demo.ask(`{ permanent: sites(kind: PERMANENT) { totalCount } epoch: sites(kind: EPOCH) { totalCount }
    ${['BOR1', 'MOPI', 'LAMA', 'HFLK'].map((code) => `${code}: site(code: "${code}") { simulated ${estimate} }`).join(' ')} }`)
  expect([data.permanent.totalCount, data.epoch.totalCount]).toEqual([35, 39])
  expect(data.BOR1).toMatchObject({
    simulated: true,
    estimate: {
      spanYears: expect.closeTo(8.7, 1),
      events: [{ kind: 'STEP', amplitude: { north: expect.closeTo(6, -0.5) } }],
    },
  })
  expect(data.MOPI.estimate.rejectedPoints).toBeGreaterThan(10 + data.BOR1.estimate.rejectedPoints)
  expect(data.LAMA.estimate.events[0]).toMatchObject({ kind: 'RAMP', amplitude: { north: expect.closeTo(22, -0.7) } })
  expect(data.HFLK.estimate.seasonal[0].amplitude.north).toBeGreaterThan(8)
})

test('the map opens on the whole network relative to Eurasia, and one click changes the frame', async ({
  page,
  demo,
}) => {
  await page.goto(demo.url)
  await expect(page.getByText('74 of 74 sites in view')).toBeVisible()
  await expect(page.getByText('Simulated data')).toBeVisible()
  const expectVelocity = async (view: string) => {
    const { east, north, up } = (await estimateOf(demo, 'MEDI', view)).velocity
    await expect(numbersOf(page, 'MEDI')).toContainText([shown(east), shown(north), shown(up)])
  }
  await expectVelocity('frame: EURASIA')
  await page.getByRole('button', { name: 'ITRF', exact: true }).click()
  await expectVelocity('frame: ITRF2020')
  await page.getByRole('button', { name: 'ETRF', exact: true }).click()
  await page.getByLabel('Realisation').selectOption('ETRF2000')
  await expectVelocity('frame: ETRF2000')
  await page.getByRole('button', { name: 'Fixed site' }).click()
  await page.getByLabel('The site that is held fixed').selectOption('PADO')
  await expectVelocity('frame: EURASIA, relativeTo: "PADO"')

  await page.reload()
  await expect(numbersOf(page, 'PADO')).toContainText(['0.00', '0.00', '0.00'])
})

for (const [code, frame, scale] of [
  ['MEDI', 'EURASIA', 60],
  ['BUCU', 'EURASIA', 100],
  ['BOR1', 'ITRF2020', 6],
] as const) {
  test(`the arrow of ${code} in ${frame} has the direction and the length of its velocity`, async ({ page, demo }) => {
    const { latitude, longitude, velocity } = await estimateOf(demo, code, `frame: ${frame}`)
    await page.goto(
      `${demo.url}/?q=${code}&frame=${frame}&at=${latitude},${longitude},6&scale=${scale}&off=labels,ellipses,vertical`,
    )
    const arrow = async () =>
      (await pixelsOf(page, '.map-canvas', [0x12, 0x35, 0x5b])).filter(([x, y]) => Math.hypot(x, y) < 220)
    await expect.poll(async () => (await arrow()).length).toBeGreaterThan(100)
    const [x, y] = (await arrow()).reduce((far, pixel) => (Math.hypot(...pixel) > Math.hypot(...far) ? pixel : far))
    expect(Math.abs((((Math.atan2(x, -y) * 180) / Math.PI + 360) % 360) - velocity.azimuth)).toBeLessThan(1)
    expect(Math.abs(Math.hypot(x, y) - scale * velocity.speed)).toBeLessThan(3)
  })
}

test('a search that is typed before the map has loaded does not decide where it opens', async ({ page, demo }) => {
  let release = () => {}
  const typed = new Promise<void>((resolve) => (release = resolve))
  await page.route('**/*.js', async (route) => {
    const response = await route.fetch()
    if ((await response.text()).includes('leaflet-container')) await typed
    await route.fulfill({ response })
  })
  await page.goto(demo.url, { waitUntil: 'domcontentloaded' })
  await page.getByLabel('Search sites').fill('strbske')
  await expect(rows(page)).toHaveCount(1)
  await expect(page.getByRole('button', { name: 'Zoom in' })).toHaveCount(0)
  release()
  await expect(page.getByRole('button', { name: 'Zoom in' })).toBeVisible()
  await page.getByLabel('Search sites').fill('')
  await expect(page.getByText('74 of 74 sites in view')).toBeVisible()
})

test('search and filters narrow the table, which sorts, follows the view and works from the keyboard', async ({
  page,
  demo,
}) => {
  await page.goto(demo.url)
  await page.getByLabel('Search sites').pressSequentially('strbske')
  await expect(rows(page)).toHaveText([/TA03Štrbské Pleso/])
  await page.getByLabel('Search sites').fill('')
  await page.getByRole('button', { name: 'Filters' }).click()
  await page.getByLabel('Kind').selectOption('DATUM')
  await expect(rows(page)).toHaveCount(10)
  await page.getByLabel('Campaign').selectOption({ label: 'Tatra 2004' })
  await expect(rows(page)).toHaveText([/JOZE/, /PENC/])
  await page.goto(`${demo.url}/?span=8.5`)
  await expect(rows(page)).toHaveCount(35)
  await page.getByLabel('Horizontal σ at most').fill('0.001')
  await expect(page.getByText('No site matches')).toBeVisible()

  await page.goto(demo.url)
  await page.getByRole('button', { name: 'North' }).press('Enter')
  await page.getByRole('button', { name: 'North' }).press('Enter')
  await expect(rows(page).first()).toContainText('CE15')
  await page.getByRole('button', { name: 'Zoom in' }).click({ clickCount: 3 })
  await expect(page.getByRole('button', { name: 'Show all' })).toBeVisible()
  await expect(page).toHaveURL(/sort=-north&at=/)
  const inView = await rows(page).allTextContents()
  await page.reload()
  await expect(rows(page)).toHaveText(inView)

  await rows(page).first().getByRole('link').focus()
  await page.keyboard.press('ArrowDown')
  await page.keyboard.press('Enter')
  await expect(page.getByRole('heading', { level: 1 })).toContainText(inView[1].slice(0, 4))
})

test('the Tatra network is one mark from afar, and a click opens it up', async ({ page, demo }) => {
  const { latitude, longitude } = await estimateOf(demo, 'GANP', 'frame: EURASIA')
  await page.goto(`${demo.url}/?at=${latitude},${longitude},5.5`)
  const labels = async () =>
    [...(await saved(page, 'Map as SVG')).bytes.toString().matchAll(/>((?:TA\d\d|GANP)[^<]*)</g)].map(
      ([, text]) => text,
    )
  expect(await labels()).toEqual([expect.stringMatching(/^GANP \+\d\d$/)])
  await page.getByRole('application').click()
  await expect(page).not.toHaveURL(/,5\.5/)
  await page.goto(`${demo.url}/?at=49.125,20.08,10.75`)
  expect((await labels()).filter((text) => /^TA\d\d$/.test(text))).toHaveLength(17)
})

test('a click on a site shows its velocity', async ({ page, demo }) => {
  const { latitude, longitude, velocity } = await estimateOf(demo, 'SRJV', 'frame: EURASIA')
  await page.goto(`${demo.url}/?at=${latitude},${longitude},6`)
  await expect(async () => {
    await page.getByRole('application').click()
    await expect(page.getByRole('region', { name: 'Site SRJV' })).toContainText(`north${shown(velocity.north)} ±`, {
      timeout: 1000,
    })
  }).toPass()
})

test('the view saves as SVG and PNG, and the field as CSV and GeoJSON', async ({ page, demo }) => {
  await page.goto(`${demo.url}/?frame=ETRF2014`)
  const { velocity } = await estimateOf(demo, 'MOPI', 'frame: ETRF2014')
  const place = (
    await demo.ask(
      '{ site(code: "MOPI") { estimate { positionAt(frame: ETRF2014, seasonal: false) { latitude longitude } } } }',
    )
  ).site.estimate.positionAt
  const csv = await saved(page, 'Field as CSV')
  const records = parse<any>(csv.bytes, { columns: true, bom: true })
  expect([csv.name, records.length]).toEqual(['simulated-velocities-1.csv', 74])
  expect(records.find(({ site }) => site === 'MOPI')).toMatchObject({
    velocity_up_mm_yr: String(+velocity.up.toFixed(4)),
    frame: 'ETRF2014',
    simulated: 'yes',
  })
  const { features } = JSON.parse((await saved(page, 'Field as GeoJSON')).bytes.toString())
  expect(features.find(({ properties }) => properties.site === 'MOPI').geometry.coordinates).toEqual([
    expect.closeTo(place.longitude, 10),
    expect.closeTo(place.latitude, 10),
  ])
  // 180 mm at 300 dpi.
  expect((await saved(page, 'Map as PNG')).bytes.readUInt32BE(16)).toBe(2126)

  const svg = (await saved(page, 'Map as SVG')).bytes.toString()
  expect(svg).toMatch(/ETRF2014[^]*SIMULATED DATA/)
  await page.goto('about:blank')
  await page.setContent(svg)
  const boxes = await page
    .locator('text[font-size="10.5"]')
    .evaluateAll((labels: SVGTextElement[]) =>
      labels.map((label) => label.getBBox()).map(({ x, y, width, height }) => [x, y + 1, x + width, y + height - 1]),
    )
  expect(boxes.length).toBeGreaterThan(50)
  expect(
    boxes.filter((a, i) => boxes.slice(0, i).some((b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3])),
  ).toEqual([])
})
