import { expect } from '@playwright/test'
import { expectAccessible, test, withServer } from '../testing/browser.js'
import { TOKEN } from '../testing/server.js'
import { NGL_PATHS, simulatedNgl } from '../testing/simulated-ngl.js'
import { FAULTS, startStandIn } from '../testing/stand-in.js'

test('an empty catalogue downloads public data, and ends on the map', async ({ page }) => {
  const { url, faults, requests, sent, stop } = await startStandIn(simulatedNgl(8, 1200).files)
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click()

  async function walkThrough(server) {
    const start = 'mutation { startFetch(archive: NGL) { id } }'
    expect((await server.post(start, {}, {})).status).toBe(401)
    expect(await server.refusal('mutation { startFetch(archive: NGL, sites: ["../x"]) { id } }')).toMatch(
      /not a station/,
    )
    await page.goto(`${server.url}/campaigns/#token=${TOKEN}`)
    await press('EPN weekly solutions')
    await page.getByLabel('Stations').selectOption('BOX')
    await page.getByRole('link', { name: 'Map' }).click()
    await expect(page.getByRole('link', { name: 'Import files' })).toBeVisible()
    await expectAccessible(page)
    expect(requests).toEqual([])

    await page.getByLabel('At most').fill('20')
    faults.set(NGL_PATHS.stations, FAULTS.page())
    await press('Download')
    await expect(page.getByText(/The download failed.*HTML page.*--archive-address/s)).toBeVisible()
    await expect(page.getByLabel('At most')).toHaveValue('20')
    faults.clear()
    await press('How much is it?')
    await expect(page.getByText(/8 stations .* To download: 10 files, about/)).toBeVisible()

    faults.set(NGL_PATHS.txyz2('S003'), FAULTS.silent())
    await press('Download')
    await expect(page.getByText('Downloading, 9 of 10')).toBeVisible()
    expect(await server.refusal(start)).toMatch(/under way/)
    expect((await server.post('{ fetchJob { id } }', {}, {})).data).toEqual({ fetchJob: null })
    await press('Cancel the download')
    await expect(page.getByText('The download was cancelled')).toBeVisible()

    faults.clear()
    sent.length = 0
    await press('Try again')
    await expect(page.getByText('Adjustment 1 is done')).toBeVisible({ timeout: 90_000 })
    await expect(page.getByRole('rowheader', { name: /S00\d/ })).toHaveCount(8)
    expect(sent).toEqual([NGL_PATHS.txyz2('S003')])
  }
  await withServer('serve', {}, walkThrough, ['--archive-base-url', url, '--archive-timeout', '100']).finally(stop)
})
