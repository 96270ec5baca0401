/** `epochframe adjust` beside another build of itself, on the same files and in turns. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Result } from '../solver/internal.js'
import { AGREEMENT_M, benchmarkNetworks, largestDifference, shownDifference } from './networks.js'
import { CLI, epochframe, medianRun, row, shown, type Measured } from './processes.js'

/** `baseline` is the path of the other build's command. Both take the kernels that the environment asks for. */
export function againstBuild(folder: string, baseline: string, runs: number): void {
  row('Simulated network', 'Baseline', 'This build', 'Ratio of times', 'Ratio of CPU times', 'Largest difference')
  for (const { title, project, runFactor } of benchmarkNetworks(folder)) {
    const adjust = (cli: string, out: string): Measured =>
      epochframe(['adjust', project, '--out', join(folder, out)], { cli })
    const resultIn = (out: string) => JSON.parse(readFileSync(join(folder, out, 'result.json'), 'utf8')) as Result
    const rounds = Array.from({ length: runs * runFactor }, () => ({
      theirs: adjust(baseline, 'out-baseline'),
      ours: adjust(CLI, 'out'),
    }))
    const theirs = medianRun(rounds.map((round) => round.theirs))
    const ours = medianRun(rounds.map((round) => round.ours))
    const difference = largestDifference(resultIn('out'), resultIn('out-baseline'))
    if (!(difference <= AGREEMENT_M)) process.exitCode = 1
    row(
      title,
      shown(theirs),
      shown(ours),
      (ours.seconds / theirs.seconds).toFixed(2),
      (ours.cpuSeconds / theirs.cpuSeconds).toFixed(2),
      shownDifference(difference),
    )
  }
}
