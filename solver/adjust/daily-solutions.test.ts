import { join } from 'node:path'
import { expect, test } from 'vitest'
import { plus } from '../geodesy/vector.js'
import { diagonalBlocks, selectPoints } from '../linalg/blocks.js'
import { loadProject } from '../project/load-project.js'
import { writeSimulation } from '../simulate/write-simulation.js'
import { folderWith } from '../testing/folders.js'
import {
  caseOf,
  estimatesOf,
  expectNear,
  expectSameResult,
  refusal,
  siteOf,
  smallNetwork,
  solve,
} from '../testing/problems.js'
import { adjust } from './adjust.js'

const ALL_CHECKS = { screening: true, varianceComponents: true, noise: 'coloured', detectJumps: true }

/** The permanent solutions of a network as one table, and as one series for each station. `keeps` picks the rows. */
function bothForms(options = {}, settings = {}, keeps: any = () => true) {
  const problem = caseOf(smallNetwork({ intervalDays: 14, ...options }), settings)
  const permanent = problem.inputs.filter(({ kind }) => kind === 'permanent').map(({ solution }) => solution)
  const campaigns = problem.inputs.filter(({ kind }) => kind === 'campaign')
  const points = permanent.flatMap((solution) => solution.points)
  const values = Float64Array.from(permanent.flatMap(({ covariance }) => [...diagonalBlocks(covariance)]))
  const inputOf = (name, picks) => {
    const rows = [...points.keys()].filter((p) => keeps(points[p]) && picks(points[p]))
    const covariance = selectPoints({ form: 'blocks', values }, rows)
    const solution: any = { name, layout: 'series', points: rows.map((p) => points[p]), covariance }
    return { kind: 'permanent', helmert: 'TRS', solution }
  }
  const stations = [...new Set(points.map(({ site }) => site))]
    .sort()
    .map((code) => inputOf(code, ({ site }) => site === code))
  return {
    table: { ...problem, inputs: [inputOf('table', () => true), ...campaigns] },
    series: { ...problem, inputs: [...stations, ...campaigns] },
  }
}

test.each([{}, ALL_CHECKS, { ...ALL_CHECKS, noise: 'power-law', autoEvents: true }])(
  'series with a transformation equal one table of the same rows (%j)',
  async (settings) => {
    const { table, series } = bothForms({ blunders: 0.01, flickerNoiseMm: [1, 1, 3] }, settings)
    const { result: expected } = await solve(table)
    const { result } = await solve({ ...series, inputs: series.inputs.toReversed() })
    expectSameResult(estimatesOf(result), estimatesOf(expected))
    expectSameResult(result.varianceComponents, expected.varianceComponents)
    expectSameResult(
      result.solutions.map(({ transformation }) => transformation),
      expected.solutions.map(({ transformation }) => transformation),
    )
    expect(result.solutions[0]).toMatchObject({ name: 'Station series (2015-01-08)', joined: true })
  },
)

test('days with too few stations are left out as in a table, and each station is told how many', async () => {
  const keeps = ({ site, epoch }) => epoch > Date.UTC(2015, 2, 1) || site < 'P002'
  const { table, series } = bothForms({ gaps: 0 }, {}, keeps)
  const { result } = await solve(series)
  expectSameResult(estimatesOf(result), estimatesOf((await solve(table)).result))
  expect(result.warnings).toEqual([
    expect.stringMatching(/^P000 \(4 days\), P001 \(4 days\): Left out on days with too few/),
  ])
})

test('excluded points are shown without the transformation of their day, as those of a table are', async () => {
  const { table, series } = bothForms()
  const events = [{ site: 'P005', kind: 'exclude', epoch: Date.UTC(2016, 0), end: Date.UTC(2016, 2) }]
  const shownOf = async (problem) =>
    (await solve({ ...problem, events })).series.find(({ site }) => site === 'P005').excluded
  const shown = await shownOf(series)
  expect(shown.epochs.length).toBeGreaterThan(2)
  expectNear(shown.observedEnu, (await shownOf(table)).observedEnu, 1e-8)
})

test('the series of two inputs do not share a transformation', async () => {
  const { series } = bothForms()
  const inputs = series.inputs.map((input, i) => ({ ...input, fileSet: i < 5 ? 0 : 1 }))
  expect(await refusal(() => solve({ ...series, inputs }))).toMatch(/No day of this input has enough sites/)
})

test('where a series of offsets is put changes nothing, once a campaign places its site', async () => {
  const shiftedBy = async (shift) => {
    const { series } = bothForms()
    const { solution } = series.inputs[5]
    solution.relative = true
    solution.points = solution.points.map((point) => ({ ...point, position: plus(point.position, shift) }))
    return (await solve(series)).result
  }
  expectSameResult(estimatesOf(await shiftedBy([20, -5, 1])), estimatesOf(await shiftedBy([0, 0, 0])))
})

test('a station with nothing but offsets is no datum site, and says so', async () => {
  const { series } = bothForms({ permanentSites: 8, epochSites: 0, campaigns: 0 })
  series.inputs[3].solution.relative = true
  const { result } = await solve(series)
  expect(result.datum.sites.map(({ code }) => code)).toEqual(['P000', 'P001', 'P002'])
  expect(result.warnings).toContainEqual(expect.stringMatching(/^P003: The data are offsets only/))
})

test('simulated series without noise adjust to their truth, although each day has a frame of its own', async () => {
  const network = smallNetwork({ noiseFree: true })
  const folder = folderWith()
  await writeSimulation(network, folder, { series: true })
  const { result } = await adjust(loadProject(join(folder, 'project.json')))
  for (const { code, velocity } of network.sites) expectNear(siteOf(result, code).velocity, velocity, 1e-6, code)
})
