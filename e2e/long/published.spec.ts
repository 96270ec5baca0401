import { expect } from '@playwright/test'
import { parse } from 'csv-parse/sync'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { zipOf } from '../../solver/testing/packing.js'
import { SAMPLES } from '../../solver/testing/samples.js'
import { expectAccessible, saved, shown, test } from '../testing/browser.js'
import { epochframe } from '../testing/command.js'
import { EPOCHS, SHAKEN, stateOf, TURNING, writeMovingSites } from '../testing/moving-sites.js'
import { TOKEN } from '../testing/server.js'

async function upload(page, server, name: string, buffer: Buffer, files: string) {
  await page.goto(`${server.url}/campaigns/#token=${TOKEN}`)
  await page.locator('input[type=file]').setInputFiles({ name, buffer, mimeType: 'application/octet-stream' })
  await page.getByRole('button', { name: `Import ${files}` }).click()
  await expect(page.getByText(`${files} imported.`)).toBeVisible()
  await page.getByRole('link', { name: 'Map' }).click()
}

const recordsOf = ({ bytes }) => parse<any>(bytes, { columns: true, bom: true })

/** Invented velocities. Two sites share a code. */
const TWINS = `* Frame: ITRF2014
*  Long.  Lat.  E & N Rate  E & N Adj.  E & N +-  RHO  H Rate  H adj.  +- SITE
  10.00000 51.00000  19.10 15.20 0.00 0.00 0.10 0.20  0.000  0.30 0.00 0.30 TWIN_GPS
  34.00000 39.00000   7.40 12.50 0.00 0.00 0.10 0.20  0.000  0.60 0.00 0.30 TWIN_GPS
  20.00000 45.00000  22.70 14.80 0.00 0.00 0.10 0.20  0.000  0.90 0.00 0.30 ONLY_GPS
`

test('published fields alone fill the map', async ({ page, empty }) => {
  const files = { 'field.vel': SAMPLES['globk-vel'], 'test.log': SAMPLES['site-log'], 'twins.vel': TWINS }
  await upload(page, empty, 'three.zip', zipOf(files), '3 files')
  const { publishedFields } = await empty.ask('{ publishedFields { id name } }')
  const idOf = (name: string) => publishedFields.find((field) => field.name.endsWith(name)).id
  const frameOf = async (name: string) =>
    (await empty.ask(`{ publishedField(id: ${idOf(name)}) { frame } }`)).publishedField.frame
  const dialog = page.getByRole('dialog')

  await test.step('one is transformed once its frame is stated', async () => {
    await page.goto(`${empty.url}/?layer=${idOf('field.vel')}`)
    const row = page.getByRole('row', { name: /TEST/ })
    await expect(row.locator('td')).toContainText(['1.10', '2.20', '3.30'])
    await expect(page.getByText('Its frame is not known')).toBeVisible()
    await page.getByRole('button', { name: 'State its frame' }).click()
    await dialog.getByLabel('It was published in').selectOption('EURASIA')
    await expectAccessible(page)
    await dialog.getByRole('button', { name: 'Change the frame' }).click()
    await page.getByRole('button', { name: 'ITRF', exact: true }).click()
    await expect(row.locator('td')).toContainText([/^2[23]\.\d\d/, /^1[67]\.\d\d/])
  })

  await test.step('a click shows the site that was clicked, and not its namesake', async () => {
    await page.goto(`${empty.url}/?layer=${idOf('twins.vel')}&frame=ITRF2014&at=39,34,4`)
    const card = page.getByRole('region', { name: 'Site TWIN' })
    await expect(async () => {
      await page.getByRole('application').click()
      await expect(card).toContainText('east7.40', { timeout: 1000 })
    }).toPass()
    await page.reload()
    await expect(card).toContainText('east7.40')
    await page
      .getByRole('row', { name: /Germany/ })
      .getByRole('button')
      .click()
    await expect(card).toContainText('east19.10')
    await expect(page.locator('tr.selected')).toHaveCount(1)
  })

  await test.step('it can be searched, and the export holds what was found', async () => {
    await page.getByLabel('Search sites').fill('turk')
    await expect(page.getByText('1 of 1 site in view')).toBeVisible()
    expect(recordsOf(await saved(page, 'Field as CSV'))).toMatchObject([
      { site: 'TWIN', longitude_deg: '34', velocity_east_mm_yr: '7.4', frame: 'ITRF2014' },
    ])
    await page.keyboard.press('Escape')
  })

  await test.step("its frame changes only when that is confirmed, and the file's own stays on offer", async () => {
    const choose = async (option) => {
      await page.getByRole('button', { name: 'Correct its frame' }).click()
      await dialog.getByLabel('It was published in').selectOption(option)
    }
    await choose('ETRF2000')
    await dialog.getByRole('button', { name: 'Cancel' }).click()
    expect(await frameOf('twins.vel')).toBe('ITRF2014')
    await choose('ETRF2000')
    await dialog.getByRole('button', { name: 'Change the frame' }).click()
    await expect(page.getByText('Published in ETRF2000')).toBeVisible()
    await expect(page.getByRole('row', { name: /TWIN/ })).not.toContainText('7.40')
    await choose({ label: 'ITRF2014, as the file states' })
    await dialog.getByRole('button', { name: 'Change the frame' }).click()
    await expect(page.getByRole('row', { name: /TWIN/ })).toContainText('7.40')
  })
})

test('an adjustment whose sites jump and change their velocity', async ({ page, empty }) => {
  await writeMovingSites(join(empty.folder, 'net'))
  epochframe(empty.folder, 'import', 'net/project.json', '--data', 'data')
  epochframe(empty.folder, 'adjust', 'net/project.json', '--out', 'out')
  const result = JSON.parse(readFileSync(join(empty.folder, 'out/result.json'), 'utf8'))
  const stateAt = (code: string, epoch: string) =>
    stateOf(
      result.sites.find((site) => site.code === code),
      epoch,
    )
  await empty.adjust()

  await test.step('the map, the card and the site page give it at the chosen epoch', async () => {
    for (const epoch of [result.referenceEpoch, EPOCHS[1]]) {
      const rates = stateAt(TURNING, epoch).velocityEnu.map((rate) => shown(1000 * rate))
      await page.goto(`${empty.url}/?frame=ADJUSTMENT&site=${TURNING}`)
      if (epoch !== result.referenceEpoch) {
        await page.getByLabel('Epoch', { exact: true }).fill('31/02/2010')
        await page.keyboard.press('Enter')
        await expect(page.getByText('That is no epoch')).toBeVisible()
        await page.getByLabel('Epoch', { exact: true }).fill(epoch.slice(0, 10))
        await page.keyboard.press('Enter')
      }
      await expect(page.getByRole('application')).toHaveAccessibleName(new RegExp(`at ${epoch.slice(0, 10)}`))
      await expect(page.getByRole('row', { name: TURNING }).locator('td')).toContainText(rates)
      await expect(page.getByRole('row', { name: TURNING })).toContainText(`${TURNING}*`)
      await expect(page.getByRole('region', { name: `Site ${TURNING}` })).toContainText(
        new RegExp(`east${rates[0]}.*3 velocities`),
      )
      const row = recordsOf(await saved(page, 'Positions and velocities as CSV')).find(({ site }) => site === SHAKEN)
      const [x] = stateAt(SHAKEN, epoch).position
      expect([row.epoch, Number(row.x_m)]).toEqual([epoch, expect.closeTo(x, 5)])

      await page.keyboard.press('Escape')
      await page.getByRole('link', { name: 'Open its series' }).click()
      await expect(
        page
          .getByRole('row', { name: /^Velocity \(mm/ })
          .first()
          .locator('td'),
      ).toContainText(rates)
      await expect(page.getByText(`${shown(stateAt(TURNING, epoch).position[0], 4)} m`)).toBeVisible()
      await expect(page.getByRole('region', { name: 'Velocity of each segment' }).locator('tbody tr')).toHaveCount(4)
    }
  })

  await test.step("the map's export, imported again, lies on the adjustment", async () => {
    await page.goto(empty.url)
    const { name, bytes } = await saved(page, 'GLOBK velocities')
    expect([name, bytes.toString()]).toEqual([
      'simulated-adjustment-1-globk.vel',
      expect.stringContaining('Frame: Eurasia'),
    ])
    await upload(page, empty, name, bytes, '1 file')
    await page.getByLabel('Published field').selectOption({ label: name })
    await page.getByRole('button', { name: 'Differences' }).click()
    await expect(page.getByRole('row', { name: /RMS difference/ })).toContainText('0.000.000.00')
    await expect(page.getByText('11 sites in common')).toBeVisible()
    await expectAccessible(page)

    await page.getByLabel('Epoch', { exact: true }).fill(EPOCHS[1].slice(0, 10))
    await page.getByLabel('Search sites').fill(TURNING)
    const change =
      1000 * (stateAt(TURNING, EPOCHS[1]).velocityEnu[0] - stateAt(TURNING, result.referenceEpoch).velocityEnu[0])
    await expect(page.getByRole('row', { name: TURNING })).toContainText(shown(change, 2).slice(0, -1))
    const [row, ...others] = recordsOf(await saved(page, 'Field as CSV'))
    expect([Number(row.velocity_east_mm_yr), row.frame, others]).toEqual([
      expect.closeTo(change, 2),
      expect.stringMatching(/^adjustment 1 less /),
      [],
    ])

    await page.goto(`${empty.url}/site/?code=P001`)
    expect((await saved(page, 'Series as PBO pos')).bytes.toString()).toContain('4-character ID: P001')
  })

  await test.step('a field without a vertical shows and writes none', async () => {
    await page.goto(empty.url)
    const { name, bytes } = await saved(page, 'GMT psvelo')
    await upload(page, empty, name, bytes, '1 file')
    await page.getByLabel('Published field').selectOption({ label: name })
    await page.getByRole('button', { name: 'Differences' }).click()
    await expect(page.getByRole('row', { name: /RMS difference/ }).locator('td')).toHaveText(['0.00', '0.00', '–'])
    await expect(page.getByRole('row', { name: SHAKEN }).locator('td')).toContainText(['0.00', '0.00', '–', '–'])
    expect(recordsOf(await saved(page, 'Field as CSV'))[0]).toMatchObject({ velocity_up_mm_yr: '', sigma_up_mm_yr: '' })
  })

  await test.step('"See what changed" leads there from a map that was moved, and the changes can be written', async () => {
    await page.goto(empty.url)
    await page.getByRole('button', { name: 'Zoom out' }).click()
    await expect(page).toHaveURL(/at=/)
    // The next page is slow to come, as over a network.
    await page.route('**/compare/**', async (route) => {
      await page.waitForTimeout(300)
      await route.continue()
    })
    await empty.start()
    await page.getByRole('link', { name: 'See what changed' }).click()
    await expect(page.getByText('The inputs are the same')).toBeVisible()
    await page.getByLabel('Search sites').fill(SHAKEN)
    expect(recordsOf(await saved(page, 'Field as CSV'))).toMatchObject([{ site: SHAKEN, velocity_east_mm_yr: '0' }])
    await page.unrouteAll({ behavior: 'wait' })
  })
})
