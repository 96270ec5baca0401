import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { expectNear, refusal } from '../testing/problems.js'
import { hasShared, shared } from '../testing/shared.js'
import { inspect } from './inspect.js'
import { readReference, readSolution } from './read.js'

const bytesOf = (path: string) => readFileSync(shared('real', path))
const solutionOf = (name: string, options?) => readSolution(name, bytesOf(`sinex/${name}`), options)

describe.skipIf(!hasShared)("other producers' files in ../shared", () => {
  test.each([
    ['sinex/ESA0OPSFIN_20241850000_01D_01D_SOL.SNX', 150, /STD_DEV/],
    ['sinex/JAX0MGXFIN_20202440000_01D_000_SOL.SNX', 133, /STD_DEV/],
    ['sinex/F1_231600.SNX', 3, /STD_DEV/],
    ['sinex/F1_162080.SNX', 7, /as delivered.*negative eigenvalues/],
    ['sinex/STR1AUSPOS.SNX', 15, /^$/],
    ['series/KATO.txt', 1, /^$/],
    ['central-europe/soln.snx', 1524, /^$/],
    ['reference/EPN_A_IGb08_no_COVA.SNX', 257, /%ENDSNX/],
  ])('%s has %i sites', (path, count, warning) => {
    const { sites, warnings } = inspect(path, bytesOf(path))
    expect(sites).toHaveLength(count)
    expect(warnings.join()).toMatch(warning)
  })

  test('the L and U copies give the same solution', () => {
    const [lower, upper] = [solutionOf('testsnx1.in.snx'), solutionOf('testsnx2.in.snx')]
    expect({ ...lower, name: '' }).toEqual({ ...upper, name: '' })
  })

  test('taking the constraints out of STR1AUSPOS frees its translation', () => {
    const [free, delivered] = [solutionOf('STR1AUSPOS.SNX'), solutionOf('STR1AUSPOS.SNX', { removeConstraints: false })]
    expect(delivered.points[0]).toMatchObject({
      site: 'ALIC',
      position: [-4052052.96884358, 4212835.95074131, -2545104.26632942],
    })
    expect(delivered.covariance.values[0]).toBe(0.18313251758458e-5)
    expect(free.covariance.values[0]).toBeGreaterThan(20 * delivered.covariance.values[0])
  })

  test('a multi-year solution is a reference with segments, and not an input', async () => {
    const bytes = bytesOf('reference/EPN_A_IGb08_no_COVA.SNX')
    const { segments, velocityCovariance } = readReference('EPN', bytes)
    expect(segments[0]).toMatchObject({
      site: 'BOR1',
      domes: '12205M002',
      start: Date.UTC(1996, 0, 7),
      epoch: Date.UTC(2005, 0, 1),
    })
    expectNear(
      [segments[0].velocity![0], Math.sqrt(velocityCovariance.values[0])],
      [-0.0171898778404783, 0.2135e-4],
      1e-18,
    )
    expect(await refusal(() => readSolution('EPN', bytes))).toMatch(/multi-year solution/)
  })
})
