/** `epochframe adjust` beside another program, on the same files and in turns. */
import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Result, Vector3 } from '../solver/internal.js'
import { epochframe, measure, medianRun, row, shown, simulated, textOf, type Measured } from './processes.js'

const NETWORKS = {
  n30: ['30 sites, 1 year daily', '--permanent-sites 30 --years 1 --interval-days 1 --jumps 10'],
  n100: ['100 sites, 2 years daily', '--permanent-sites 100 --years 2 --interval-days 1 --jumps 50'],
  n300: ['300 sites, 2 years weekly', '--permanent-sites 300 --years 2 --interval-days 7 --jumps 100'],
} as const
const AGREEMENT_M = 1e-6
/** A run of half a second varies most, and costs least to repeat. */
const MORE_RUNS = new Map<string, number>([[NETWORKS.n30[0], 7]])

export const peerNetworks = (folder: string): { title: string; project: string }[] =>
  Object.entries(NETWORKS).map(([name, [title, options]]) => ({
    title,
    project: simulated(join(folder, name), `${options} --epoch-sites 0 --campaigns 0 --seasonal-mm 0`),
  }))

interface PeerAnswer {
  sites: { code: string; position: Vector3; velocity: Vector3 }[]
}

function largestDifference({ sites }: Result, peer: PeerAnswer): number {
  const differences = sites.flatMap(({ code, position, velocity }) => {
    const other = peer.sites.find((site) => site.code === code)
    const theirs = other ? [...other.position, ...other.velocity] : []
    return [...position, ...velocity!].map((value, i) => Math.abs(value - (theirs[i] ?? Infinity)))
  })
  return Math.max(...differences)
}

/** `peer` is a shell command. It gets the project file as its last argument, and prints a `PeerAnswer` as JSON. */
export function againstPeer(folder: string, peer: string | undefined, runs: number): void {
  row('Simulated network', 'Text', 'Peer', 'WebAssembly', 'Times faster', 'Default kernels', 'Largest difference')
  for (const { title, project } of peerNetworks(folder)) {
    const adjust = (kernels: string): Measured =>
      epochframe(['adjust', project, '--out', join(folder, `out${kernels}`)], { EPOCHFRAME_KERNELS: kernels })
    const resultOf = (kernels: string) =>
      JSON.parse(readFileSync(join(folder, `out${kernels}`, 'result.json'), 'utf8')) as Result
    const rounds = Array.from({ length: runs * (MORE_RUNS.get(title) ?? 1) }, () => ({
      theirs: peer === undefined ? undefined : measure(['sh', '-c', `${peer} "$0"`, project]),
      wasm: adjust('wasm'),
      chosen: adjust(''),
    }))
    const wasm = medianRun(rounds.map((one) => one.wasm))
    const chosen = medianRun(rounds.map((one) => one.chosen))
    const theirs = peer === undefined ? undefined : medianRun(rounds.map((one) => one.theirs!))
    const difference =
      theirs &&
      Math.max(...['wasm', ''].map((k) => largestDifference(resultOf(k), JSON.parse(theirs.stdout) as PeerAnswer)))
    if (difference !== undefined && !(difference <= AGREEMENT_M)) process.exitCode = 1
    row(
      ...[title, textOf(dirname(project)), theirs ? shown(theirs) : '', shown(wasm)],
      theirs ? (theirs.seconds / wasm.seconds).toFixed(1) : '',
      `${shown(chosen)} (${resultOf('').kernels})`,
      difference === undefined ? '' : `${(1000 * difference).toExponential(0)} mm`,
    )
  }
}
