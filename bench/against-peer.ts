/** `epochframe adjust` beside another program, on the same files and in turns. */
import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { Result } from '../solver/internal.js'
import { AGREEMENT_M, benchmarkNetworks, largestDifference, shownDifference, type Answer } from './networks.js'
import { epochframe, measure, medianRun, row, shown, textOf, type Measured } from './processes.js'

/** `peer` is a shell command. It gets the project file as its last argument, and prints an `Answer` as JSON. */
export function againstPeer(folder: string, peer: string | undefined, runs: number): void {
  row('Simulated network', 'Text', 'WebAssembly', 'Default kernels', 'Peer', 'Times faster', 'Largest difference')
  for (const { title, project, runFactor } of benchmarkNetworks(folder)) {
    const outOf = (kernels: string): string => join(folder, `out${kernels}`)
    const adjust = (kernels: string): Measured =>
      epochframe(['adjust', project, '--out', outOf(kernels)], { env: { EPOCHFRAME_KERNELS: kernels } })
    const resultOf = (kernels: string) =>
      JSON.parse(readFileSync(join(outOf(kernels), 'result.json'), 'utf8')) as Result
    const rounds = Array.from({ length: runs * runFactor }, () => ({
      theirs: peer === undefined ? undefined : measure(['sh', '-c', `${peer} "$0"`, project]),
      wasm: adjust('wasm'),
      chosen: adjust(''),
    }))
    const wasm = medianRun(rounds.map((round) => round.wasm))
    const chosen = medianRun(rounds.map((round) => round.chosen))
    const cells = [title, textOf(dirname(project)), shown(wasm), `${shown(chosen)} (${resultOf('').kernels})`]
    if (peer !== undefined) {
      const theirs = medianRun(rounds.map((round) => round.theirs!))
      const answer = JSON.parse(theirs.stdout) as Answer
      const difference = Math.max(largestDifference(resultOf('wasm'), answer), largestDifference(resultOf(''), answer))
      if (!(difference <= AGREEMENT_M)) process.exitCode = 1
      cells.push(shown(theirs), (theirs.seconds / wasm.seconds).toFixed(1), shownDifference(difference))
    }
    row(...cells)
  }
}
