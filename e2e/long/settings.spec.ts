import { expect, type Page } from '@playwright/test'
import { join } from 'node:path'
import { writeSimulation } from '../../solver/index.js'
import { smallNetwork } from '../../solver/testing/problems.js'
import { expectAccessible, test } from '../testing/browser.js'
import { epochframe } from '../testing/command.js'
import { rowsOf, urlOf } from '../testing/database.js'
import { TOKEN } from '../testing/server.js'

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true })
const inDialog = (page: Page, name: string) => page.getByRole('dialog').getByRole('button', { name, exact: true })

async function openSettings(page: Page, server) {
  await writeSimulation(smallNetwork(), join(server.folder, 'sim'))
  epochframe(server.folder, 'import', 'sim/project.json', '--data', 'data')
  await server.adjust()
  await page.goto(`${server.url}/settings/#token=${TOKEN}`)
}

test('sets are saved under names, renamed, deleted and brought back, and none is lost unasked', async ({
  page,
  empty,
}) => {
  await openSettings(page, empty)
  const sets = page.getByLabel('Saved settings').locator('option')
  const stored = async () =>
    (await empty.ask('{ savedSettings { name settings { frame } } }')).savedSettings.map(
      ({ name, settings }) => `${name} ${settings.frame}`,
    )
  const [original] = await stored()

  await page.getByLabel('Frame', { exact: true }).fill('ITRF2041')
  await button(page, 'Save').click()
  await expect(page.locator('.save-bar')).toContainText('"Frame" is ITRF2041, to which no transformation is known')
  await page.getByLabel('Frame', { exact: true }).fill('ITRF2014')
  await button(page, 'Save as…').click()
  await page.getByLabel('Name', { exact: true }).fill('default')
  await expect(inDialog(page, 'Save')).toBeDisabled()
  await expect(inDialog(page, 'Replace them')).toBeVisible()
  await expectAccessible(page)
  await page.getByLabel('Name', { exact: true }).fill('<b>old</b>')
  await inDialog(page, 'Save').click()
  await expect(sets).toHaveText(['default (the default)', '<b>old</b>'])
  expect(await stored()).toEqual([original, '<b>old</b> ITRF2014'])

  await button(page, 'Rename…').click()
  await page.getByLabel('Name', { exact: true }).fill('2014')
  await inDialog(page, 'Rename').click()
  await expect(page.getByRole('dialog')).toHaveCount(0)
  await button(page, 'Delete').click()
  await expect(sets).toHaveText(['default (the default)'])
  await expect(button(page, 'Delete')).toBeDisabled()
  await button(page, 'Undo').click()
  await button(page, 'Make default').click()
  await expect(sets).toHaveText(['2014 (the default)', 'default'])
  expect(await stored()).toEqual(['2014 ITRF2014', original])
})

test('datum sites are chosen on the map, unsaved edits are asked about, and a pin offers the comparison', async ({
  page,
  empty,
}) => {
  await openSettings(page, empty)
  const [{ sharedSites }] = (await empty.ask('{ referenceFrames { sharedSites { code latitude longitude } } }'))
    .referenceFrames
  const choices = page.getByRole('group', { name: 'Sites to choose from' })
  await expect(choices.getByRole('checkbox')).toHaveCount(sharedSites.length)
  const datumSites = page.getByRole('textbox', { name: 'Datum sites' })
  await datumSites.fill('')

  // The pointer changes over a site, which tells where one is drawn.
  const map = page.getByRole('application')
  await expect(map.locator('canvas')).toBeVisible()
  await map.scrollIntoViewIfNeeded()
  const position = await map.evaluate(async (surface) => {
    await new Promise(requestAnimationFrame)
    const { left, top, width, height } = surface.getBoundingClientRect()
    for (let y = 20; y < height; y += 8) {
      for (let x = 260; x < width; x += 8) {
        surface.dispatchEvent(new MouseEvent('mousemove', { clientX: left + x, clientY: top + y, bubbles: true }))
        if (surface.style.cursor === 'pointer') return { x, y: y + 6 }
      }
    }
  })
  await button(page, 'Fit').click()
  await expect(page.locator('.save-bar')).not.toContainText('Saved')
  await map.click({ position })
  await expect(choices.getByRole('checkbox', { checked: true })).toHaveCount(1)
  const clicked = await datumSites.inputValue()
  await datumSites.press('Enter')
  await expect(page.locator('.save-bar')).toContainText(/too few datum sites.*Add sites .* to "Datum sites"/)
  const others = sharedSites
    .map(({ code }) => code)
    .filter((code) => code !== clicked)
    .slice(0, 2)
  for (const code of others) await choices.getByLabel(code).check()
  const chosen = [clicked, ...others].join(' ')
  await expect(datumSites).toHaveValue(chosen)
  await expectAccessible(page)

  await page.getByRole('link', { name: 'Adjustments' }).click()
  await button(page, 'Pin adjustment 1').click()
  await page.getByLabel('Label').fill('Published')
  await button(page, 'Save the label').click()
  await expect(page.getByRole('rowheader', { name: /Adjustment 1/ })).toContainText('Published')
  await button(page, 'Adjust now').click()
  await expect(page.getByRole('dialog')).toContainText('not saved them: Datum sites')
  await inDialog(page, 'Save and adjust with them').click()
  await expect(page.getByText('Adjustment 2 is done. Adjustment 1 is pinned, and stays the current one.')).toBeVisible()
  await expect(page.getByText('Settings changed: Datum sites')).toBeVisible()

  await button(page, 'Adjustment 2').click()
  await expect(page.locator('.card', { hasText: 'Settings of adjustment 2' })).toContainText(`Datum sites${chosen}`)
  await page.getByRole('link', { name: 'Compare 1 and 2' }).first().click()
  const differences = page.getByRole('region', { name: 'Settings that differ' }).locator('tbody tr')
  await expect(differences).toHaveText([new RegExp(`^Datum sites.+${chosen}$`)])
})

test('a stored profile of no length is refused on saving, and can be removed there', async ({ page, empty }) => {
  await writeSimulation(smallNetwork(), join(empty.folder, 'sim'))
  epochframe(empty.folder, 'import', 'sim/project.json', '--data', 'data')
  const from = { latitude: 49, longitude: 20 }
  const profiles = [
    { from, to: from },
    { from, to: { latitude: 50, longitude: 21 } },
  ]
  // Only an earlier version can have stored it.
  await rowsOf(
    await urlOf(join(empty.folder, 'data')),
    `UPDATE "SavedSettings" SET "values" = "values"::jsonb || '${JSON.stringify({ deformation: { profiles } })}'`,
  )
  await page.goto(`${empty.url}/settings/#token=${TOKEN}`)
  await button(page, 'Save').click()
  await expect(page.locator('.save-bar')).toContainText('(number 1 of "Profiles")')
  await page.getByRole('group', { name: 'Profiles' }).getByRole('button').first().click()
  await button(page, 'Save').click()
  await expect(page.locator('.save-bar')).toContainText('Saved.')
  const { savedSettings } = await empty.ask(
    '{ savedSettings { settings { deformation { profiles { to { latitude } } } } } }',
  )
  expect(savedSettings[0].settings.deformation.profiles).toEqual([{ to: { latitude: 50 } }])
})
