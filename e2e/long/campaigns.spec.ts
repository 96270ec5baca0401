/** Judging and repairing campaigns in the app. The tests share a catalogue, and build on each other. */
import { expect, type Page } from '@playwright/test'
import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expectAccessible, saved, shown, test as base, withServer } from '../testing/browser.js'
import { ROOT } from '../testing/command.js'
import { importFlawedCampaigns } from '../testing/flawed-campaigns.js'
import { TOKEN } from '../testing/server.js'

const TIEN_SHAN = join(ROOT, '../shared/real-hard/tien-shan')

const test = base.extend<object, { flawed: any }>({
  flawed: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from that pattern
    ({}, use) =>
      withServer('serve', {}, async (server) => {
        await importFlawedCampaigns(server.folder)
        await server.adjust()
        const { campaigns, permanentSeries } = await server.ask(
          '{ campaigns { id name campaignFit { varianceFactor } } permanentSeries { id name } }',
        )
        await use({ ...server, campaigns, permanentSeries })
      }),
    { scope: 'worker', timeout: 240_000 },
  ],
})

test.describe.configure({ mode: 'serial' })

const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true })
const rowsOf = (page: Page, name: string) => page.getByRole('region', { name, exact: true }).locator('tbody tr')

async function readjust(page: Page) {
  await button(page, /^(Re-adjust|Adjust)$/).click()
  await expect(page.getByText(/Adjustment \d+ is done/)).toBeVisible({ timeout: 60_000 })
}

test('the list flags a noisy campaign, and its page tells how it fits and what it did', async ({ page, flawed }) => {
  const { name, campaignFit } = flawed.campaigns[1]
  await page.goto(`${flawed.url}/campaigns/#token=${TOKEN}`)
  const row = rowsOf(page, 'Campaigns').filter({ hasText: name })
  await expect(row).toContainText(/check.*Its variance factor is/)
  await expect(row).toContainText(shown(campaignFit.varianceFactor))
  await expect(rowsOf(page, 'Campaigns').filter({ hasText: flawed.campaigns[0].name })).not.toContainText('check')

  await row.getByRole('link', { name }).click()
  await expect(page.getByText('Check this campaign.')).toBeVisible()
  await expect(page.getByRole('application', { name: /Mean residuals/ })).toBeVisible()
  await expect(rowsOf(page, 'Tie stations and residuals').first()).toContainText(/^P\d+ tie/)
  await expect(rowsOf(page, 'Solutions')).toHaveText(new Array(3).fill(/TRST .* mmR .* masD .* ppb/))
  const csv = (await saved(page, 'Repeatability as CSV')).bytes.toString().trim().split('\n')
  await expect(rowsOf(page, 'Occupations')).toHaveCount(csv.length - 1)

  await button(page, 'Run the trial').click()
  await expect(rowsOf(page, 'Changes of velocity').first()).toContainText(/^E\d+/, { timeout: 60_000 })
  const { compareAdjustments, currentAdjustment } = await flawed.ask(
    '{ compareAdjustments(from: 2, to: 1) { sites { code velocity { east } } } currentAdjustment { id } }',
  )
  const [largest] = compareAdjustments.sites
  await expect(rowsOf(page, 'Changes of velocity')).toContainText([largest.code + shown(largest.velocity.east)])
  expect(currentAdjustment.id).toBe('1')
  await expectAccessible(page)

  await rowsOf(page, 'Solutions')
    .first()
    .getByRole('button', { name: /^Exclude/ })
    .click()
  await expect(page.getByText(/out of date. 1 solution excluded/)).toBeVisible()
  await rowsOf(page, 'Solutions')
    .first()
    .getByRole('button', { name: /^Include/ })
    .click()
  await expect(page.getByText(/out of date/)).toBeHidden()

  await page.goto(`${flawed.url}/adjustments/`)
  await expect(rowsOf(page, 'Worst-fitting solutions').first()).toContainText(name)
})

test('a permanent series lists its solutions in pages', async ({ page, flawed }) => {
  const { nodes } = (await flawed.ask('{ solutions(kind: PERMANENT) { nodes { name } } }')).solutions
  await page.goto(`${flawed.url}/campaigns/`)
  await page.getByRole('link', { name: flawed.permanentSeries[0].name, exact: true }).click()
  await expect(rowsOf(page, 'Solutions')).toHaveCount(25)
  await button(page, 'Later').click()
  await expect(rowsOf(page, 'Solutions').locator('th')).toHaveText(nodes.slice(25).map(({ name }) => name))
  await page.getByLabel('From').fill('2030-01-01')
  await expect(page.getByText('There is none from 2030-01-01 on.')).toBeVisible()
})

test('a doubted height is kept, rejected and corrected, and each is undone', async ({ page, flawed }) => {
  await page.goto(`${flawed.url}/campaign/?id=${flawed.campaigns[3].id}#token=${TOKEN}`)
  await expect(page.getByText(/The height of E002 on .* is in doubt/)).toBeVisible()
  await button(page, /^Keep E002/).click()
  await expect(page.getByText(/out of date. 1 occupation corrected or judged by hand: E002/)).toBeVisible()
  await button(page, /^Undo "Keep"/)
    .first()
    .click()
  await expect(page.getByText(/out of date/)).toBeHidden()

  await page.goto(`${flawed.url}/site/?code=E002`)
  await button(page, /^Reject the height of E002/).click()
  await readjust(page)
  await expect(page.getByText(/is in doubt/)).toBeHidden()
  await expect(rowsOf(page, 'Outliers')).toHaveText(new Array(3).fill(/up only/))
  await button(page, /^Undo "Reject up"/).click()
  await expect(button(page, /^Undo "Reject up"/)).toBeHidden()

  await button(page, /^Edit the occupation of E002/)
    .last()
    .click()
  await page.getByLabel('Up (mm)', { exact: true }).fill('a lot')
  await button(page, 'Save').click()
  await expect(page.getByText('"Up (mm)" is not a number')).toBeVisible()
  await page.getByLabel('Up (mm)', { exact: true }).fill('-80')
  await expectAccessible(page)
  await button(page, 'Save').click()
  await readjust(page)
  await expect(rowsOf(page, 'Outliers')).toHaveCount(0)
  await expect(rowsOf(page, 'Occupations').last()).toContainText('Correct up by −80.0 mm')
  await expect(page.getByText(/in doubt/)).toBeHidden()
  await button(page, /^Undo "Correct up/).click()
  await readjust(page)
  await expect(page.getByText(/The height of E002 on .* is in doubt/)).toBeVisible()
})

test('a tie is offered on the site page and in the settings, and its velocity is marked', async ({ page, flawed }) => {
  const ties = async () =>
    (await flawed.ask('{ savedSettings { settings { velocityTies { sites sigmaMmPerYear } } } }')).savedSettings[0]
      .settings.velocityTies
  await page.goto(`${flawed.url}/site/?code=MARK#token=${TOKEN}`)
  await expect(page.getByText(/E001 and MARK are 20 m apart. A tie would give MARK a velocity/)).toBeVisible()
  expect(await ties()).toEqual([])
  await button(page, 'Tie their velocities').click()
  await expect.poll(ties).toEqual([{ sites: ['E001', 'MARK'], sigmaMmPerYear: 0.1 }])
  await button(page, 'Undo the tie').click()
  await expect.poll(ties).toEqual([])

  await page.goto(`${flawed.url}/settings/`)
  await button(page, 'Tie E001 and MARK').click()
  await page.getByLabel('Sigma (mm/yr)').fill('0,3')
  await button(page, 'Add a tie').click()
  await page.getByLabel('Sites of tie 2').fill('e003')
  await button(page, 'Save').click()
  await expect(page.getByText(/"Velocity ties" has fewer than two sites/)).toBeVisible()
  await button(page, 'Remove tie 2').click()
  await button(page, 'Save').click()
  await expect.poll(ties).toEqual([{ sites: ['E001', 'MARK'], sigmaMmPerYear: 0.3 }])
  await readjust(page)

  await page.goto(`${flawed.url}/site/?code=MARK`)
  await expect(page.getByText('MARK has its velocity only through a tie to E001.')).toBeVisible()
  await page.goto(`${flawed.url}/?site=MARK`)
  await expect(page.getByRole('region', { name: 'Site MARK' })).toContainText('only through a tie')
})

test.describe(() => {
  test.skip(!existsSync(TIEN_SHAN), '../shared/real-hard is absent')

  test('Tien Shan marks get velocities through offered ties, and KORG is named', async ({ page, empty }) => {
    test.slow()
    await page.goto(`${empty.url}/campaigns/#token=${TOKEN}`)
    const files = readdirSync(TIEN_SHAN).filter((name) => name.endsWith('.pos'))
    await page
      .locator('input[type=file]')
      .first()
      .setInputFiles(files.map((name) => join(TIEN_SHAN, name)))
    await expect(page.getByText('What would happen')).toBeVisible()
    await page.getByLabel(/^Kind/).selectOption('CAMPAIGN')
    await button(page, 'Check again').click()
    await button(page, 'Import 12 files').click()
    await expect(page.getByText('The solutions are not adjusted yet.')).toBeVisible()
    // Its file holds two marks.
    await empty.ask('mutation { createEvent(site: "IV03", event: { kind: STEP, epoch: "2013-01-01" }) { id } }')
    await readjust(page)

    await page.goto(`${empty.url}/site/?code=KORG`)
    await expect(page.getByText(/The height of KORG on .* is in doubt/)).toHaveCount(2)
    await page.goto(`${empty.url}/site/?code=AACH`)
    await button(page, 'Tie their velocities').click()
    await expect(button(page, 'Undo the tie')).toBeVisible()
    await page.goto(`${empty.url}/settings/`)
    await expect(button(page, 'Tie ABD5 and ABD6')).toBeVisible()
    await button(page, 'Tie INY4, INY5 and INY6').click()
    await button(page, 'Save').click()
    await readjust(page)

    for (const [code, neighbour] of Object.entries({ AACH: 'AAC4', INY5: 'INY4', INY6: 'INY4' })) {
      const { east } = (await empty.ask(`{ site(code: "${neighbour}") { estimate { velocity { east } } } }`)).site
        .estimate.velocity
      await page.goto(`${empty.url}/site/?code=${code}`)
      await expect(page.getByText(`${code} has its velocity only through a tie to ${neighbour}`)).toBeVisible()
      await expect(rowsOf(page, 'Velocity and fit').first()).toContainText(shown(east))
    }
  })
})
