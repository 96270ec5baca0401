/** The simulated networks on which whole runs are timed, and the check that two programs agree on them. */
import { join } from 'node:path'
import type { Vector3 } from '../solver/internal.js'
import { simulated } from './processes.js'

/** `runFactor` multiplies the number of runs: a short one varies most, and costs least to repeat. */
const NETWORKS = [
  { title: '30 sites, 1 year daily', sites: 30, options: '--years 1 --interval-days 1 --jumps 10', runFactor: 7 },
  { title: '100 sites, 2 years daily', sites: 100, options: '--years 2 --interval-days 1 --jumps 50', runFactor: 1 },
  { title: '300 sites, 2 years weekly', sites: 300, options: '--years 2 --interval-days 7 --jumps 100', runFactor: 1 },
]
const PERMANENT_ONLY = '--epoch-sites 0 --campaigns 0 --seasonal-mm 0'

export const benchmarkNetworks = (folder: string): { title: string; project: string; runFactor: number }[] =>
  NETWORKS.map(({ title, sites, options, runFactor }) => ({
    title,
    project: simulated(join(folder, `n${sites}`), `--permanent-sites ${sites} ${options} ${PERMANENT_ONLY}`),
    runFactor,
  }))

/** In metres, and in metres per year. */
export const AGREEMENT_M = 1e-6

export interface Answer {
  sites: { code: string; position: Vector3; velocity: Vector3 | null }[]
}

export function largestDifference(ours: Answer, theirs: Answer): number {
  const differences = ours.sites.flatMap(({ code, position, velocity }) => {
    const other = theirs.sites.find((site) => site.code === code)
    const expected = other ? [...other.position, ...(other.velocity ?? [])] : []
    return [...position, ...(velocity ?? [])].map((value, i) => Math.abs(value - (expected[i] ?? Infinity)))
  })
  return Math.max(...differences)
}

export const shownDifference = (metres: number): string => `${(1000 * metres).toExponential(0)} mm`
