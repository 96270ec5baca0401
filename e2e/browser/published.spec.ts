import { expect } from '@playwright/test'
import { zipOf } from '../../solver/testing/packing.js'
import { SAMPLES } from '../../solver/testing/samples.js'
import { expectAccessible, test } from '../testing/browser.js'
import { epochframe } from '../testing/command.js'
import { TOKEN } from '../testing/server.js'

async function upload(page, server, name: string, buffer: Buffer, files: string) {
  await page.goto(`${server.url}/campaigns/#token=${TOKEN}`)
  await page.locator('input[type=file]').setInputFiles({ name, buffer, mimeType: 'application/octet-stream' })
  await page.getByRole('button', { name: `Import ${files}` }).click()
  await expect(page.getByText(`${files} imported.`)).toBeVisible()
  await page.getByRole('link', { name: 'Map' }).click()
}

async function exported(page, label: string) {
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

test('a published field alone fills the map, and is transformed once its frame is stated', async ({ page, empty }) => {
  await upload(
    page,
    empty,
    'two.zip',
    zipOf({ 'field.vel': SAMPLES['globk-vel'], 'test.log': SAMPLES['site-log'] }),
    '2 files',
  )
  const row = page.getByRole('row', { name: /TEST/ })
  await expect(row).toContainText('1.102.203.30')
  await expect(page.getByText('Its frame is not known')).toBeVisible()
  await expectAccessible(page)

  await page.getByLabel('It was published in').selectOption('EURASIA')
  await page.getByRole('button', { name: 'ITRF', exact: true }).click()
  await expect(row).toContainText(/TEST2[23]\.\d\d1[67]\.\d\d/)
})

test("the map's export, imported again, lies on the adjustment", async ({ page, empty }) => {
  epochframe(empty.folder, 'simulate', '--out', 'net', '--years', '3', '--interval-days', '60')
  epochframe(empty.folder, 'import', 'net/project.json', '--data', 'data')
  await empty.adjust()
  await page.goto(empty.url)
  const { name, bytes } = await exported(page, 'GLOBK velocities')
  expect([name, bytes.toString()]).toEqual([
    'simulated-adjustment-1-globk.vel',
    expect.stringContaining('Frame: Eurasia'),
  ])

  await upload(page, empty, name, bytes, '1 file')
  await page.getByLabel('Published field').selectOption({ label: name })
  await page.getByRole('button', { name: 'Differences' }).click()
  await expect(page.getByRole('row', { name: /RMS difference/ })).toContainText('0.000.000.00')
  await expect(page.getByText('18 sites in common')).toBeVisible()
  await expectAccessible(page)

  await page.goto(`${empty.url}/site/?code=P001`)
  expect((await exported(page, 'Series as PBO pos')).bytes.toString()).toContain('4-character ID: P001')
})
