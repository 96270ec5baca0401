/** The map writes, remembers and keeps what the user sees. These tests change nothing, and share the demo. */
import { expect } from '@playwright/test'
import { saved, shown, test } from '../testing/browser.js'
import { button, cellsOf, isLoaded, recordsOf, rows } from '../testing/map-page.js'

for (const [view, frame] of [
  ['fixed=PADO', /relative to PADO/],
  ['pole=POTS,JOZE,WTZR', /rigid block of POTS, JOZE, WTZR/],
] as const) {
  test(`with ${view}, Export writes the frame, the epoch and the sites on the screen`, async ({ page, demo }) => {
    await page.goto(`${demo.url}/?${view}&epoch=2004-01-01&at=47,15,7.5&kind=PERMANENT`)
    await isLoaded(page)
    await expect(button(page, 'Show all')).toBeVisible()
    await expect(page.getByText('Save', { exact: true })).toHaveCount(0)
    const codes = await rows(page).getByRole('link').allTextContents()
    const [east, north] = await cellsOf(page, 'GRAZ').allTextContents()

    for (const label of ['Field as CSV', 'Positions and velocities as CSV']) {
      const records = await recordsOf(page, label)
      const graz = records.find(({ site }) => site === 'GRAZ')
      expect(records.map(({ site }) => site)).toEqual(codes.map((code) => code.slice(0, 4)))
      expect([graz.velocity_east_mm_yr, graz.velocity_north_mm_yr].map((rate) => shown(+rate))).toEqual([east, north])
      expect([graz.frame, graz.epoch ?? graz.reference_epoch]).toEqual([
        expect.stringMatching(frame),
        '2004-01-01T00:00:00Z',
      ])
    }
    const psvelo = (await saved(page, 'GMT psvelo')).bytes.toString()
    expect(Math.abs(+/(\S+)( +\S+){4} GRAZ/.exec(psvelo)![1] - +east.replace('−', '-'))).toBeLessThan(0.006)

    await expect(page.getByText(/These formats cannot hold (PADO|the block) fixed/)).toBeVisible()
    const bernese = (await saved(page, 'Bernese VEL')).bytes.toString()
    expect(bernese).not.toMatch(frame)
    expect(bernese).toMatch(/DATUM: ITRF2020/)
    await page.getByLabel(/outside the view/).check()
    expect(await recordsOf(page, 'Field as CSV')).toHaveLength(35)
  })
}

test('poles, strain and profiles follow the search and the filters, and are written as shown', async ({
  page,
  demo,
}) => {
  await page.goto(`${demo.url}/?tool=pole&pole=POTS,JOZE,WTZR`)
  const [pole] = await recordsOf(page, 'Euler pole as CSV')
  await expect(page.getByText(`${shown(+pole.latitude_deg)}°, ${shown(+pole.longitude_deg)}°`)).toBeVisible()

  await page.goto(`${demo.url}/?tool=strain`)
  const triangles = rows(page, 'Strain rates in view')
  await expect(page.getByText('The first 100 are listed')).toBeVisible()
  await page.getByRole('button', { name: 'Show more' }).click()
  await expect(page.getByText(`${await triangles.count()} triangles in view`)).toBeVisible()
  await page.getByLabel('Search sites').fill('GRAZ')
  await expect(triangles.filter({ hasNotText: 'GRAZ' })).toHaveCount(0)
  await button(page, 'Filters').click()
  await page.getByLabel('Kind').selectOption('DATUM')
  await expect(triangles.filter({ hasText: 'PENC' }).first()).toBeVisible()
  await expect(triangles.filter({ hasText: /CE\d\d/ })).toHaveCount(0)
  const strain = await recordsOf(page, 'Strain rates as CSV')
  await expect(triangles).toHaveCount(strain.length)
  const firstTriangle = triangles.filter({ hasText: strain[0].sites.replace(' ', '') })
  await expect(firstTriangle.locator('td').first()).toContainText(`${shown(+strain[0].greatest_nanostrain_yr, 1)}±`)

  await page.goto(`${demo.url}/?tool=profile&a=44,15&b=53,21&width=120&fixed=PADO`)
  const points = rows(page, 'Sites of the profile')
  await expect(points.filter({ hasText: 'CE15' })).toHaveCount(1)
  await button(page, 'Filters').click()
  await page.getByLabel('Kind').selectOption('PERMANENT')
  await expect(points.filter({ hasText: /CE\d\d|TA\d\d/ })).toHaveCount(0)
  const profile = await recordsOf(page, 'Profile as CSV')
  await expect(points.locator('th')).toHaveText(profile.map(({ site }) => site))
  await expect(points.first()).toContainText(`${shown(+profile[0].along_mm_yr, 1)}`)
})

test('at every width the menus open within the window, and no frame moves the map', async ({ page, demo }) => {
  async function expectMenusInWindow(width: number) {
    for (const menu of await page.locator('details.menu').all()) {
      await menu.locator('summary').click()
      const box = (await menu.locator('.menu-panel').boundingBox())!
      expect([box.x >= 0, box.x + box.width <= width], `${page.url()} at ${width}`).toEqual([true, true])
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width)
      await page.keyboard.press('Escape')
    }
  }
  const widths = [390, 768, 1280, 1366, 1920]
  await page.goto(`${demo.url}/?pole=POTS,JOZE`)
  for (const width of widths) {
    await page.setViewportSize({ width, height: 800 })
    await isLoaded(page)
    const place = await page.getByRole('application').boundingBox()
    for (const name of ['ETRF', 'Fixed site']) {
      await button(page, name).click()
      await isLoaded(page)
      expect(await page.getByRole('application').boundingBox()).toEqual(place)
    }
    await expectMenusInWindow(width)
    if (width >= 1280) expect((await page.locator('.toolbar').boundingBox())!.height).toBeLessThan(60)
    await page.goBack()
    await page.goBack()
  }
  for (const path of ['/compare/?from=1&to=1', '/site/?code=GRAZ', '/adjustments/']) {
    await page.goto(demo.url + path)
    await expect(page.getByText('Export', { exact: true })).toBeVisible()
    for (const width of widths) {
      await page.setViewportSize({ width, height: 800 })
      await expect(() => expectMenusInWindow(width)).toPass({ timeout: 10_000 })
    }
  }
})

test('Back undoes a change of frame, and the zoom and the boxes follow the address', async ({ page, demo }) => {
  await page.goto(demo.url)
  await isLoaded(page)
  const onPlate = await cellsOf(page, 'GRAZ').allTextContents()
  await button(page, 'ITRF').click()
  await page.getByLabel('Search sites').pressSequentially('slovakia')
  await button(page, 'Filters').click()
  await page.getByLabel('Span at least').fill('8.5')
  await expect(rows(page)).toHaveText([/BBYS/, /GANP/, /MOPI/])
  await page.getByLabel('Search sites').press('Enter')
  await expect(page).toHaveURL(/at=/)

  async function expectFirstView() {
    await expect(page.getByText('74 of 74 sites in view')).toBeVisible()
    await expect(page.getByLabel('Search sites')).toHaveValue('')
    await expect(page.getByLabel('Span at least')).toHaveValue('')
    await expect(cellsOf(page, 'GRAZ')).toHaveText(onPlate)
  }
  await page.getByRole('link', { name: 'Map', exact: true }).click()
  await expectFirstView()
  await page.goBack()
  await expect(page.getByLabel('Search sites')).toHaveValue('slovakia')
  await expect(page.getByLabel('Span at least')).toHaveValue('8.5')
  await page.getByLabel('Search sites').fill('')
  await expect(page.getByText(/^\d of 35 sites in view/)).toBeVisible()
  await page.goBack()
  await expectFirstView()
})

// A page of its own, since the requests that fail on purpose are errors in the console.
test('an error stands beside its cause, and the rest of the page stays', async ({ context, demo }) => {
  const page = await context.newPage()
  const failRefresh = () =>
    expect(async () => {
      await page.evaluate(() => dispatchEvent(new Event('online')))
      await expect(page.getByRole('main').getByText('The server does not answer').first()).toBeVisible({
        timeout: 1000,
      })
    }).toPass()
  await page.goto(`${demo.url}/?tool=pole&pole=POTS,JOZE`)
  await page.getByLabel('Sites of the block').fill('POTS JOZE WTRZ GOPE')
  await page.keyboard.press('Enter')
  await expect(page.getByText('This adjustment has no site WTRZ')).toBeVisible()
  await expect(page.getByLabel('Sites of the block')).toHaveValue('POTS JOZE WTRZ GOPE')
  await expect(page.getByText('Pole latitude')).toBeVisible()
  await page.goto(`${demo.url}/?tool=pole&pole=POTS,WTRZ`)
  await expect(page.getByText('There is no site WTRZ')).toBeVisible()
  await expect(page.getByLabel('Sites of the block')).toHaveValue('POTS WTRZ')

  await page.goto(demo.url)
  await isLoaded(page)
  const onPlate = await cellsOf(page, 'GRAZ').allTextContents()
  const held: any[] = []
  await page.route('**/graphql', (route) => void held.push(route))
  await button(page, 'ITRF').click()
  await expect(cellsOf(page, 'GRAZ')).toContainText(['–', '–', '–'])
  await expect(page.getByRole('application')).toHaveAccessibleName(/Loading/)
  await expect.poll(() => held.length).toBeGreaterThan(0)
  await page.route('**/graphql', (route) => route.abort())
  await Promise.all(held.map((route) => route.abort()))
  await expect(page.getByText('The server does not answer')).toBeVisible()
  await expect(cellsOf(page, 'GRAZ')).toContainText(['–', '–', '–'])

  await page.goBack()
  await failRefresh()
  await expect(cellsOf(page, 'GRAZ')).toHaveText(onPlate)

  await page.unrouteAll()
  await page.goto(`${demo.url}/settings/`)
  await page.getByLabel('Reference epoch').fill('2003-03')
  await page.route('**/graphql', (route) => route.abort())
  await failRefresh()
  await expect(page.getByLabel('Reference epoch')).toHaveValue('2003-03')
})

test("a profile's line is read as it was meant, or refused in words", async ({ page, demo }) => {
  await page.goto(`${demo.url}/?tool=profile`)
  await page.getByLabel('A (lat, lon)').fill('44.1 15.3')
  await page.getByLabel('B (lat, lon)').fill('Graz')
  await page.getByLabel('Half width').fill('-5')
  await button(page, 'Draw').click()
  await expect(page.locator('.panel').getByRole('alert')).toHaveText([/B is no place/, /half width is no distance/])
  await page.getByLabel('B (lat, lon)').fill('50°N 15°W')
  await page.getByLabel('Half width').fill('80 km')
  await button(page, 'Draw').click()
  await expect(page).toHaveURL(/a=44\.1,15\.3&b=50,-15&width=80/)
  await expect(rows(page, 'Sites of the profile').first()).toContainText('CE16')
})

test('each sigma stands by its components, and the legend hides no site and can be closed', async ({ page, demo }) => {
  await page.setViewportSize({ width: 1280, height: 640 })
  await page.goto(demo.url)
  const { ellipse, sigma, up } = (
    await demo.ask(
      '{ site(code: "CE15") { estimate { velocityAt(frame: EURASIA) { up ellipse { semiMajor } sigma { up } } } } }',
    )
  ).site.estimate.velocityAt
  await expect(page.getByLabel('Sites in view').locator('thead th')).toHaveText([
    'Site',
    'East',
    'North',
    'σ hor.',
    'Up',
    'σ up',
    'Years',
  ])
  await expect(cellsOf(page, 'CE15')).toHaveText([/./, /./, shown(ellipse.semiMajor), shown(up), shown(sigma.up), /./])

  // Sites are filled with the colour of their vertical rate, so a click tells better than pixels where they are.
  const white = () =>
    page
      .locator('.map-canvas')
      .evaluate(
        (canvas: HTMLCanvasElement) =>
          canvas.getContext('2d')!.getImageData(232, canvas.height - 14, 1, 1).data[2] > 250,
      )
  await expect.poll(white).toBe(true)
  const svg = (await saved(page, 'Map as SVG')).bytes.toString()
  for (const southWest of ['ZIMM', 'MEDI', 'KARL']) expect(svg).toContain(`>${southWest}<`)
  await button(page, 'Legend').click()
  await expect.poll(white).toBe(false)
  await page.reload()
  await expect(button(page, 'Legend')).toHaveAttribute('aria-pressed', 'false')
})
