import { expect, test } from 'vitest'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { plus } from '../../geodesy/vector.js'
import { repeatabilityTable } from '../../report/repeatability-table.js'
import { caseOf, expectNear, smallNetwork, solve } from '../../testing/problems.js'
import { rowsOf, tableOf } from '../../testing/series.js'

const moved = (row, enu) => ({ ...row, position: plus(row.position, new LocalFrame(row.position).toXyz(enu)) })

test('repeatability is the standard deviation of the days of an occupation', async () => {
  const rows = rowsOf(['QEE5'], [0, 1, 2, 700], { noise: 0 })
  const offsets = [
    [0.001, 0, 0.004],
    [0, 0.003, 0],
    [-0.001, 0, -0.004],
    [0, 0, 0],
  ]
  const input = tableOf(
    rows.map((row, i) => moved(row, offsets[i])),
    { kind: 'campaign', name: '=Tatras' },
  )
  const { result } = await solve({ inputs: [input], settings: { screening: false } })
  const [{ name, occupations }] = result.campaigns
  expect([name, ...occupations.map(({ days }) => days)]).toEqual(['=Tatras', 3, 1])
  expectNear(occupations[0].repeatabilityEnu, [0.001, Math.sqrt(3) * 0.001, 0.004], 1e-5)
  expect(occupations[1].repeatabilityEnu).toBeNull()
  expect(repeatabilityTable(result.campaigns, result).split(/\r?\n/)[1]).toMatch(
    /^'=Tatras,QEE5,.*,3,0,1,1.7321,4,[-\d]/,
  )
})

test.each([true, false])(
  'a noisy campaign shows in its variance factor, with components %s',
  async (varianceComponents) => {
    const problem = caseOf(smallNetwork({ epochSites: 5, campaigns: 4, campaignDays: 3 }), { varianceComponents })
    for (const { solution } of problem.inputs.filter(({ kind }) => kind === 'campaign').slice(3, 6))
      solution.covariance.values = solution.covariance.values.map((value) => value / 16)
    const { campaigns, solutions } = (await solve(problem)).result
    expect(campaigns.map(({ varianceFactor }) => varianceFactor > 6)).toEqual([false, true, false, false])
    expect(solutions.filter(({ group }) => group === campaigns[1].name)).toHaveLength(3)
  },
)

test('marks close together are offered for a tie until they are tied', async () => {
  const rows = rowsOf(['QAA1', 'QBB2'], [0, 700, 1400])
  const inputs = [tableOf([...rows, moved({ ...rows[0], site: 'QAA0' }, [30, 40, 0])], { kind: 'campaign' })]
  const { result } = await solve({ inputs })
  expect(result.suggestedTies).toEqual([{ sites: ['QAA1', 'QAA0'], distance: expect.closeTo(50, 0) }])
  expect(result.warnings.join()).toMatch(/QAA0 \(from QAA1\): Could get a velocity/)
  const tied = await solve({ inputs, settings: { velocityTies: [{ sites: ['QAA0', 'QAA1'] }] } })
  expect(tied.result.suggestedTies).toEqual([])
})
