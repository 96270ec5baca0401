import { beforeAll, expect, test } from 'vitest'
import { YEAR_MS } from '../geodesy/time.js'
import { minus, unit } from '../geodesy/vector.js'
import { caseOf, refusal, smallNetwork, solve } from '../testing/problems.js'
import { baselineOf } from './baseline.js'
import { sitesAtEpoch } from './sites-at-epoch.js'

let adjustment
beforeAll(async () => {
  adjustment = await solve(caseOf(smallNetwork({ years: 5, intervalDays: 14 }), { frame: 'IGS20' }), {
    covariance: true,
  })
})

const endOf = (code) => ({
  site: adjustment.result.sites.find((site) => site.code === code),
  series: adjustment.series.find(({ site }) => site === code),
})

async function between(code, origin, options = {}) {
  const { field } = await sitesAtEpoch(adjustment, options)
  return baselineOf(field, endOf(code), endOf(origin))
}

test.each([
  ['P005', 'P004'],
  ['E000', 'P004'],
  ['P004', 'E000'],
  ['E001', 'E000'],
])('%s less %s has a point for each common solution, and a rate from the full covariance', async (code, origin) => {
  const { points, rate } = await between(code, origin)
  const own = endOf(code)
  const base = endOf(origin)
  const common = [...own.series.solutions].filter((solution) => base.series.solutions.includes(solution))
  expect(common.length).toBeGreaterThan(1)
  expect(points.map(({ solution }) => solution)).toEqual(expect.arrayContaining(common))
  const residualOf = ({ series }) => series.residualEnu[3 * series.solutions.indexOf(common[0]) + 1]
  const { observed, model } = points.find(({ solution }) => solution === common[0])!
  expect(observed.north - model.north).toBeCloseTo(residualOf(own) - residualOf(base), 12)
  expect(rate!.velocity.enu[0]).toBeCloseTo(own.site.velocityEnu[0] - base.site.velocityEnu[0], 12)

  const { parameters, matrix } = adjustment.covariance
  const direction = unit(minus(own.site.position, base.site.position))
  const gradient = parameters.map(({ site, term, axis }) =>
    term === 'velocity' ? ((site === code) - (site === origin)) * direction['XYZ'.indexOf(axis)] : 0,
  )
  const variance = matrix.reduce(
    (total, c, e) => total + c * gradient[e % gradient.length] * gradient[Math.floor(e / gradient.length)],
    0,
  )
  expect(rate!.lengthSigma / Math.sqrt(variance)).toBeCloseTo(1, 9)
})

test('the series has the slope of the rate in any frame, and the length does not depend on the frame', async () => {
  const plain = await between('E001', 'E000')
  const { points, rate } = await between('E001', 'E000', { frame: 'EURASIA' })
  const slopeOf = (key) =>
    (YEAR_MS * (points.at(-1)!.model[key] - points[0].model[key])) / (points.at(-1)!.epoch - points[0].epoch)
  expect(slopeOf('east')).toBeCloseTo(rate!.velocity.enu[0], 10)
  expect(slopeOf('length')).toBeCloseTo(rate!.length, 10)
  expect(rate!.length).toBeCloseTo(plain.rate!.length, 9)
  expect(await refusal(() => between('E000', 'E000'))).toMatch(/Both ends/)
})
