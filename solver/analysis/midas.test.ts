import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readSolution } from '../formats/read-solution.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { DAY_MS, YEAR_DAYS } from '../geodesy/time.js'
import { minus, plus } from '../geodesy/vector.js'
import { Random } from '../simulate/random.js'
import { expectNear, solve } from '../testing/problems.js'
import { everyDay, rowsOf, START, tableOf, VELOCITY_ENU } from '../testing/series.js'
import { hasShared, shared } from '../testing/shared.js'
import { midas } from './midas.js'

const estimateOf = (days: number[], valueAt: (day: number) => number, stepDays: number[] = []) =>
  midas(
    Float64Array.from(days, (day) => day * DAY_MS),
    Float64Array.from(days.flatMap((day) => [valueAt(day), 0, -valueAt(day)])),
    stepDays.map((day) => day * DAY_MS),
  )

test('seasons, a step and blunders leave the trend alone', () => {
  const valueAt = (day) =>
    (3 * day) / YEAR_DAYS + 5 * Math.sin((2 * Math.PI * day) / 365) + (day > 900 ? 50 : 0) + (day % 37 === 0 ? 99 : 0)
  expectNear(estimateOf(everyDay(3000), valueAt).velocityEnu, [3, 0, -3], 1e-9)
})

test('no pair spans a known step, even where most would', () => {
  const valueAt = (day) => day / YEAR_DAYS + (day >= 400 ? 20 : 0)
  expect(estimateOf(everyDay(800), valueAt).velocityEnu[0]).toBeGreaterThan(20)
  const told = estimateOf(everyDay(800), valueAt, [400])
  expectNear(told.velocityEnu, [1, 0, -1], 1e-9)
  expect(told.pairs).toBe(4 * 35)
  expect(estimateOf(everyDay(800), valueAt, [300, 600])).toBeNull()
})

test('rows a year before a gap are paired with those beyond it, and time can run either way', () => {
  const { normal } = new Random(1, 'midas')
  const noise = everyDay(1000).map(() => normal())
  const days = [...everyDay(100), ...everyDay(100).map((day) => 600 + day)]
  const forward = estimateOf(days, (day) => noise[day])
  expect(forward.pairs).toBe(200)
  const backward = estimateOf(days.map((day) => 999 - day).reverse(), (day) => noise[999 - day])
  expectNear([backward.velocityEnu[0]], [-forward.velocityEnu[0]], 1e-12)
})

test("the sigma is the paper's", () => {
  const { normal } = new Random(2, 'midas')
  const noise = everyDay(8000).map(() => normal())
  const { velocityEnuSigma, pairs } = estimateOf(everyDay(8000), (day) => noise[day])
  // Trimming at two sigmas keeps 95.4 % of normal slopes, and 94.8 % of their median deviation.
  const expected = (3 * Math.sqrt(Math.PI / 2) * 0.948 * Math.SQRT2) / Math.sqrt((0.954 * pairs) / 4)
  expectNear([velocityEnuSigma[0] / expected], [1], 0.04)
})

test.skipIf(!hasShared)('on simulated series it gives the velocities of another implementation', () => {
  const truth = JSON.parse(readFileSync(shared('cases/blind/truth.json'), 'utf8'))
  for (const code of ['B000', 'B001', 'B002', 'B003', 'B004', 'B005']) {
    const { points } = readSolution(code, readFileSync(shared(`cases/blind/series/${code}.txyz2.gz`)))
    const local = new LocalFrame(points[0].position)
    const enu = Float64Array.from(points.flatMap(({ position }) => local.toEnu(minus(position, points[0].position))))
    const { velocityEnu, velocityEnuSigma } = midas(
      Float64Array.from(points, ({ epoch }) => epoch),
      enu,
    )
    // Implementations differ in the pairs that they choose around gaps.
    const ratios = minus(velocityEnu, truth[code].midas).map((difference, axis) => difference / velocityEnuSigma[axis])
    expectNear(ratios, [0, 0, 0], 0.7, code)
  }
})

function station(offsetAt: (day: number) => any, more = {}) {
  const rows = rowsOf(['AAAA'], everyDay(1100, 2))
  for (const row of rows) row.position = plus(row.position, new LocalFrame(row.position).toXyz(offsetAt(row.day)))
  return solve({ inputs: [tableOf(rows)], ...more }).then(({ result }) => result)
}
const ONLY_SCREENING = { varianceComponents: false, noise: 'white', detectJumps: false }

test('a result warns where an undeclared step parts the two velocities, and not once it is declared', async () => {
  const stepped = (day) => [day > 1000 ? 0.03 : 0, 0, 0]
  const { sites, warnings } = await station(stepped, { settings: ONLY_SCREENING })
  expectNear(sites[0].midas.velocityEnu, VELOCITY_ENU, 0.0003)
  expect(sites[0].midas.disagrees).toBe(true)
  expect(warnings.join()).toMatch(/AAAA \(\d\.\d\d mm\/yr east\): The velocity differs from that of MIDAS/)
  const events = [{ site: 'AAAA', kind: 'step', epoch: START + 1001 * DAY_MS }]
  expect(await station(stepped, { events, settings: ONLY_SCREENING })).toMatchObject({
    sites: [{ midas: { disagrees: false } }],
    warnings: [],
  })
})

test('a declared change of velocity is in neither, and without checks there is no MIDAS', async () => {
  const turning = (day) => [(0.01 * Math.max(0, day - 700)) / YEAR_DAYS, 0, 0]
  const events = [{ site: 'AAAA', kind: 'velocity', epoch: START + 700 * DAY_MS }]
  const [site] = (await station(turning, { events, settings: ONLY_SCREENING })).sites
  expectNear(site.midas.velocityEnu, site.velocityEnu, 0.0003)
  expect((await station(turning, { settings: { ...ONLY_SCREENING, screening: false } })).sites[0].midas).toBeUndefined()
})
