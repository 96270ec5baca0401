import { expect } from '@playwright/test'
import { expectAccessible, shown, test } from '../testing/browser.js'

test('sites that are picked give a pole, and the map moves with it', async ({ page, demo }) => {
  await page.goto(`${demo.url}/?tool=pole`)
  await page.getByLabel('Sites of the block').fill('bor1 wroc, joze')
  await page.keyboard.press('Enter')
  const { eulerPole } = (
    await demo.ask('{ velocityField(poleSites: ["BOR1", "WROC", "JOZE"]) { eulerPole { latitude longitude } } }')
  ).velocityField
  await expect(page.getByText(`${shown(eulerPole.latitude)}°, ${shown(eulerPole.longitude)}°`)).toBeVisible()
  await expectAccessible(page)
})

test('strain rates are listed, and two clicks draw a profile', async ({ page, demo }) => {
  await page.goto(`${demo.url}/?tool=strain`)
  await expect(page.getByText(/\d\d triangles in view/)).toBeVisible()
  await expectAccessible(page)

  await page.getByRole('button', { name: 'Profile' }).click()
  await page.mouse.click(400, 650)
  await expect(page).toHaveURL(/a=/)
  await page.mouse.click(640, 300)
  await expect(page).toHaveURL(/b=/)
  await page.getByLabel('Half width (km)').fill('200')
  await page.getByRole('button', { name: 'Draw' }).click()
  await expect(page.getByRole('region', { name: 'Sites of the profile' }).getByRole('row').nth(1)).toBeVisible()
  await expectAccessible(page)
})
