/** A small simulated network whose campaigns have what users must find and put right. */
import { join } from 'node:path'
import { LocalFrame } from '../../solver/geodesy/local-frame.js'
import { plus } from '../../solver/geodesy/vector.js'
import { simulateNetwork, writeSimulation } from '../../solver/index.js'
import { Random } from '../../solver/simulate/random.js'
import { epochframe } from './command.js'

export const HEIGHT_ERROR_MM = 80

/**
 * Four campaigns of three days. The second is far noisier than it states. In the last, the antenna height of E002 is
 * wrong, and the new mark MARK, 20 m from E001, is occupied for the only time.
 */
export function flawedCampaigns() {
  const network = simulateNetwork({
    permanentSites: 7,
    epochSites: 4,
    years: 5,
    intervalDays: 56,
    campaigns: 4,
    campaignDays: 3,
    jumps: 0,
  })
  const { sites } = network
  const days = network.sessions.filter(({ kind }) => kind === 'campaign')
  const indexOf = (code: string) => sites.findIndex((site) => site.code === code)
  const offset = (site: number, enu) => new LocalFrame(sites[site].position).toXyz(enu)

  const random = new Random(1, 'noisy campaign')
  for (const day of days.slice(3, 6))
    day.blunders = day.sites.map((site) => ({ site, offset: offset(site, random.normalVector([0.003, 0.003, 0.01])) }))

  const neighbour = sites[indexOf('E001')]
  sites.push({ ...neighbour, code: 'MARK', position: plus(neighbour.position, offset(indexOf('E001'), [20, 0, 0])) })
  for (const day of days.slice(9)) {
    day.sites = [...day.sites, indexOf('MARK')]
    day.blunders = [{ site: indexOf('E002'), offset: offset(indexOf('E002'), [0, 0, HEIGHT_ERROR_MM / 1000]) }]
  }
  return network
}

/** Into the catalogue `data` of that folder. */
export async function importFlawedCampaigns(folder: string): Promise<void> {
  await writeSimulation(flawedCampaigns(), join(folder, 'sim'))
  const { status, stderr } = epochframe(folder, 'import', 'sim/project.json', '--data', 'data')
  if (status !== 0) throw new Error(stderr)
}
