/** Each wrong import is made and put right in one simulated catalogue. The tests build on each other. */
import { expect, type Page } from '@playwright/test'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { test as base, expectAccessible, withServer } from '../testing/browser.js'
import { TOKEN } from '../testing/server.js'
import { departure, swapped, writeWrongImports } from '../testing/wrong-imports.js'

const test = base.extend<object, { catalogue: any }>({
  catalogue: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from that pattern
    ({}, use) =>
      withServer('serve', {}, async (server) => use({ ...server, ...(await writeWrongImports(server.folder, {})) })),
    { scope: 'worker', timeout: 240_000 },
  ],
})
test.describe.configure({ mode: 'serial' })

const press = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true }).click()
const report = (page: Page) => page.getByRole('list', { name: 'Files of the import' })

async function fill(scope: Pick<Page, 'getByLabel'>, fields: Record<string, string>) {
  for (const [label, value] of Object.entries(fields)) {
    const field = scope.getByLabel(label, { exact: true })
    if (await field.evaluate((element) => element.tagName === 'SELECT')) await field.selectOption(value)
    else await field.fill(value)
  }
}

async function check(page: Page, catalogue, paths: string | string[], options: Record<string, string> = {}) {
  await page.goto(`${catalogue.url}/campaigns/#token=${TOKEN}`)
  await expect(page.getByRole('button', { name: 'Sign out' })).toBeVisible()
  await page.locator('.dropzone input').setInputFiles(paths)
  await expect(page.getByText('What would happen')).toBeVisible({ timeout: 90_000 })
  if (Object.keys(options).length === 0) return
  await fill(page, options)
  await press(page, 'Check again')
}

async function confirm(page: Page) {
  await press(page, /^Import \d+ files?$/)
  await expect(page.getByText(/files? imported/)).toBeVisible({ timeout: 90_000 })
}

async function inDialog(page: Page, opener: string, fields: Record<string, string>, button: string) {
  await press(page, opener)
  const dialog = page.getByRole('dialog')
  await fill(dialog, fields)
  await dialog.getByRole('button', { name: button, exact: true }).click()
  await expect(dialog).toHaveCount(0)
}

async function openDatasetOf(page: Page, catalogue, name: string): Promise<string> {
  const { solutions } = await catalogue.ask('{ solutions(first: 1000) { nodes { name dataset { id name } } } }')
  const { dataset } = solutions.nodes.find((solution) => solution.name === name)
  await page.goto(`${catalogue.url}/campaign/?id=${dataset.id}#token=${TOKEN}`)
  return dataset.name
}

async function withdraw(page: Page, catalogue, name: string) {
  await openDatasetOf(page, catalogue, name)
  await inDialog(page, `Withdraw ${name}`, {}, 'Withdraw')
}

const fresh = (catalogue, name: string, edit = (text: string) => text) =>
  catalogue.write(name, edit(catalogue.anew(name)))

/** From the velocities of the project's files, which never had a mistake, in mm/yr. */
const error = async (catalogue) => departure(catalogue, await catalogue.adjust(), catalogue.velocities)
const NONE = 1e-6

test('weekly files after campaigns and under a name are one permanent series, and no file hides among them', async ({
  page,
  catalogue,
}) => {
  test.slow()
  const at = (name: string) => join(catalogue.folder, 'sim', name)
  await check(page, catalogue, [...catalogue.epochs, at('reference.ssc'), at('events.csv')])
  await confirm(page)

  const stray = fresh(catalogue, 'stray.snx')
  await check(page, catalogue, [...catalogue.weeks, stray])
  await expect(report(page)).toContainText('Permanent solution in "Permanent network"')
  await expect(report(page).getByText(/^15\d files, from/)).toBeVisible()
  await expectAccessible(page)
  await fill(page, { 'Campaign or series name': 'EPN' })
  await press(page, 'Take out stray.snx')
  await expect(report(page)).toContainText(/Permanent solution in "EPN".*taken out of this import/, { timeout: 90_000 })
  await confirm(page)
  expect(await catalogue.ask('{ permanentSeries { name solutionCount } campaigns { solutionCount } }')).toEqual({
    permanentSeries: [{ name: 'EPN', solutionCount: catalogue.weeks.length }],
    campaigns: [{ solutionCount: 1 }, { solutionCount: 1 }],
  })
})

test('a campaign day imported as permanent is imported again as what it is', async ({ page, catalogue }) => {
  const path = fresh(catalogue, 'day.snx')
  await check(page, catalogue, path, { 'Kind of solutions': 'PERMANENT' })
  await expect(report(page)).toContainText('It makes 3 epoch sites permanent: E000, E001, E002')
  await confirm(page)
  await catalogue.adjust()

  await check(page, catalogue, path, { 'Kind of solutions': 'CAMPAIGN' })
  await expect(report(page)).toContainText(/Updated.*in the campaign .* instead of the permanent series "EPN"/)
  await confirm(page)
  await expect(page.getByText(/out of date.*1 solution with other options/)).toBeVisible()
  expect(await error(catalogue)).toBeLessThan(NONE)
})

test('a wrong transformation, frame and campaign are changed on the page of the campaign', async ({
  page,
  catalogue,
}) => {
  await withdraw(page, catalogue, 'day.snx')
  const wrong = { Transformation: 'none', 'Frame of the files': 'ITRF2041', 'Campaign or series name': 'Tatar' }
  await check(page, catalogue, fresh(catalogue, 'fixed.snx'), { ...wrong, 'New site codes': 'E0001=E001' })
  await expect(report(page)).toContainText(/Transformation: none, as stated.*"ITRF2041" is unknown/)
  await expect(page.getByText('The rename E0001=E001 matches no site')).toBeVisible()
  await confirm(page)

  await openDatasetOf(page, catalogue, 'fixed.snx')
  await inDialog(page, 'Change fixed.snx', { Frame: 'none' }, 'Save')
  expect(await error(catalogue)).toBeGreaterThan(0.1)
  await inDialog(page, 'Change all solutions of Tatar', { Transformation: 'TRS' }, 'Save')
  await inDialog(page, 'Rename Tatar', { Name: 'Tatra' }, 'Rename')
  const other = await openDatasetOf(page, catalogue, 'e0.snx')
  await inDialog(page, `Merge ${other} into another`, { 'Merge into': 'Tatra' }, 'Merge')
  await expect(page.getByRole('heading', { level: 1 })).toContainText('Tatra')
  await page.goto(`${catalogue.url}/campaigns/`)
  await press(page, `Undo: Merged "${other}" into "Tatra"`)
  await expect(page.getByRole('link', { name: other })).toBeVisible()
  expect(await error(catalogue)).toBeLessThan(NONE)
})

test('a new code on a known mark is merged into it', async ({ page, catalogue }) => {
  await withdraw(page, catalogue, 'fixed.snx')
  await check(
    page,
    catalogue,
    fresh(catalogue, 'code.snx', (text) => text.replaceAll('E001', 'NEW1')),
  )
  await expect(report(page)).toContainText(/The new site NEW1 is 0\.\d\d m from E001/)
  await confirm(page)
  await page.goto(`${catalogue.url}/site/?code=NEW1`)
  await inDialog(page, 'Rename NEW1', { 'New code': 'new2' }, 'Rename')
  await inDialog(page, 'Merge NEW2 into another site', { 'The code that stays': 'E001' }, 'Merge')
  await expect(page).toHaveURL(/code=E001/)
  expect(await error(catalogue)).toBeLessThan(NONE)
})

test('a withdrawn file with two codes swapped does not block the right one', async ({ page, catalogue }) => {
  for (const name of ['e0.snx', 'e1.snx', 'code.snx']) await withdraw(page, catalogue, name)
  await check(
    page,
    catalogue,
    fresh(catalogue, 'swapped.snx', (text) => swapped(text, 'E000', 'E001')),
  )
  await confirm(page)
  const right = fresh(catalogue, 'right.snx')
  await check(page, catalogue, right)
  await expect(report(page)).toContainText(/Refused.*E000 is \d+\.\d m from its place/)

  await withdraw(page, catalogue, 'swapped.snx')
  await check(page, catalogue, right)
  await confirm(page)
  for (const name of ['e0.snx', 'e1.snx']) {
    await press(page, `Restore ${name}`)
    await expect(page.getByRole('button', { name: `Restore ${name}` })).toHaveCount(0)
  }
  expect(await error(catalogue)).toBeLessThan(NONE)
})

test('a wrong events file, and a reference that replaced the datum, are withdrawn', async ({ page, catalogue }) => {
  const events = readFileSync(join(catalogue.folder, 'sim/events.csv'), 'utf8')
  const reference = catalogue
    .anew('other', 'sim/reference.ssc')
    .replace(/(VELX .* [ -]\d\.\d)(\d)/, (_, start, digit) => start + ((+digit + 5) % 10))
  await check(page, catalogue, [
    catalogue.write('wrong.csv', events.replaceAll(/P\d{3}/g, 'E000')),
    catalogue.write('other.ssc', reference),
  ])
  await expect(report(page)).toContainText('It replaces reference.ssc as the datum of the default settings')
  await confirm(page)
  expect(await error(catalogue)).toBeGreaterThan(0.01)
  for (const name of ['wrong.csv', 'other.ssc']) await inDialog(page, `Withdraw ${name}`, {}, 'Withdraw')
  await expectAccessible(page)
  expect(await error(catalogue)).toBeLessThan(NONE)
})

test("a site's equipment is added, edited and deleted, and the deletion undone", async ({ page, catalogue }) => {
  await page.goto(`${catalogue.url}/site/?code=P001#token=${TOKEN}`)
  const antenna = { Model: 'AOAD/M_T', 'Installed (UTC)': '2016-01-01', 'Antenna offset up, in mm': '83.5' }
  await inDialog(page, 'Add equipment at P001', antenna, 'Save')
  await inDialog(page, 'Edit the antenna of 2016-01-01', { 'Installed (UTC)': '2016-02-01' }, 'Save')
  await expect(page.getByRole('row', { name: /AOAD/ })).toContainText(/2016-02-01.*83\.5 mm/)
  await inDialog(page, 'Delete the antenna of 2016-02-01', {}, 'Delete')
  await page.goto(`${catalogue.url}/campaigns/`)
  await press(page, 'Undo: Deleted the antenna AOAD/M_T at P001 from 2016-02-01')
  await expect
    .poll(async () => (await catalogue.ask('{ site(code: "P001") { equipment { model } } }')).site.equipment)
    .toEqual([{ model: 'AOAD/M_T' }])
})
