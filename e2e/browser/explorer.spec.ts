import { expect, type Page } from '@playwright/test'
import { test } from '../testing/browser.js'

async function expectAnswer(page: Page, text: string) {
  await page.getByRole('button', { name: /Execute query/ }).click()
  await expect(page.getByLabel('Result Window')).toContainText(text)
}

test('an example opens at the first click, and is still there after a reload', async ({ page, demo }) => {
  await page.goto(`${demo.url}/graphql`)
  await expect(page.getByLabel('Operation Editor')).toContainText('velocityField')
  await page.getByRole('tab', { name: 'Campaigns' }).click()
  await expect(page.getByLabel('Operation Editor')).toContainText('sigmaRatio')
  await expect(page).toHaveURL(/query=query\+Campaigns/)
  await page.reload()
  await expect(page.getByLabel('Operation Editor')).toContainText('sigmaRatio')
  await expect(page.getByRole('tab', { name: 'Campaigns' })).toHaveCount(1)
  await page.getByRole('tab', { name: 'SiteParameters' }).click()
  await expectAnswer(page, 'BACA')

  const headers = { accept: 'text/html, */*', 'apollo-require-preflight': 'true' }
  const reply = await fetch(`${demo.url}/graphql?query={__typename}`, { headers })
  expect(await reply.json()).toEqual({ data: { __typename: 'Query' } })
})

test("a site's query can be copied, and opens in the explorer with its variables", async ({ page, context, demo }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write'])
  await page.goto(`${demo.url}/site/?code=LAMA`)
  await page.getByText('The query and its variables').click()
  await page.getByRole('button', { name: 'Copy the query' }).click()
  await expect(page.getByText('Copied.')).toBeVisible()
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    await page.locator('pre').first().textContent(),
  )

  await page.getByRole('link', { name: 'Open the explorer' }).click()
  await expectAnswer(page, 'Lamkówko')
  await page.reload()
  await expectAnswer(page, 'Lamkówko')
  await expect(page.getByRole('tab', { name: 'VelocityField' })).toBeVisible()
})
