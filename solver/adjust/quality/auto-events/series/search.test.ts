import { expect, test } from 'vitest'
import { DAY_MS } from '../../../../geodesy/time.js'
import { Random } from '../../../../simulate/random.js'
import { powerLawNoise, usualRegressors } from '../../../../testing/noisy-series.js'
import { searchSeries } from './search.js'

const DAYS = 2200
const MM = 0.001

/** Six years of simulated days, dated at noon. The motion is in mm, and the noise is that of a usual station times `loudness`. */
function searched(seed: number, motion: (day: number) => number[], { loudness = () => 1, hints = [] }: any = {}) {
  const random = new Random(seed, 'search')
  const epochs = Float64Array.from({ length: DAYS }, (_, day) => (day + 0.5) * DAY_MS)
  const values = [1, 1, 3].map((scale, a) => {
    const slow = powerLawNoise(DAYS, { index: -0.9, amplitude: 2.5, walk: 0 }, random)
    return slow.map((value, day) => MM * (motion(day)[a] + scale * loudness(day) * (value + random.normal())))
  })
  const series = {
    epochs,
    values,
    variances: values.map(() => new Float64Array(DAYS).fill(MM ** 2)),
    regressors: usualRegressors(epochs),
    declaredEpochs: [],
    declaredSteps: [],
    hints: hints.map((day) => day * DAY_MS),
  }
  const rough = searchSeries({ series, start: [], thorough: false })
  const { findings } = searchSeries({ series, start: rough.findings, thorough: true })
  return findings.map((finding: any) => ({ ...finding, day: finding.epoch / DAY_MS, endDay: finding.end / DAY_MS }))
}

const STILL = [0, 0, 0]
const kindsOf = (findings) => findings.map(({ kind }) => kind)

test('noise alone gives nothing, nor do blunders', () => {
  for (const seed of [1, 2, 3]) expect(searched(seed, (day) => (day % 97 < 2 ? [20, -15, 60] : STILL))).toEqual([])
})

test('steps are found on their days, with their sizes', () => {
  const findings = searched(1, (day) => [day >= 500 ? 8 : 0, day >= 540 ? 9 : 0, day >= 1700 ? -40 : 0])
  expect(findings.map(({ kind, day }) => [kind, day])).toEqual([
    ['step', 500],
    ['step', 540],
    ['step', 1700],
  ])
  expect(Math.abs(findings[2].size[2] + 40 * MM)).toBeLessThan(3 * findings[2].sigma[2])
})

test.each([
  ['by a constant', (passed: number) => 1 + 0 * passed],
  ['more and more', (passed: number) => 2 * passed],
  ['less and less', (passed: number) => 2 - 2 * passed],
  ['in an arch', (passed: number) => 1.5 * Math.sin(Math.PI * passed)],
])('a station that strays %s and returns gets exclusions, and no step', (_, shape) => {
  const motion = (day: number) =>
    day >= 800 && day < 880 ? [6, -4, 30].map((mm) => mm * shape((day - 800) / 80)) : STILL
  const findings = searched(2, motion)
  expect(new Set(kindsOf(findings))).toEqual(new Set(['exclude']))
  const covered = (day: number) => findings.some((finding) => finding.day <= day && day < finding.endDay)
  expect([700, 825, 840, 855, 980].map(covered)).toEqual([false, true, true, true, false])
})

test('a station that comes back at another level gets an exclusion and one step', () => {
  const findings = searched(3, (day) => (day < 800 ? STILL : day < 850 ? [-15, 10, 50] : [8, 0, 0]))
  expect(kindsOf(findings).sort()).toEqual(['exclude', 'step'])
})

test('an earthquake is a step and a relaxation, whose time is fitted', () => {
  const motion = (day: number) =>
    [80, -60, 0].map((mm) => (day < 900 ? 0 : mm * (1 + 0.25 * Math.log1p((day + 0.5 - 900) / 45))))
  const findings = searched(4, motion)
  expect(findings.map(({ kind, day }) => [kind, day])).toEqual([
    ['step', 900],
    ['log', 900],
  ])
  expect(Math.abs(findings[1].tauDays / 45 - 1)).toBeLessThan(0.3)
})

test('noisy early years do not flood it', () => {
  const loudness = (day: number) => 1 + 2 * Math.exp(-day / 400)
  const findings = [1, 2, 3, 4, 5].flatMap((seed) => searched(seed, () => STILL, { loudness }))
  expect(findings.length).toBeLessThanOrEqual(1)
})

test('a logged change needs less evidence, and is not taken in where nothing moved', () => {
  const motion = (day: number) => (day >= 1000 ? [1.3, -1.3, 4] : STILL)
  const stepsOf = (hints: number[]) => [1, 2, 3, 4, 5, 6].flatMap((seed) => searched(seed, motion, { hints }))
  const logged = stepsOf([400, 1000])
  expect(logged.length).toBeGreaterThan(stepsOf([]).length)
  expect(new Set(logged.map(({ day }) => day))).toEqual(new Set([1000]))
})
