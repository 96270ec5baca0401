import { parse } from 'csv-parse/sync'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { folderWith } from '../solver/testing/folders.js'
import { expectNear } from '../solver/testing/problems.js'
import { epochframe } from './testing/command.js'

const folder = folderWith()
const run = (...args: string[]) => epochframe(folder, ...args)
const text = (name: string) => readFileSync(join(folder, name), 'utf8')
const table = (name: string): any[] => parse(text(name), { columns: true })

function project(name: string, change: (content) => void) {
  const content = JSON.parse(text('sim/project.json'))
  change(content)
  writeFileSync(join(folder, 'sim', name), JSON.stringify(content))
  return `sim/${name}`
}

beforeAll(() => {
  const { status, stdout } = run(
    'simulate',
    '--plain',
    '--out',
    'sim',
    '--interval-days',
    '28',
    '--white-noise-mm',
    '2,2,6',
  )
  expect([status, stdout]).toEqual([0, expect.stringContaining('56 simulated solutions of 18 sites')])
})

test("simulate's project has the recommended settings, and options that are given outweigh --realistic", () => {
  expect(run('simulate', '--out', 'hard', '--interval-days', '90', '--realistic', '--jump-rate', '0').status).toBe(0)
  expect(JSON.parse(text('hard/project.json'))).toMatchObject({ noise: 'power-law', autoEvents: true })
  const { sites } = JSON.parse(text('hard/truth.json'))
  expect([sites.every(({ noise }) => noise.amplitudeEnu[2] > 0), sites.flatMap(({ events }) => events)]).toEqual([
    true,
    [],
  ])
})

test('adjust prints progress and a summary, and writes tables that agree with result.json', () => {
  const { status, stdout, stderr } = run('adjust', 'sim/project.json', '--out', 'out/first', '--covariance')
  expect(status).toBe(0)
  expect(stderr).toMatch(/Reading solutions 56\/56[^]*Computing residuals 56\/56/)
  const result = JSON.parse(text('out/first/result.json'))
  const site = result.sites[8]
  expect(stdout).toMatch(/^SIMULATED DATA/)
  expect(stdout).toMatch(new RegExp(`${site.code} +permanent +${(1000 * site.velocityEnu[0]).toFixed(2)} ± `))

  const row = table('out/first/velocities.csv')[8]
  expect(row).toMatchObject({ site: site.code, frame: 'ITRF2020', simulated: 'yes' })
  const enu = (cells, name: string, unit: string) =>
    ['east', 'north', 'up'].map((axis) => cells[`${name}_${axis}_${unit}`] / 1000)
  expectNear(enu(row, 'velocity', 'mm_yr'), site.velocityEnu, 1e-7)
  expectNear(enu(row, 'sigma', 'mm_yr'), site.velocityEnuSigma, 1e-7)

  const residuals = table('out/first/residuals.csv').filter((cells) => cells.site === site.code)
  expect(residuals).toHaveLength(site.points)
  const weighted = (power: number) =>
    residuals.reduce((sum, cells) => sum + cells.residual_up_mm ** power / cells.sigma_up_mm ** 2, 0)
  expect(Math.sqrt(weighted(2) / weighted(0))).toBeCloseTo(1000 * site.wrmsEnu[2], 3)
  expect(residuals[0].observed_east_mm - residuals[0].model_east_mm).toBeCloseTo(+residuals[0].residual_east_mm, 3)

  const variances = table('out/first/covariance.csv').find(
    (cells) => cells.site === site.code && cells.term === 'velocity' && cells.axis === 'Y',
  )
  expect(Math.sqrt(variances[`${site.code} velocity Y`])).toBeCloseTo(site.velocitySigma[1], 15)

  expect(run('adjust', 'sim/project.json', '--out', 'out/first', '--quiet').stderr).toBe('')
  expect(readdirSync(join(folder, 'out/first')).sort()).toEqual([
    'repeatability.csv',
    'residuals.csv',
    'result.json',
    'velocities.csv',
  ])
})

test("users' text stays text in the tables and on the terminal", () => {
  const path = project('text.json', (content) => {
    content.frame = '=HYPERLINK("x"),\u001b[2J'
    for (const input of content.inputs) input.rename = { E000: '@a,b' }
  })
  const { stdout } = run('adjust', path, '--out', 'out/text')
  expect(stdout).toContain('=HYPERLINK')
  expect(stdout).not.toContain('\u001b')
  for (const name of ['velocities', 'residuals']) {
    expect(table(`out/text/${name}.csv`)[0]).toMatchObject({ site: "'@A,B", frame: '\'=HYPERLINK("x"),\u001b[2J' })
  }
})

test('inspect describes a file', () => {
  const described = JSON.parse(run('inspect', 'sim/reference.ssc', '--json').stdout)
  expect(described).toMatchObject({
    format: 'sinex',
    content: 'reference',
    sites: ['P000', 'P001', 'P002', 'P003', 'P004', 'P005'],
    warnings: [],
  })
  expect(run('inspect', 'sim/permanent/sim-2015-01-01.snx').stdout).toContain('sinex (solution, simulated)')
})

test('a failure is a message on standard error and a non-zero status, with no stack trace and no result', () => {
  writeFileSync(join(folder, 'sim/cut.snx'), text('sim/permanent/sim-2015-01-01.snx').slice(0, 9000))
  const adjusting = (path: string) => ['adjust', path, '--out', 'failed', '--quiet']
  const cases: [string[], RegExp][] = [
    [
      adjusting(project('cut.json', ({ inputs }) => inputs[0].files.push('cut.snx'))),
      /^error: cut.snx, line \d+: .*cut off.*Download/,
    ],
    [adjusting(project('twice.json', ({ inputs }) => inputs.push(inputs[1]))), /same solution twice/],
    [adjusting('nowhere.json'), /nowhere.json: There is no such file/],
    [['adjust', 'sim/project.json', '--out', 'sim/cut.snx', '--quiet'], /cut.snx.*is a file/],
    [['adjust', 'sim/project.json'], /--out/],
    [['inspect', 'sim'], /This is a folder/],
    [['simulate', '--out', 'failed', '--years', 'many'], /Give a number/],
    [['ajust'], /Did you mean adjust/],
  ]
  for (const [args, expected] of cases) {
    const { status, stdout, stderr } = run(...args)
    expect([status, stdout, stderr]).toEqual([1, '', expect.stringMatching(expected)])
    expect(stderr).not.toMatch(/^\s+at |fault in epochframe/m)
  }
  expect(existsSync(join(folder, 'failed'))).toBe(false)
})
