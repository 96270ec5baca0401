/** The last of these change the demo. */
import { expect } from '@playwright/test'
import { expectAccessible, shown, test } from '../testing/browser.js'
import { TOKEN } from '../testing/server.js'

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

test("the demo's hidden jump is accepted, an outlier is kept, and both hold after re-adjusting", async ({
  page,
  demo,
}) => {
  await page.goto(`${demo.url}/review/#token=${TOKEN}`)
  await page.getByRole('button', { name: /^Plot OROS of 2001-04/ }).click()
  await expect(page.getByRole('heading', { name: /OROS around 2001-04/ })).toBeVisible()
  await expectAccessible(page)
  await page.getByRole('button', { name: /^Accept OROS of 2001-04/ }).click()
  await expect(page.getByText(/1 event added: OROS step 2001-04/)).toBeVisible()

  await page.goto(`${demo.url}/site/?code=MOPI`)
  const state = async () =>
    await demo.ask(
      '{ currentAdjustment { id } site(code: "MOPI") { overrides { epoch } estimate { outliers { epoch } } } }',
    )
  await page
    .getByRole('button', { name: /^Keep the point/ })
    .first()
    .click()
  await expect(page.getByRole('button', { name: /^Undo your word/ })).toBeVisible()
  const before = await state()
  expect(before.site.estimate.outliers).toContainEqual(before.site.overrides[0])

  await page.getByRole('button', { name: 'Re-adjust' }).click()
  await expect.poll(async () => (await state()).currentAdjustment.id).not.toBe(before.currentAdjustment.id)
  expect((await state()).site.estimate.outliers).not.toContainEqual(before.site.overrides[0])
  const [event] = (await demo.ask('{ site(code: "OROS") { estimate { events { amplitude { east } } } } }')).site
    .estimate.events
  expect(Math.abs(event.amplitude.east - 7)).toBeLessThan(1.5)
})
