/** How time and memory grow with solutions, unknowns and series. Seasonal terms are on. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { withFullFiles } from './full-files.js'
import { epochframe, row, shown, simulated } from './processes.js'
import { seriesText } from './series.js'
import { ALL_CHECKS } from './trials.js'

const NO_CHECKS = { screening: false, varianceComponents: false, noise: 'white', detectJumps: false }

function withSettings(project: string, settings: object): string {
  const path = join(dirname(project), 'variant.json')
  writeFileSync(path, JSON.stringify({ ...(JSON.parse(readFileSync(project, 'utf8')) as object), ...settings }))
  return path
}

function manySeries(folder: string, count: number): string {
  const project = join(folder, 'project.json')
  if (existsSync(project)) return project
  mkdirSync(folder, { recursive: true })
  for (let site = 0; site < count; site++) writeFileSync(join(folder, `${site}.txyz2`), seriesText(site, 3653, 1))
  writeFileSync(project, JSON.stringify({ inputs: [{ kind: 'permanent', files: ['*.txyz2'] }] }))
  return project
}

export function growth(folder: string): void {
  const network = (name: string, options: string): string =>
    simulated(join(folder, name), `${options} --epoch-sites 0 --campaigns 0`)
  const many = (): string => network('many', '--permanent-sites 60 --years 10 --interval-days 1')
  const cases: [string, () => string, object[]][] = [
    [
      '60 sites, 366 solutions',
      () => network('few', '--permanent-sites 60 --years 10 --interval-days 10'),
      [NO_CHECKS],
    ],
    ['60 sites, 3,653 solutions', many, [NO_CHECKS]],
    [
      '60 sites, 3,653 solutions with equipment and constraints',
      () => withFullFiles(many(), join(folder, 'full')),
      [NO_CHECKS],
    ],
    [
      '300 sites, 10 years weekly, 600 jumps',
      () => network('n7200', '--permanent-sites 300 --years 10 --interval-days 7 --jumps 600'),
      [NO_CHECKS, ALL_CHECKS],
    ],
    ['1,000 series of 10 years daily', () => manySeries(join(folder, 'series'), 1000), [NO_CHECKS]],
  ]
  row('Simulated data', 'White noise, no checks', 'All defaults')
  for (const [title, make, variants] of cases) {
    const project = make()
    const runs = variants.map((set) => epochframe(['adjust', withSettings(project, set), '--out', join(folder, 'out')]))
    row(title, ...runs.map(shown))
  }
}
