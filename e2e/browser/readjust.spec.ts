/** These change the demo, and so come last and in order. */
import { expect } from '@playwright/test'
import { readFileSync } from 'node:fs'
import { expectAccessible, pixelsOf, shown, test } from '../testing/browser.js'
import { TOKEN } from '../testing/server.js'
import { childrenOf } from '../testing/workers.js'

test.describe.configure({ mode: 'serial' })

test("the demo's last campaign is dropped in, checked, imported and adjusted, and the changes show", async ({
  page,
  demo,
}) => {
  await page.goto(`${demo.url}/campaigns/#token=${TOKEN}`)
  await expect(page.getByRole('button', { name: 'Sign out' })).toBeVisible()
  await expect(page).toHaveURL(`${demo.url}/campaigns/`)

  const text = readFileSync(/add the campaign (.*)/.exec(demo.output.stdout)![1], 'utf8')
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer()
    transfer.items.add(new File([content], 'tatra-2005.snx'))
    transfer.items.add(new File([content.slice(0, 9000)], 'cut.snx'))
    return transfer
  }, text)
  await page.locator('.dropzone').dispatchEvent('drop', { dataTransfer })
  await expect(page.getByRole('definition')).toHaveText(['1: TA18', /^8: BBYS, GANP/, /^17: TA01/, 'In 1 file'])
  await expect(page.locator('.import-groups > li', { hasText: 'cut.snx' })).toContainText(/Refused.*cut off/)
  await expectAccessible(page)
  expect((await demo.ask('{ site(code: "TA18") { code } }')).site).toBeNull()

  await page.getByLabel('Campaign or series name').fill('Tatra 2005')
  await page.getByRole('button', { name: 'Check again' }).click()
  await page.getByRole('button', { name: 'Import 1 file' }).click()
  await expect(page.getByRole('link', { name: 'Tatra 2005' })).toBeVisible()
  await expect(page.getByText('Adjustment 1 is out of date. 1 solution added: tatra-2005.snx.')).toBeVisible()

  const progress = await page.evaluateHandle(() => {
    const values: number[] = []
    new MutationObserver(() => values.push(document.querySelector('progress')?.value ?? 0)).observe(document.body, {
      subtree: true,
      attributes: true,
      childList: true,
    })
    return values
  })
  await page.getByRole('button', { name: 'Re-adjust' }).click()
  await page.getByRole('link', { name: 'See what changed' }).click()
  expect(Math.max(...(await progress.jsonValue()))).toBeGreaterThan(0)
  const [largest] = (
    await demo.ask('{ compareAdjustments(from: 1, to: 2) { sites { code velocity { east north up } } } }')
  ).compareAdjustments.sites
  expect(largest.code).toMatch(/^TA/)
  await expect(page.locator('tbody tr').first()).toContainText(
    largest.code +
      Object.values<number>(largest.velocity)
        .map((value) => shown(value, 3))
        .join(''),
  )
  await expect(page.getByText('New sites: TA18')).toBeVisible()
  await expect.poll(async () => (await pixelsOf(page, '.map-canvas', [0xc2, 0x4e, 0x00])).length).toBeGreaterThan(200)
  await expect(page.getByText('out of date')).toHaveCount(0)
})

test('a click on the series adds an event there, which is edited, estimated and dismissed', async ({ page, demo }) => {
  const day = (iso: string) => Date.parse(iso) / 1000
  await page.goto(
    `${demo.url}/site/?code=WROC&zoom=${day('2002-03-05T12:00Z')},${day('2002-03-25T12:00Z')}#token=${TOKEN}`,
  )
  await page.locator('.u-over').nth(1).click()
  await expect(page.locator('input[name=epoch]')).toHaveValue('2002-03-13')
  await page.getByLabel('Cause').fill('Tree felled')
  await page.getByRole('button', { name: 'Save' }).click()
  const row = page.getByRole('row', { name: /Tree felled/ })
  await expect(row).toContainText('Estimated in the next adjustment')

  await page.getByRole('button', { name: 'Edit event 1' }).click()
  await page.getByLabel('Kind').selectOption('PULSE')
  await page.getByLabel('End', { exact: true }).fill('2001-01-01')
  await page.getByRole('button', { name: 'Save' }).click()
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('does not end after it starts')
  await page.getByLabel('End', { exact: true }).fill('1.9.2002')
  await page.getByRole('button', { name: 'Save' }).click()
  await expect(page.getByText('1 event added: WROC pulse 2002-03-13')).toBeVisible()

  await page.getByRole('button', { name: 'Re-adjust' }).click()
  await expect(row).toContainText('±')
  const [event] = (await demo.ask('{ site(code: "WROC") { estimate { events { epoch end amplitude { up } } } } }')).site
    .estimate.events
  expect(event).toMatchObject({ epoch: '2002-03-13T00:00:00Z', end: '2002-09-01T00:00:00Z' })
  await expect(row.locator('td.number').last()).toContainText(`${shown(event.amplitude.up, 1)} ±`)
  await page.getByRole('button', { name: 'Dismiss event 1' }).click()
  await expect(page.getByText('1 event removed')).toBeVisible()
})

test('settings are saved, and adjustments are cancelled, fail, are pinned, compared and deleted', async ({
  page,
  demo,
}) => {
  await page.goto(`${demo.url}/settings/#token=${TOKEN}`)
  const datumSites = page.getByRole('textbox', { name: 'Datum sites' })
  await datumSites.fill('pots, joze, gope')
  await page.getByRole('button', { name: 'Save', exact: true }).click()
  await expect(page.getByText('Settings changed: Datum sites')).toBeVisible()
  await expect(datumSites).toHaveValue('POTS JOZE GOPE')
  // Settings that come with a request are not checked until they run.
  await demo.start('settings: { datum: { reference: 1, sites: ["POTS", "JOZE", "GOPE"], parameters: "T" } }')
  await expect(page.getByText(/Adjustment 4 failed.*Set "Constrained parameters" to "TRS"/)).toBeVisible()

  // The worker is held, so that there is something to cancel however fast it is.
  const [worker] = childrenOf(demo.child.pid)
  await page.getByRole('link', { name: 'Adjustments' }).click()
  process.kill(worker, 'SIGSTOP')
  try {
    const id = await demo.start()
    await page.getByRole('button', { name: 'Cancel' }).click()
    await expect(page.getByRole('cell', { name: 'cancelled' })).toBeVisible()
    expect((await demo.adjustment(id)).status).toBe('CANCELLED')
  } finally {
    process.kill(worker, 'SIGCONT')
  }
  await expect(page.getByRole('progressbar')).toHaveCount(0, { timeout: 60_000 })

  await page.getByRole('button', { name: 'Pin adjustment 1', exact: true }).click()
  await expect(page.getByText('Adjustment 1 is out of date')).toBeVisible()
  const { varianceFactor } = (await demo.ask('{ currentAdjustment { summary { varianceFactor } } }')).currentAdjustment
    .summary
  await expect(page.getByRole('definition').first()).toHaveText(shown(varianceFactor, 3))
  await expect(page.getByRole('region', { name: 'Worst-fitting solutions' }).locator('tbody tr')).toHaveCount(10)
  await page.getByRole('button', { name: 'Delete adjustment 2', exact: true }).click()
  await page.getByRole('button', { name: 'Delete it' }).click()
  await expect(page.getByRole('button', { name: 'Adjustment 2', exact: true })).toHaveCount(0)
  for (const id of [3, 1]) await page.getByLabel(`Compare adjustment ${id}`, { exact: true }).check()
  await page.getByRole('main').getByRole('link', { name: 'Compare 1 and 3' }).click()
  await expect(
    page.getByRole('region', { name: 'Changes', exact: true }).getByText('1 event added: WROC pulse'),
  ).toBeVisible()

  // Later tests share this demo, and need it to adjust.
  await demo.ask('mutation { pinAdjustment(id: 1, pinned: false) { id } }')
  await page.goto(`${demo.url}/settings/`)
  await datumSites.fill('')
  await page.getByRole('button', { name: 'Save', exact: true }).click()
  await expect
    .poll(async () => JSON.stringify(await demo.ask('{ currentAdjustment { changesSince { kind } } }')))
    .not.toContain('SETTINGS_CHANGED')
})
