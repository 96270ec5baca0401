import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { writeSimulation } from '../solver/index.js'
import { smallNetwork } from '../solver/testing/problems.js'
import { served } from './testing/served.js'

describe('saved settings', () => {
  const server = served({})
  let reference
  let shared

  beforeAll(async () => {
    await writeSimulation(smallNetwork(), join(server.folder, 'sim'))
    // Without the project file, so that no settings are saved yet.
    server.import('sim/permanent', '--kind', 'permanent', '--helmert', 'TRS')
    server.import('sim/reference.ssc')
    const [frame] = (await server.ask('{ referenceFrames { id sharedSites { code } } }')).referenceFrames
    reference = frame.id
    shared = frame.sharedSites.map(({ code }) => code)
  })

  const SAVE = 'mutation ($settings: SettingsInput) { saveSettings(name: "trial", settings: $settings) { name } }'
  const names = async () =>
    (await server.ask('{ savedSettings { name isDefault } }')).savedSettings.map(
      ({ name, isDefault }) => name + (isDefault ? '*' : ''),
    )

  test('a new default keeps the old one, although that was never saved', async () => {
    await server.ask(
      `mutation { saveSettings(name: "white", makeDefault: true, settings: { noise: WHITE, datum: { reference: ${reference} } }) { name } }`,
    )
    expect(
      (await server.ask('{ savedSettings { name settings { noise datum { reference { id } } } } }')).savedSettings,
    ).toEqual([
      { name: 'white', settings: { noise: 'WHITE', datum: { reference: { id: reference } } } },
      { name: 'default', settings: { noise: 'COLOURED', datum: { reference: { id: reference } } } },
    ])
  })

  test('a name that is taken is refused on request, and always in renaming', async () => {
    expect(await server.refusal('mutation { saveSettings(name: " default ", replace: false) { name } }')).toMatch(
      /already/,
    )
    expect(await server.refusal('mutation { renameSettings(name: "white", newName: "default") { name } }')).toMatch(
      /already/,
    )
    await server.ask('mutation { renameSettings(name: "white", newName: "formal") { name } }')
    expect(await names()).toEqual(['formal*', 'default'])
  })

  test('what cannot run is refused, with every fault, and nothing is saved', async () => {
    const place = { latitude: 49, longitude: 20 }
    const cases = [
      [{ datum: { sites: shared.slice(0, 1) } }, /too few datum sites.*needs 3/],
      [{ datum: { sites: [shared[0], shared[0], shared[1]] } }, /too few datum sites/],
      [{ datum: { sites: shared.slice(0, 3) }, excludeSites: [shared[0]] }, /too few datum sites/],
      [{ datum: { method: 'REFERENCE_VELOCITIES', sites: shared.slice(0, 2) } }, /too few datum sites/],
      [{ datum: { sites: [...shared, 'NOPE'] } }, /reference does not have NOPE/],
      [{ datum: { parameters: 'T' } }, /fixes only T/],
      [{ datum: { method: 'NONE' } }, /Nothing defines the frame/],
      [{ sites: ['NOPE'] }, /No site is left/],
      [{ frame: 'ITRF2041' }, /ITRF2041, to which no transformation is known/],
      [{ seasonal: { periodsDays: Array.from({ length: 900 }, (_, i) => i + 2) } }, /900 periods/],
      [{ deformation: { profiles: [{ from: place, to: place }] } }, /ends of the profile are one place/],
      [{ frame: 'IGS99', datum: { sites: shared.slice(0, 1) } }, /IGS99[^]*too few/],
    ]
    for (const [settings, message] of cases as any[]) {
      expect(
        await server.refusal(SAVE, { settings: { ...settings, datum: { reference, ...settings.datum } } }),
      ).toMatch(message)
    }
    expect(await names()).toEqual(['formal*', 'default'])
  })

  test('what is accepted runs, takes a label, follows a renaming, and is compared by its values', async () => {
    const sites = shared.slice(0, 3)
    await server.ask(SAVE, { settings: { frame: 'Our own', noise: 'WHITE', datum: { reference, sites } } })
    const from = await server.adjust()
    const to = await server.adjust('settingsName: "trial"')
    await server.ask('mutation { renameSettings(name: "trial", newName: "three") { name } }')
    const LABEL = `mutation ($label: String) { labelAdjustment(id: ${to}, label: $label) { label settingsName } }`
    expect((await server.ask(LABEL, { label: ' Paper ' })).labelAdjustment).toEqual({
      label: 'Paper',
      settingsName: 'three',
    })
    expect((await server.ask(LABEL, { label: '' })).labelAdjustment.label).toBeNull()

    const { compareAdjustments } = await server.ask(
      `{ compareAdjustments(from: ${from}, to: ${to}) { settings { key from to } changes { settingKeys } } }`,
    )
    expect(compareAdjustments.settings.toSorted((a, b) => a.key.localeCompare(b.key))).toEqual([
      { key: 'datum.sites', from: 'null', to: JSON.stringify(sites) },
      { key: 'frame', from: '"ITRF2020"', to: '"Our own"' },
    ])
    expect(compareAdjustments.changes[0].settingKeys.toSorted()).toEqual(['datum.sites', 'frame'])
  })
})
