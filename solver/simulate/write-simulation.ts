/** A simulated network as files: solutions, events, a discontinuity list, a reference, a project and the truth. */
import { existsSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { InputError } from '../support/errors.js'
import { writeWhole } from '../support/file-system.js'
import { writeEventsCsv } from '../formats/events-csv.js'
import { writeDiscontinuities, writeSinex, type SinexHeading } from '../formats/sinex/write.js'
import { isoOf, spanOf } from '../geodesy/time.js'
import { uncorrelated } from '../linalg/blocks.js'
import type { Reference, Solution } from '../domain/records.js'
import { RECOMMENDED_SETTINGS } from '../domain/settings.js'
import type { Session, SimulatedNetwork, TrueSite } from './network.js'
import { observer } from './observe.js'
import { StationTables } from './station-series.js'
import { truthOf } from './truth.js'

export interface WriteSimulationOptions {
  /** Compress the solutions. */
  gzip?: boolean
  /** Write the permanent solutions as one table for each station. Campaigns stay SINEX. */
  series?: boolean
  /** Give the project the recommended settings. Without this it has the defaults, or no checks where the data need none. */
  recommended?: boolean
  onProgress?: (progress: { done: number; total: number }) => void
}

/** The sigmas that the reference claims, in m and m/yr. Its values are the truth. */
const POSITION_SIGMA = 0.001
const VELOCITY_SIGMA = 0.0001

const FRAME = 'ITRF2020'

export async function writeSimulation(
  network: SimulatedNetwork,
  folder: string,
  { gzip = false, series = false, recommended = false, onProgress }: WriteSimulationOptions = {},
): Promise<void> {
  if (existsSync(folder) && statSync(folder).isDirectory() && readdirSync(folder).length > 0) {
    throw new InputError({
      file: folder,
      cause: 'The folder is not empty, and simulated files must not replace or mix with others',
      remedy: 'Name a new or an empty folder',
    })
  }
  const { sessions, sites, log = [] } = network
  const suffix = gzip ? '.gz' : ''
  const observe = observer(network)
  const write = (name: string, text: string) => writeWhole(join(folder, name + suffix), gzip ? gzipSync(text) : text)
  const stations = new StationTables()
  for (const [i, session] of sessions.entries()) {
    if (series && session.kind === 'permanent') stations.add(observe(session))
    else await write(session.name, solutionText(observe(session), session, sites))
    onProgress?.({ done: i + 1, total: sessions.length })
  }
  for (const { site, text } of stations.tables()) await write(`series/${site}.csv`, text)

  const { first: start, last: end } = spanOf(sessions.flatMap((session) => [session.start, session.end]))
  const heading = (description: string): SinexHeading => ({ agency: 'SIM', description, start, end })
  const steps = sites.map((site) => ({
    site: site.code,
    steps: declaredSteps(site).map(({ epoch }) => ({ epoch, cause: 'simulated' })),
  }))
  const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`
  const files = {
    'events.csv': writeEventsCsv(sites.flatMap(declaredEvents)),
    'soln.snx': writeDiscontinuities(heading('Simulated discontinuities'), steps),
    'reference.ssc': referenceText(network, heading(`Simulated reference in ${FRAME}`)),
    'truth.json': json(truthOf(network, suffix)),
    'project.json': json({ ...projectOf(network, suffix, series), ...checksOf(network, recommended) }),
  }
  for (const [name, text] of Object.entries(files)) await writeWhole(join(folder, name), text)
  if (log.length > 0) {
    const changes = log.map(({ site, epoch }) => ({ site, epoch, kind: 'step' as const, cause: 'antenna change' }))
    await writeWhole(join(folder, 'log.csv'), writeEventsCsv(changes))
  }
}

export const declaredEvents = ({ events }: TrueSite) =>
  events.filter(({ declared }) => declared).map(({ event }) => event)
const declaredSteps = (site: TrueSite) => declaredEvents(site).filter(({ kind }) => kind === 'step')

function solutionText({ points, covariance }: Solution, session: Session, sites: TrueSite[]): string {
  const { start, end } = session
  const segments = points.map((point, p) => {
    const segment = 1 + declaredSteps(sites[session.sites[p]!]!).filter(({ epoch }) => epoch <= point.epoch).length
    return { ...point, description: sites[session.sites[p]!]!.description ?? 'Simulated', segment, start, end }
  })
  return writeSinex({ agency: 'SIM', description: 'Simulated network solution', start, end }, segments, covariance)
}

/** The true positions and velocities of the datum sites. */
export function referenceOf({ sites, referenceEpoch: epoch }: SimulatedNetwork): Reference {
  const segments = sites
    .filter(({ datum }) => datum)
    .map(({ code, position, velocity }) => ({ site: code, start: null, epoch, position, velocity }))
  const velocityCovariance = uncorrelated(new Array<number>(3 * segments.length).fill(VELOCITY_SIGMA))
  return { name: 'reference.ssc', segments, velocityCovariance }
}

function referenceText(network: SimulatedNetwork, heading: SinexHeading): string {
  const { start, end } = heading
  const segments = referenceOf(network).segments.map((s) => ({
    ...s,
    velocity: s.velocity!,
    description: 'Simulated',
    segment: 1,
    start,
    end,
  }))
  const sigmas = segments.flatMap(() => [POSITION_SIGMA, VELOCITY_SIGMA].flatMap((sigma) => [sigma, sigma, sigma]))
  return writeSinex(heading, segments, uncorrelated(sigmas))
}

/** Whether the data are anything other than their covariances and the declared events say. */
const isFlawed = ({ sessions, sites, noise }: SimulatedNetwork): boolean =>
  noise.flicker.some(Boolean) ||
  noise.shared !== undefined ||
  (noise.earlyFactor ?? 1) !== 1 ||
  sessions.some(({ blunders }) => blunders.length > 0) ||
  sites.some((site) => site.noise ?? site.stretches ?? site.events.some(({ declared }) => !declared))

function inputsOf({ sessions }: SimulatedNetwork, suffix: string, series: boolean) {
  const folders = new Map(sessions.map(({ name, kind }) => [name.slice(0, name.lastIndexOf('/')), kind]))
  return [...folders].map(([folder, kind]) => {
    const files = series && kind === 'permanent' ? 'series/*.csv' : `${folder}/*.snx`
    return { kind, files: [files + suffix], helmert: 'TRS' }
  })
}

function projectOf(network: SimulatedNetwork, suffix: string, series: boolean) {
  const { referenceEpoch, sites } = network
  return {
    referenceEpoch: isoOf(referenceEpoch),
    frame: FRAME,
    inputs: inputsOf(network, suffix, series),
    events: ['events.csv'],
    seasonal: {
      periodsDays: [...new Set(sites.flatMap(({ seasonal }) => seasonal.map(({ periodDays }) => periodDays)))],
    },
    datum: { method: 'minimum-constraints', reference: 'reference.ssc', parameters: 'TRS' },
  }
}

function checksOf(network: SimulatedNetwork, recommended: boolean) {
  if (recommended) return RECOMMENDED_SETTINGS
  // Data that are just as their covariances say need the paper's adjustment and no more.
  const flawed = isFlawed(network)
  return { screening: flawed, varianceComponents: flawed, noise: flawed ? 'coloured' : 'white', detectJumps: flawed }
}
