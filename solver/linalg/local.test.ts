import fc from 'fast-check'
import { expect, test } from 'vitest'
import { LocalFrame } from '../geodesy/local-frame.js'
import { vectorAt } from '../geodesy/vector.js'
import { Random } from '../simulate/random.js'
import { expectNear } from '../testing/problems.js'
import { componentsAlong, toSigmas, variancesAlong, weightedRms } from './local.js'

const random = new Random(1, 'local')
const noise = (length: number) => new Float64Array(length).map(() => random.normal())
const frames = [new LocalFrame([3979316, 1050312, 4857067]), new LocalFrame([-4052052, 4212836, -2545105])]
const sites = [1, 0, 0, 1, 1]
const local = { axes: Float64Array.from(frames.flatMap(({ axes }) => axes.flat())), sites: Int32Array.from(sites) }

test("each point's vector and covariance are taken along the axes of its own site", () => {
  const [vectors, blocks] = [noise(15), noise(45)]
  const components = sites.flatMap((site, p) => frames[site].toEnu(vectorAt(vectors, p)))
  const variances = sites.flatMap((site, p) => [0, 1, 2].map((a) => frames[site].covariance(blocks, a, a, 9 * p)))
  expectNear(componentsAlong(vectors, local), components, 1e-14)
  expectNear(variancesAlong(blocks, local), variances, 1e-14)
})

test('no sigma falls below the least one, or below a share of the median, however many are equal', () => {
  const lists = fc.array(fc.integer({ min: -2, max: 12 }), { minLength: 1, maxLength: 300, size: 'max' })
  fc.assert(
    fc.property(lists, fc.constantFrom(0, 0.5, 1), (variances, share) => {
      const floor = Math.max(0.25, share * variances.toSorted((a, b) => a - b)[variances.length >> 1])
      const expected = variances.map((variance) => Math.sqrt(Math.max(variance, floor)))
      expect([...toSigmas(Float64Array.from(variances), 0.25, share)]).toEqual(expected)
    }),
    { seed: 1, numRuns: 500 },
  )
})

test('the RMS is weighted by 1/σ², leaves rejected points out, and is zero without any', () => {
  const values = Float64Array.of(1, 2, 0, 50, 50, 50, 4, -2, 6)
  const sigmas = Float64Array.of(1, 3, 1, 1, 1, 1, 2, 5, 1)
  expectNear(weightedRms(values, sigmas, Float64Array.of(0, 7, 0)), [2, 2, Math.sqrt(18)], 1e-15)
  expect(weightedRms(values, sigmas, Float64Array.of(-1, 7, 5))).toEqual([0, 0, 0])
})
