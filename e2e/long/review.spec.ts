/** Review and a site's page, on one catalogue of flawed sites. The tests build on each other. */
import { expect, type Page } from '@playwright/test'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expectAccessible, pixelsOf, saved, shown, test } from '../testing/browser.js'
import { epochframe } from '../testing/command.js'
import { writeFlawedSites } from '../testing/flawed-sites.js'
import { serve, TOKEN } from '../testing/server.js'

test.describe.configure({ mode: 'serial' })
test.use({ viewport: { width: 1280, height: 800 } })

let folder: string
let server

test.beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'epochframe-review-'))
  writeFlawedSites(folder)
  epochframe(folder, 'import', 'project.json', '--data', 'data')
  server = await serve(folder)
  await server.adjust()
})
test.afterAll(async () => {
  await server.stop()
  rmSync(folder, { recursive: true })
})

const open = (page: Page, path: string) => page.goto(`${server.url}${path}#token=${TOKEN}`)
const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name })
const queueRows = (page: Page) => page.getByRole('region', { name: 'Events to review' }).locator('tbody tr')
const heading = (page: Page) => page.locator('.event-view h2').first()
const siteOf = async (code: string, fields: string) =>
  (await server.ask(`{ site(code: "${code}") { ${fields} } }`)).site
const statesAt = async (code: string) => (await siteOf(code, 'events { state }')).events.map(({ state }) => state)
const seconds = (iso: string) => Date.parse(iso) / 1000
const zoomOn = (from: string, to: string) => `zoom=${seconds(from)},${seconds(to)}`

/** A place on a plot, by its shares of the width and the height. */
async function placeOn(page: Page, across: number, down = 0.5): Promise<[number, number]> {
  const { x, y, width, height } = (await page.locator('.u-over').first().boundingBox())!
  return [x + across * width, y + down * height]
}

async function readjust(page: Page) {
  await button(page, 'Re-adjust').click()
  await expect(page.getByText(/Adjustment \d+ is done/)).toBeVisible()
}

test('list, buttons and plots are in view together, and what moves a velocity most comes first', async ({ page }) => {
  await open(page, '/review/')
  await expect(heading(page)).toHaveText('JUMP around 2011-06-01')
  for (const part of [button(page, /^Accept JUMP/), queueRows(page).nth(5), page.locator('.uplot').last()])
    await expect(part).toBeInViewport({ ratio: 1 })
  const [{ velocityEffect }] = (await siteOf('JUMP', 'events { velocityEffect { east north } }')).events
  await expect(queueRows(page).first()).toContainText(shown(Math.hypot(velocityEffect.east, velocityEffect.north)))
  await expectAccessible(page)

  await page.getByLabel('Order').selectOption('SITE')
  await expect(heading(page)).toContainText('DOUB')
  await page.getByLabel('Sort of event').selectOption('jump')
  await page.getByLabel('Sites').fill('qua, ju')
  await expect(queueRows(page)).toHaveText([/JUMP/, /QUA1/, /QUA2/, /QUA3/])
})

test("a site's events are found even where they lie beyond the first page of the queue", async ({ page }) => {
  const { nodes } = (await server.ask('{ reviewQueue(order: VELOCITY_EFFECT) { nodes { siteCode } } }')).reviewQueue
  const { siteCode } = nodes.findLast((event) => event.siteCode !== nodes[0].siteCode)
  await page.route('**/graphql', (route) =>
    route.continue({
      postData: route
        .request()
        .postData()!
        .replace(/(reviewQueue\([^)]*first: )1000/, (_, start) => `${start}1`),
    }),
  )
  await open(page, '/review/?sort=jump')
  await expect(page.getByText(`${nodes.length - 1} lesser ones follow`)).toBeVisible()
  await expect(queueRows(page).filter({ hasText: siteCode })).toHaveCount(0)
  await page.getByRole('searchbox', { name: 'Sites' }).fill(siteCode.toLowerCase())
  await expect(queueRows(page).filter({ hasText: siteCode })).toHaveCount(1)
})

test('keys move and decide, many rows are decided at once, and all is undone', async ({ page }) => {
  await open(page, '/review/?order=SITE&sites=QUA')
  await expect(heading(page)).toContainText('QUA1')
  const states = async () => (await Promise.all(['QUA1', 'QUA2', 'QUA3'].map(statesAt))).flat()
  await page.keyboard.press('j')
  await expect(heading(page)).toContainText('QUA2')
  await page.keyboard.press('a')
  await expect(heading(page)).toContainText('QUA3')
  await page.keyboard.press('d')
  await expect.poll(states).toEqual(['PROPOSED', 'ACCEPTED', 'DISMISSED'])
  await page.keyboard.press('u')
  await expect(queueRows(page)).toHaveCount(2)
  await page.keyboard.press('u')
  await expect(queueRows(page)).toHaveCount(3)

  await page.getByLabel('Tick all').check()
  await button(page, 'Dismiss 3 ticked events').click()
  await expect.poll(states).toEqual(['DISMISSED', 'DISMISSED', 'DISMISSED'])
  await button(page, /^Undo/).click()
  await expect.poll(states).toEqual(['PROPOSED', 'PROPOSED', 'PROPOSED'])
})

test('a doubtful step shows the figure of its test, and can be kept', async ({ page }) => {
  const { events } = (await siteOf('DOUB', 'estimate { events { significance } }')).estimate
  const figure = `${shown(Math.floor(10 * events.at(-1).significance) / 10, 1)}σ, needs 2.8σ`
  await open(page, '/site/?code=DOUB')
  await expect(page.getByRole('row', { name: /New cable/ })).toContainText(`${figure}not significant`)
  await open(page, '/review/?sort=doubtful')
  await expect(page.getByText(`Not significant: ${figure}`)).toBeVisible()
  await button(page, /^Keep DOUB/).click()
  await expect.poll(async () => (await server.ask('{ insignificantEvents { id } }')).insignificantEvents).toEqual([])
  expect((await statesAt('DOUB')).at(-1)).toBe('ACCEPTED')
})

test('a dismissed step gets no twin, and accepting it again restores the velocity', async ({ page }) => {
  const velocity = async () => (await siteOf('DECL', 'estimate { velocity { north } }')).estimate.velocity.north
  const right = await velocity()
  await open(page, '/site/?code=DECL')
  await button(page, 'Dismiss event 1').click()
  await readjust(page)
  expect(await velocity()).toBeGreaterThan(right + 1)
  expect(await statesAt('DECL')).toEqual(['DISMISSED'])

  await open(page, '/review/?state=DISMISSED')
  await button(page, /^Accept DECL/).click()
  await readjust(page)
  expect(await velocity()).toBeCloseTo(right, 2)
})

test('a link and an open form outlast an adjustment, and a moved proposal drops its sizes', async ({ page }) => {
  const [{ id }] = (await siteOf('EDGE', 'events { id }')).events
  await open(page, `/review/?event=${id}`)
  await expect(page.locator('.evidence')).toContainText('East, north, up')
  await button(page, /^Edit/).click()
  await page.getByRole('dialog').getByLabel('Epoch', { exact: true }).fill('2010-09-01')
  await server.adjust()
  await button(page, 'Save').click()
  await expect(heading(page)).toHaveText('EDGE around 2010-09-01')
  await expect(page.locator('.evidence')).toContainText('No adjustment has found a jump here')
  await button(page, /^Undo/).click()
  await expect(heading(page)).toHaveText('EDGE around 2010-03-01')
})

test('a stretch is excluded from one of its steps, or by dragging', async ({ page }) => {
  await open(page, '/review/?sites=SNOW')
  await expect(queueRows(page)).toHaveCount(2)
  await button(page, /^Exclude this stretch/).click()
  await expect(page.getByRole('dialog').getByLabel('Epoch', { exact: true })).toHaveValue('2012-12-01')
  await expect(page.getByLabel('End', { exact: true })).toHaveValue('2013-03-01')
  await button(page, 'Save').click()
  await expect(queueRows(page)).toHaveCount(0)
  await button(page, /^Undo/).click()
  await expect(queueRows(page)).toHaveCount(2)

  await open(page, `/site/?code=SNOW&${zoomOn('2012-11-26', '2012-12-16')}`)
  await button(page, 'Drag to exclude').click()
  await page.mouse.move(...(await placeOn(page, 0.25)))
  await page.mouse.down()
  await page.mouse.move(...(await placeOn(page, 0.75)), { steps: 4 })
  await page.mouse.up()
  await expect(page.getByLabel('Kind')).toHaveValue('EXCLUDE')
  await expect(page.getByRole('dialog').getByLabel('Epoch', { exact: true })).toHaveValue('2012-12-01')
  await expect(page.getByLabel('End', { exact: true })).toHaveValue('2012-12-11')
})

test('a click takes the point of the readout, and says where the solver declined to reject it', async ({ page }) => {
  await open(page, '/site/?code=EPOC')
  const place = await placeOn(page, 0.7)
  await page.mouse.move(...place)
  await expect(page.locator('.readout')).toContainText('2013-04-15')
  await page.mouse.click(...place)
  await expect(page.getByRole('dialog').getByLabel('Epoch', { exact: true })).toHaveValue('2013-04-15')
  await expectAccessible(page)
  await button(page, 'Reject this point').click()
  const outliers = page.getByRole('region', { name: 'Outliers' })
  await expect(outliers).toContainText('to be rejected by the next adjustment')
  await readjust(page)
  await expect(outliers).toContainText('not rejected: the site cannot do without it')
})

test('"Reject that day" needs a point, and tells a campaign point from the daily one', async ({ page }) => {
  await open(page, '/site/?code=JUMP')
  const rejectDay = async (day: string) => {
    await page.getByLabel('The day of a point to reject').fill(day)
    await button(page, 'Reject that day').click()
  }
  await rejectDay('2009-05-05')
  await expect(page.getByText('JUMP has no point in use on 2009-05-05. The nearest is on 2010-01-01.')).toBeVisible()
  await rejectDay('2010-07-20')
  await button(page, /^Reject the campaign point/).click()
  await readjust(page)
  const { outliers } = (await siteOf('JUMP', 'estimate { outliers { epoch solution } }')).estimate
  expect(outliers.filter(({ epoch }) => epoch.startsWith('2010-07-20'))).toMatchObject([{ solution: 'first.csv' }])
  await button(page, /^Undo your word on the point of 2010-07-20/).click()
  await expect.poll(async () => (await siteOf('JUMP', 'overrides { epoch }')).overrides).toEqual([])
})

test('excluded points are drawn pale, and crowded events share one number over their lines', async ({ page }) => {
  await open(page, `/site/?code=SNOW&${zoomOn('2011-01-02', '2011-02-27')}`)
  await page.mouse.move(...(await placeOn(page, 0.5)))
  await expect(page.locator('.readout')).toContainText(/2011-01-\d\d.*excluded/)
  const greyPixels = (canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext('2d')!.getImageData(100, 0, canvas.width - 150, canvas.height - 40)
    return data.filter((alpha, i) => i % 4 === 3 && alpha > 120 && alpha < 160 && Math.abs(data[i - 2] - 0x62) < 10)
      .length
  }
  expect(await page.locator('.uplot canvas').last().evaluate(greyPixels)).toBeGreaterThan(500)
  expect(await pixelsOf(page, '.uplot canvas', [0x2a, 0x7a, 0xb8], 2)).toEqual([])

  await page.addInitScript(() => {
    const { fillText } = CanvasRenderingContext2D.prototype
    const drawn = ((window as any).drawn = {})
    CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
      drawn[text] = x + this.canvas.getBoundingClientRect().left
      fillText.call(this, text, x, y)
    }
  })
  await open(page, `/site/?code=DOUB&${zoomOn('2009-05-11', '2013-05-11')}`)
  const [middle] = await placeOn(page, 0.5)
  await expect.poll(async () => Math.abs((await page.evaluate('drawn["1–3"]')) - middle)).toBeLessThan(2)
})

test('an exclusion without dates must be confirmed, and an open one reads as open', async ({ page }) => {
  await open(page, '/site/?code=DECL')
  await button(page, 'Add an event').click()
  await page.getByLabel('Kind').selectOption('EXCLUDE')
  await button(page, 'Save').click()
  await expect(page.getByLabel('Leave out all data of DECL')).toBeFocused()
  await page.getByRole('dialog').getByLabel('Epoch', { exact: true }).fill('2013-10-01')
  await button(page, 'Save').click()
  await expect(page.getByRole('row', { name: /Exclusion/ })).toContainText('from 2013-10-01 on')
  await expect(page.getByText('1 event added: DECL exclusion from 2013-10-01.')).toBeVisible()
})

test('an event for the sites around an epicentre is declared, and says whom it concerns', async ({ page }) => {
  await open(page, '/site/?code=DECL')
  await button(page, 'Add an event').click()
  await page.getByRole('dialog').getByLabel('Epoch', { exact: true }).fill('2012-09-09')
  await page.getByLabel('Holds for').selectOption('around')
  for (const [label, value] of Object.entries({ Latitude: '48.5', Longitude: '17.3', Radius: '20' }))
    await page.getByLabel(label).fill(value)
  await button(page, 'Save').click()
  await expect(page.getByRole('row', { name: /2012-09-09/ })).toContainText('For the sites within 20 km of 48.50°')
  await button(page, 'Dismiss event 2').click()
  await expect.poll(() => statesAt('DECL')).toEqual(['ACCEPTED', 'DISMISSED', 'ACCEPTED'])
})

test('automatic events are marked, confirmed and dismissed, and a step at many sites is one row', async ({ page }) => {
  await server.ask('mutation { saveSettings(settings: { noise: POWER_LAW, autoEvents: true }) { name } }')
  await server.adjust()
  await open(page, '/review/?sort=automatic&order=SITE')
  await expect(queueRows(page)).toHaveText([
    /EDGE/,
    /JUMP.*Automatic step/,
    /3 sites 2012-07-01/,
    /SNOW.*Automatic exclusion/,
  ])
  await button(page, /^Plot 3 sites/).click()
  await expect(page.getByText('One cause at 3 sites')).toBeVisible()
  await expect(page.locator('.evidence')).toContainText(/Automatic, in the model.*Test: [\d.]+σ, needs [\d.]+σ/)
  await expectAccessible(page)
  const file = await saved(page, 'Export events')
  expect(file.bytes.toString()).toMatch(/^SNOW,2012-12-01T00:00:00Z,exclude,2013-03-01/m)

  await button(page, /^Confirm 3 sites/).click()
  await button(page, /^Dismiss SNOW/).click()
  await expect(page.getByText('1 event dismissed or proposed: SNOW exclusion')).toBeVisible()
  await readjust(page)
  await expect(queueRows(page)).toHaveText([/EDGE/, /JUMP/])
  expect((await siteOf('QUA2', 'estimate { events { automatic } }')).estimate.events).toEqual([{ automatic: false }])
})

test("a site's page marks its automatic step, and shows its spectrum and its noise", async ({ page }) => {
  const { noise } = (await siteOf('JUMP', 'estimate { noise { index { up } spectrum { frequencies } } }')).estimate
  await open(page, '/site/?code=JUMP')
  await expect(page.getByRole('row', { name: /2011-06-01 Step/ })).toContainText(/^1\*.*automatic.*σ, needs/)
  await expect(page.getByRole('row', { name: /Spectral index/ })).toContainText(shown(noise.index.up))
  await expect(page.getByRole('img', { name: 'Spectrum: Up' }).locator('circle')).toHaveCount(
    noise.spectrum.frequencies.length,
  )
  await expectAccessible(page)
})
