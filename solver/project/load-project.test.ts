import { join } from 'node:path'
import { expect, test } from 'vitest'
import { folderWith } from '../testing/folders.js'
import { refusal } from '../testing/problems.js'
import { loadProject } from './load-project.js'

const FILES = { 'daily/a.snx': '', 'daily/b (2).snx': '', 'events.csv': 'site,epoch,kind\nGOPE,2004-07-01,step' }
const load = (text: string) => loadProject(join(folderWith({ ...FILES, project: text }), 'project'))
const INPUTS = 'inputs:\n  - kind: permanent\n    files: [daily/*.snx]\n'

test('JSON with comments and YAML give the same problem, with the defaults filled in', () => {
  const json = load(`{ // ours
    "referenceEpoch": "2004-07-01T00:00:00Z", /* t0 */ "sites": ["gope", "0012", "1E10"], "frame": "a // b",
    "inputs": [{ "kind": "permanent", "files": ["daily/*.snx", "./daily/b (2).snx"], "helmert": "srt" }],
    "events": ["events.csv"] }`)
  const yaml = load(
    `referenceEpoch: 2004-07-01\nframe: a // b\nsites: [GOPE00CZE, 0012, 1E10]\nevents: events.csv\n${INPUTS}    helmert: TRS`,
  )
  for (const { inputs, events, settings } of [json, yaml]) {
    expect(inputs).toMatchObject([{ kind: 'permanent', helmert: 'TRS' }, {}])
    expect(events).toMatchObject([{ site: 'GOPE' }])
    expect(settings).toEqual({
      referenceEpoch: '2004-07-01T00:00:00Z',
      frame: 'a // b',
      credit: [],
      sites: ['GOPE', '0012', '1E10'],
      excludeSites: [],
      seasonal: { periodsDays: [365.25, 182.625], inCampaigns: true, correctEpochSites: false },
      overrides: [],
      centringErrorMm: { horizontal: 0, vertical: 0 },
      deformation: { profiles: [] },
      datum: {},
      screening: true,
      varianceComponents: true,
      noise: 'coloured',
      detectJumps: true,
      autoEvents: false,
      assumedNoise: { flickerMm: {}, randomWalkMm: {} },
      velocityTies: [],
      occupations: [],
    })
  }
})

test.each([
  [`${INPUTS}refernceEpoch: 2004-07-01`, /line 4: The key "refernceEpoch" is unknown. Did you mean "referenceEpoch"\?/],
  [`${INPUTS}    helmet: T`, /line 4: The key "inputs\[0\].helmet" is unknown. Did you mean "helmert"\?/],
  [`${INPUTS}seasonal:\n  periods: [365]`, /line 5: .*"periodsDays"/],
  [`${INPUTS}datum: { method: minimum-constraint }`, /line 4: .*Did you mean "minimum-constraints"/],
  [`${INPUTS}    helmert: TX`, /line 4: .*not made of T, R and S/],
  [`${INPUTS}seasonal: { periodsDays: [365, 365] }`, /a period twice/],
  [`${INPUTS}referenceEpoch: 07/01/2004`, /line 4: "referenceEpoch" is not a date/],
  [`${INPUTS}noise: colored`, /line 4: .*Did you mean "coloured"/],
  [`${INPUTS}seasonal: { inCampaigns: false, correctEpochSites: true }`, /Set "inCampaigns" to true/],
  [`${INPUTS}sites: GOPE`, /"sites" is "GOPE". Give a list/],
  [`${INPUTS}events: [missing.csv]`, /line 4: No file matches "missing.csv"/],
  [`${INPUTS}datum: { reference: itrf.ssc }`, /^itrf.ssc: There is no such file/],
  ['inputs:\n  - kind: campaign\n    files: [daily/*.snx, weekly/*.snx]', /line 3: No file matches "weekly\/\*.snx"/],
  ['inputs:\n  - kind: campaign\n    files: *.snx', /in quotes/],
  ['{\n"sites": ["A"],\n"sites": ["B"] }', /line 3: .*unique/],
  ['{\n"inputs": [\n', /line \d: .*Correct the JSON or YAML/],
  ['{}', /"inputs" is missing/],
  ['', /Give keys with values/],
])('a bad project is refused with its place: %#', async (text, expected) => {
  expect(await refusal(() => load(text))).toMatch(expected)
})
