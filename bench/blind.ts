/**
 * Scores the recommended settings on simulated data whose events nobody has declared:
 *
 *     npx tsx bench/blind.ts FOLDER [EVENTS_FILE]
 *
 * The folder has project.json and truth.json, from `epochframe simulate --realistic` or in the form of the blind case.
 * The events file is declared on top of the project's own.
 */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  adjust,
  DAY_MS,
  loadProject,
  minus,
  readBytes,
  readEvents,
  type Result,
  type Vector3,
} from '../solver/internal.js'

const MJD_OF_1970 = 40_587
/** A step is found if one is taken in within this time of it, or in the gap that holds it. */
const NEAR_MS = 30 * DAY_MS
const Z_95 = 1.96

interface TrueSite {
  velocityEnu: Vector3
  steps: number[]
  stretches: { start: number; end: number }[]
  /** The velocities of other methods, by their names. */
  peers: Record<string, Vector3>
}

interface SimulatedSite {
  code: string
  velocityEnu: Vector3
  events: { epoch: string; kind: string }[]
  stretches?: { start: string; end: string }[]
}

interface BlindSite {
  velocityEnu: Vector3
  jumps: { day: number }[]
  badStretches: [number, number][]
  midas: Vector3
  floor: Vector3
  hector: Vector3 | null
}

function readTruth(path: string): Map<string, TrueSite> {
  const truth = JSON.parse(readFileSync(path, 'utf8')) as { sites?: SimulatedSite[] }
  if (truth.sites) return new Map(truth.sites.map((site) => [site.code, fromSimulation(site)]))
  // Only the stations that every method has finished can be compared.
  const finished = Object.entries(truth as unknown as Record<string, BlindSite>).filter(([, { hector }]) => hector)
  return new Map(finished.map(([code, site]) => [code, fromBlindCase(site)]))
}

const fromSimulation = ({ velocityEnu, events, stretches = [] }: SimulatedSite): TrueSite => ({
  velocityEnu,
  steps: events.flatMap(({ kind, epoch }) => (kind === 'step' ? Date.parse(epoch) : [])),
  stretches: stretches.map(({ start, end }) => ({ start: Date.parse(start), end: Date.parse(end) })),
  peers: {},
})

const epochOf = (mjd: number): number => (mjd - MJD_OF_1970) * DAY_MS

const fromBlindCase = ({ velocityEnu, jumps, badStretches, midas, floor, hector }: BlindSite): TrueSite => ({
  velocityEnu,
  steps: jumps.map(({ day }) => epochOf(day)),
  stretches: badStretches.map(([start, end]) => ({ start: epochOf(start), end: epochOf(end) })),
  peers: { MIDAS: midas, Hector: hector!, 'The floor': floor },
})

const rms = (values: number[]): number =>
  Math.sqrt(values.reduce((total, value) => total + value ** 2, 0) / values.length)

function errorsInWords(errors: Vector3[]): string {
  const across = rms(errors.flatMap(([east, north]) => [east, north]))
  const up = rms(errors.map((error) => error[2]))
  return `${(1000 * across).toFixed(3)} mm/yr across, ${(1000 * up).toFixed(3)} up`
}

function scoreVelocities({ sites }: Result, truth: Map<string, TrueSite>): void {
  const scored = sites.filter(({ code, kind, velocityEnu }) => truth.has(code) && kind === 'permanent' && velocityEnu)
  const errors = scored.map(({ code, velocityEnu }) => minus(velocityEnu!, truth.get(code)!.velocityEnu))
  const ratios = errors.flatMap((error, s) => error.map((value, a) => value / scored[s]!.velocityEnuSigma![a]!))
  const within = ratios.filter((ratio) => Math.abs(ratio) < Z_95).length / ratios.length
  console.log(`${scored.length} stations (simulated): ${errorsInWords(errors)}`)
  console.log(`Error/σ ${rms(ratios).toFixed(2)}, and ${(100 * within).toFixed(0)} % within the 95 % interval`)
  const known = [...truth.values()]
  for (const name of Object.keys(known[0]!.peers))
    console.log(`${name}: ${errorsInWords(known.map(({ peers, velocityEnu }) => minus(peers[name]!, velocityEnu)))}`)
}

function scoreEvents({ automaticEvents = [] }: Result, truth: Map<string, TrueSite>): void {
  const counts = { steps: 0, foundSteps: 0, falseSteps: 0, stretches: 0, foundStretches: 0, falseStretches: 0 }
  for (const [code, { steps, stretches }] of truth) {
    const own = automaticEvents.filter(({ site }) => site === code)
    const stepTimes = own
      .filter(({ kind }) => kind === 'step')
      .map(({ epoch, evidence }) => ({
        start: Date.parse(evidence.lastEpochBefore) - NEAR_MS,
        end: Date.parse(epoch) + NEAR_MS,
      }))
    const exclusions = own.flatMap(({ epoch, end }) => (end ? { start: Date.parse(epoch), end: Date.parse(end) } : []))
    const trueSteps = steps.map((epoch) => ({ start: epoch, end: epoch }))
    counts.steps += steps.length
    counts.foundSteps += countMeeting(trueSteps, stepTimes)
    counts.falseSteps += stepTimes.length - countMeeting(stepTimes, trueSteps)
    counts.stretches += stretches.length
    counts.foundStretches += countMeeting(stretches, exclusions)
    counts.falseStretches += exclusions.length - countMeeting(exclusions, stretches)
  }
  console.log(`Steps: ${counts.foundSteps} of ${counts.steps} found, and ${counts.falseSteps} false ones`)
  console.log(
    `Stretches: ${counts.foundStretches} of ${counts.stretches} found, and ${counts.falseStretches} false ones`,
  )
}

const countMeeting = (times: TrueSite['stretches'], others: TrueSite['stretches']): number =>
  times.filter(({ start, end }) => others.some((other) => other.start <= end && other.end >= start)).length

const [folder, eventsFile] = process.argv.slice(2)
if (!folder) throw new Error('Name a folder with project.json and truth.json')
const problem = loadProject(join(folder, 'project.json'))
const declared = eventsFile ? readEvents(eventsFile, readBytes(eventsFile)).events : []
const { result } = await adjust({
  ...problem,
  events: [...(problem.events ?? []), ...declared],
  settings: { ...problem.settings, noise: 'power-law', autoEvents: true },
})
const { user, system } = process.cpuUsage()
const truth = readTruth(join(folder, 'truth.json'))
scoreVelocities(result, truth)
scoreEvents(result, truth)
console.log(`Processor time: ${((user + system) / 1e6).toFixed(1)} s`)
