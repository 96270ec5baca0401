/** Fills the demo catalogue through the ordinary import and adjustment. Each step can be repeated after an interruption. */
import { existsSync, readdirSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { findFiles, InputError, RECOMMENDED_SETTINGS, writeSimulation, writeWhole } from '../../solver/internal.js'
import { adjustmentsWithIds, requestAdjustment, UNFINISHED } from '../catalogue/adjustments.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { createEquipment, equipmentOfSites } from '../catalogue/equipment.js'
import { createEvent, eventsOfSites } from '../catalogue/events.js'
import type { ImportOptions } from '../catalogue/import/types.js'
import { findSites, updateSite } from '../catalogue/sites.js'
import { importFiles } from '../import/import-files.js'
import { planFiles, type ImportPlan } from '../import/sources.js'
import type { OnProgress } from '../progress.js'
import { Threads } from '../threads/threads.js'
import { demoNetwork, type DemoCampaign } from './demo-network.js'
import { REGIONAL, STATIONS, TATRA } from './places.js'
import { PROPOSAL, STORY_EQUIPMENT } from './stories.js'

const MARK = 'SIMULATED.txt'
const FILLED = 'filled'
const FILES = 'simulated-files'

/** Makes sure that the folder is the demo's own, and not a user's catalogue. */
export async function claimDemoFolder(folder: string): Promise<void> {
  if (existsSync(join(folder, MARK))) return
  if (existsSync(folder) && readdirSync(folder).length > 0) {
    throw new InputError({
      file: folder,
      cause: 'The folder holds something other than the demo',
      remedy: 'Name a new folder, or use "epochframe serve"',
    })
  }
  await writeWhole(
    join(folder, MARK),
    'The epochframe demo. Its data are simulated. Delete this folder to start the demo afresh.\n',
  )
}

/** Needs a running worker. Returns the file of the campaign that it leaves out. */
export async function fillDemo(catalogue: Catalogue, report: OnProgress, signal: AbortSignal): Promise<string> {
  const { network, campaigns } = demoNetwork()
  const files = join(catalogue.folder, FILES)
  const lastCampaign = join(files, network.sessions.at(-1)!.name)
  if (existsSync(join(catalogue.folder, FILLED))) return lastCampaign

  await rm(files, { recursive: true, force: true })
  await writeSimulation(network, files, {
    recommended: true,
    onProgress: ({ done, total }) => report('Simulating the demo', done, total),
  })
  const threads = new Threads(2)
  const plan = planOf(files, campaigns.slice(0, -1), network.referenceEpoch)
  const imported = await importFiles(catalogue, threads, plan, { dryRun: false, onProgress: report, signal }).finally(
    () => threads.close(),
  )
  const refused = imported.files.find(({ outcome }) => outcome === 'REFUSED')
  if (refused) throw new InputError({ file: refused.name, cause: refused.message, remedy: 'Then start the demo again' })
  await describeSites(catalogue)

  let adjustment = await requestAdjustment(catalogue, {
    label: 'Simulated network up to the regional campaign of 2005',
  })
  report('Adjusting', 0, 1)
  while (UNFINISHED.includes(adjustment.status)) {
    await setTimeout(100, undefined, { signal })
    adjustment = (await adjustmentsWithIds(catalogue, [adjustment.id]))[0]!
  }
  if (adjustment.status !== 'SUCCEEDED')
    throw new Error(`The demo's adjustment did not succeed: ${adjustment.error ?? adjustment.status}`)
  await writeWhole(join(catalogue.folder, FILLED), '')
  return lastCampaign
}

function planOf(folder: string, campaigns: DemoCampaign[], referenceEpoch: number): ImportPlan {
  const sources = (pattern: string, options: ImportOptions) => planFiles(findFiles(pattern, folder), options).sources
  return {
    sources: [
      ...sources('permanent', { kind: 'PERMANENT', dataset: 'Weekly solutions', helmert: 'TRS' }),
      ...campaigns.flatMap(({ name, folder }) => sources(folder, { kind: 'CAMPAIGN', dataset: name, helmert: 'TRS' })),
      ...sources('events.csv', {}),
      ...sources('reference.ssc', { frame: 'ITRF2020' }),
    ],
    reports: [],
    project: {
      name: 'settings',
      reference: 'reference.ssc',
      settings: { ...RECOMMENDED_SETTINGS, referenceEpoch: new Date(referenceEpoch).toISOString(), frame: 'ITRF2020' },
    },
  }
}

async function describeSites(catalogue: Catalogue): Promise<void> {
  const present = new Set((await findSites(catalogue, {})).map(({ code }) => code))
  for (const [code, country, description] of [...STATIONS, ...REGIONAL, ...TATRA]) {
    if (present.has(code)) await updateSite(catalogue, code, { name: `${code}00${country}`, country, description })
  }
  for (const [code, history] of Object.entries(STORY_EQUIPMENT)) {
    const stored = (await equipmentOfSites(catalogue, [code])).length
    for (const entry of history.slice(stored)) await createEquipment(catalogue, code, entry, 'simulated')
  }
  const { site, ...proposal } = PROPOSAL
  const [known = []] = await eventsOfSites(catalogue, [site])
  if (known.length === 0) await createEvent(catalogue, site, proposal, 'simulated')
}
