/** Where the time of one adjustment goes, beside what the kernels can do on this machine. Runs as a process of its own. */
import { availableParallelism } from 'node:os'
import { setEngineFlags } from '../api/cli/engine-flags.js'
import type * as Solver from '../solver/internal.js'
import { backEndFor } from '../solver/internal.js'
import { row } from './processes.js'

setEngineFlags()
const [project, out] = process.argv.slice(2) as [string, string]
// Only the built package has threads.
const { adjust, loadProject, writeResults } = (await import(
  new URL('../dist/index.js', import.meta.url).href
)) as typeof Solver

const seconds = new Map<string, number>()
let current = 'preparing'
let since = performance.now()
function enter(stage: string): void {
  seconds.set(current, (seconds.get(current) ?? 0) + (performance.now() - since) / 1000)
  current = stage
  since = performance.now()
}
const adjustment = await adjust(loadProject(project), {
  onProgress: ({ stage, done, total }) => enter(done < total ? stage : 'preparing'),
})
enter('writing')
await writeResults(adjustment, out)
enter('')

const { solutions, sites } = adjustment.result
const unknowns = 3 * sites.reduce((total, site) => total + 2 + 2 * site.seasonal.length + site.events.length, 0)
const overSolutions = (cost: (n: number) => number): number =>
  solutions.reduce((total, { points }) => total + cost(3 * points), 0)
/** An inverse takes n³ operations. P times eight vectors takes 16n², eliminating 14n², and three product sums 3n². */
const operations: Record<string, number> = {
  reading: overSolutions((n) => n ** 3),
  stacking: overSolutions((n) => 33 * n * n),
  solving: unknowns ** 3,
  residuals: overSolutions((n) => 16 * n * n),
}

const n = 256
const kernels = backEndFor(1000)
const a = new Float64Array(n * n).fill(1)
const c = new Float64Array(n * n)
const rates = Array.from({ length: 100 }, () => {
  const began = performance.now()
  kernels.multiplyAdd(c, a, a, { m: n, n, k: n })
  return (2000 * n ** 3) / (performance.now() - began)
})
const limit = Math.max(...rates) * availableParallelism()

const whole = [...seconds.values()].reduce((total, part) => total + part)
row(
  `Stage (${kernels.name}, at most ${(limit / 1e9).toFixed(0)} GFLOP/s)`,
  'Time',
  'Share',
  'Its arithmetic at that rate',
)
for (const [stage, time] of seconds) {
  const least = stage in operations ? `${(operations[stage]! / limit).toFixed(2)} s` : ''
  row(stage, `${time.toFixed(2)} s`, `${((100 * time) / whole).toFixed(0)} %`, least)
}
