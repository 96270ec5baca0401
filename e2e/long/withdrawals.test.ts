/** Files other than solutions are withdrawn and restored, and saved settings follow a site's new code. */
import { expect, test } from 'vitest'
import { SAMPLES } from '../../solver/testing/samples.js'
import { served } from '../testing/served.js'

const server = served({
  'TEST.txyz2': SAMPLES.txyz2,
  'test.log': SAMPLES['site-log'],
  'ref.CRD': SAMPLES['bernese-crd'],
  'ref.VEL': SAMPLES['bernese-vel'],
  'ITRF2014-psd.snx': SAMPLES['post-seismic'],
})
const mutate = (what: string) => server.ask(`mutation { ${what} }`)

async function change(mutation: 'withdrawFiles' | 'restoreFiles', name: string) {
  const { importedFiles } = await server.ask('{ importedFiles { nodes { name sha256 } } }')
  await mutate(`${mutation}(sha256s: ["${importedFiles.nodes.find((file) => file.name === name).sha256}"]) { name }`)
}

test('a site log takes its equipment and events along, and brings them back', async () => {
  server.import('TEST.txyz2', 'test.log')
  const history = async () =>
    (await server.ask('{ site(code: "TEST") { equipment { model installedAt } events { kind epoch state } } }')).site
  const before = await history()
  expect(before.equipment).toHaveLength(5)
  expect(before.events).toContainEqual(expect.objectContaining({ kind: 'STEP', state: 'ACCEPTED' }))
  await change('withdrawFiles', 'test.log')
  expect(await history()).toEqual({ equipment: [], events: [] })
  await change('restoreFiles', 'test.log')
  expect(await history()).toEqual(before)
})

test('the reference of an adjustment changes while its VEL file or its post-seismic model is withdrawn', async () => {
  server.import('ref.CRD', 'ref.VEL', 'ITRF2014-psd.snx')
  await mutate('saveSettings(settings: { datum: { method: NONE, reference: 1 } }) { name }')
  await server.adjust()
  const changedKeys = async () =>
    (await server.ask('{ currentAdjustment { changesSince { settingKeys } } }')).currentAdjustment.changesSince
  for (const name of ['ref.VEL', 'ITRF2014-psd.snx']) {
    await change('withdrawFiles', name)
    expect(await changedKeys()).toEqual([{ settingKeys: ['datum.reference'] }])
    await change('restoreFiles', name)
    expect(await changedKeys()).toEqual([])
  }
})

test('saved settings follow a new code wherever they name the site, and the way back too', async () => {
  await mutate(`saveSettings(settings: {
    sites: ["TEST"], frame: "TEST", deformation: { poleSites: ["TEST"] }, datum: { method: NONE }
    overrides: [{ site: "TEST", epoch: "2004-07-01", verdict: KEEP }] }) { name }`)
  const settings = async () =>
    (await server.ask('{ savedSettings { settings { sites frame deformation { poleSites } overrides { site } } } }'))
      .savedSettings[0].settings
  const naming = (site: string) => ({
    sites: [site],
    frame: 'TEST',
    deformation: { poleSites: [site] },
    overrides: [{ site }],
  })
  await mutate('renameSite(code: "TEST", newCode: "NEW1") { code }')
  expect(await settings()).toEqual(naming('NEW1'))
  const { corrections } = await server.ask('{ corrections { nodes { id } } }')
  await mutate(`undoCorrection(id: ${corrections.nodes[0].id}) { id }`)
  expect(await settings()).toEqual(naming('TEST'))
})
