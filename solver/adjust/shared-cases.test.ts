import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { readReference } from '../formats/read-reference.js'
import { readSolution } from '../formats/read-solution.js'
import { loadProject } from '../project/load-project.js'
import { expectSameResult, expectSound, siteOf, solve } from '../testing/problems.js'
import { hasShared, shared } from '../testing/shared.js'
import { adjust } from './adjust.js'

describe.skipIf(!hasShared)('with ../shared', () => {
  test.each([
    ['cases/one-frame/project.json', 'cases/one-frame/expected.json'],
    ['cases/network/project.json', 'cases/network/expected.json'],
    ['cases/network/paper.json', 'cases/network/paper.expected.json'],
    ['cases/network/ties.json', 'cases/network/ties.expected.json'],
    ['cases/mixed-forms/project.json', 'cases/mixed-forms/expected.json'],
    ['real/central-europe/project.json', 'real/central-europe/expected.json'],
  ])('%s matches its expected result', async (project, expected) => {
    const adjustment = await adjust(loadProject(shared(project)))
    expectSound(adjustment)
    expectSameResult(adjustment.result, JSON.parse(readFileSync(shared(expected), 'utf8')))
    expect(adjustment.result.simulated).toBe(project.startsWith('cases'))
  })

  describe('the three Bernese normal-equation files', () => {
    const inputs = (kind: string, helmert: string) =>
      ['DSO120570', 'DSO120580', 'DSO153100'].map((day) => ({
        kind,
        helmert,
        solution: readSolution(day, readFileSync(shared(`real/sinex/${day}_test.SNX`))),
      }))
    const rms = (values: number[]) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length)
    const aprioriSigma = ({ sites, varianceFactor }) =>
      rms(sites.flatMap(({ positionSigma }) => positionSigma)) / Math.sqrt(varianceFactor)

    test.each([0, 1, 2])('have sigmas of about 2 cm, and 1 mm without the common translation (file %i)', async (i) => {
      const input = inputs('campaign', '')[i]
      expect(aprioriSigma((await solve({ inputs: [input] })).result)).toBeCloseTo(0.02, 2)
      const reference = readReference('own', readFileSync(shared(`real/sinex/${input.solution.name}_test.SNX`)))
      const inner = aprioriSigma((await solve({ inputs: [{ ...input, helmert: 'T' }], reference })).result)
      expect(inner).toBeGreaterThan(0.0007)
      expect(inner).toBeLessThan(0.002)
    })

    test.each(['campaign', 'permanent'])('adjust together as %s solutions on the EPN reference', async (kind) => {
      const reference = readReference('EPN', readFileSync(shared('real/reference/EPN_A_IGb08_no_COVA.SNX')))
      const settings = { datum: { sites: ['AUT1', 'NICO', 'NOT1', 'TUC2', 'WTZR'] } }
      const { result } = await solve({ inputs: inputs(kind, 'T'), reference, settings })
      expect(result.sites).toHaveLength(18)
      expect(result.varianceFactor).toBeGreaterThan(0.5)
      expect(result.varianceFactor).toBeLessThan(20)
      // The Aegean moves south at about a centimetre a year, while Bavaria moves north with Eurasia.
      expect(siteOf(result, 'TUC2').velocityEnu[1]).toBeCloseTo(-0.012, 2)
      expect(siteOf(result, 'WTZR').velocityEnu[1]).toBeCloseTo(0.0155, 2)
      for (const { code, velocityDifferenceEnu } of result.datum.sites) {
        expect(Math.hypot(...velocityDifferenceEnu!.slice(0, 2)), code).toBeLessThan(0.003)
      }
    })
  })
})
