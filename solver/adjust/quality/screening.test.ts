import { expect, test } from 'vitest'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { DAY_MS, isoOf } from '../../geodesy/time.js'
import { plus } from '../../geodesy/vector.js'
import {
  caseOf,
  estimatesOf,
  expectNear,
  expectSameResult,
  refusal,
  siteOf,
  smallNetwork,
  solve,
} from '../../testing/problems.js'

const fresh = (settings = {}, options = {}) =>
  caseOf(smallNetwork({ permanentSites: 10, intervalDays: 14, gaps: 0, ...options }), { screening: true, ...settings })

/** Moves one point east, north and up. */
function spoil(problem, index: number, site: string, enu) {
  const point = problem.inputs.at(index).solution.points.find((one) => one.site === site)
  point.position = plus(point.position, new LocalFrame(point.position).toXyz(enu))
  return { site, epoch: isoOf(point.epoch) }
}
const named = ({ outliers }) => outliers.map(({ site, epoch }) => ({ site, epoch }))

test('a blunder is listed and stays in the series, and the result is that without the point', async () => {
  const problem = fresh()
  const bad = spoil(problem, 20, 'P003', [0.04, 0, 0])
  const { result, series } = await solve(problem)
  expect(named(result)).toEqual([bad])
  expectNear(result.outliers[0].residualEnu.slice(0, 1), [0.04], 0.004)
  expect(series.find(({ site }) => site === 'P003')!.rejection.filter(Boolean)).toHaveLength(1)

  const epoch = Date.parse(bad.epoch)
  problem.events.push({ site: 'P003', kind: 'exclude', epoch: epoch - DAY_MS, end: epoch + DAY_MS })
  problem.settings.screening = false
  expectSameResult(result, estimatesOf((await solve(problem)).result))
})

test('a gross blunder, and two in one solution, do not condemn their neighbours', async () => {
  const problem = fresh()
  const bad = [
    spoil(problem, 5, 'P001', [0, 1.5, 0]),
    spoil(problem, 30, 'P002', [0.05, 0, 0]),
    spoil(problem, 30, 'P007', [0, 0, -0.08]),
  ]
  expect(named((await solve(problem)).result)).toEqual(bad)
})

test('a point metres off is an outlier with screening, and an error without', async () => {
  const problem = fresh()
  const bad = spoil(problem, 9, 'P004', [20, 0, 0])
  expect(named((await solve(problem)).result)).toEqual([bad])
  problem.settings.screening = false
  expect(await refusal(() => solve(problem))).toMatch(/P004/)
})

test('a blunder at an epoch site is found among enough campaigns, and left with a warning among three', async () => {
  const many = fresh({}, { campaigns: 7 })
  const bad = spoil(many, -3, 'E001', [0.04, 0, 0])
  expect(named((await solve(many)).result)).toEqual([bad])

  const few = fresh()
  spoil(few, -2, 'E001', [0.04, 0, 0])
  const { result } = await solve(few)
  expect(result.outliers).toEqual([])
  expect(result.warnings).toContainEqual(expect.stringMatching(/^E001.*too few to tell which is wrong/))
})

test('an undeclared jump is not screened away', async () => {
  const problem = fresh({}, { campaigns: 0, epochSites: 0 })
  for (let i = 50; i < problem.inputs.length; i++) spoil(problem, i, 'P005', [0.03, 0, 0])
  expect(siteOf((await solve(problem)).result, 'P005').rejectedPoints).toBe(0)
})

test("the user's word outweighs the test", async () => {
  const problem = fresh()
  const [bad, good] = [spoil(problem, 20, 'P003', [0.04, 0, 0]), spoil(problem, 40, 'P006', [0, 0, 0])]
  problem.settings.overrides = [
    { ...bad, verdict: 'keep' },
    { ...good, verdict: 'reject' },
    { site: 'P000', epoch: '1999-01-01', verdict: 'reject' },
  ]
  const { result } = await solve(problem)
  expect(result.outliers).toMatchObject([{ ...good, test: null }])
  expect(result.warnings).toContainEqual(expect.stringMatching(/^P000.*has no point then/))
})

test.each([
  ['position', [0.05, 0, 0]],
  ['velocity', [0, 0.006, 0]],
])('a datum site with a wrong reference %s leaves the datum', async (field, error) => {
  const problem = fresh({}, { permanentSites: 24 })
  const segment = problem.reference.segments[3]
  segment[field] = plus(segment[field], error as any)
  const { result } = await solve(problem)
  expect(result.datum.rejectedSites.map(({ code }) => code)).toEqual([segment.site])
  problem.reference.segments.splice(3, 1)
  problem.reference.velocityCovariance.values = problem.reference.velocityCovariance.values.subarray(9)
  expectSameResult(result, estimatesOf((await solve(problem)).result))
})
