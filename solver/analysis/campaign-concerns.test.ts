import { expect, test } from 'vitest'
import { concernsAbout } from './campaign-concerns.js'

const campaign = (changes = {}): any => ({
  varianceFactor: 1.2,
  wrmsEnu: [0.001, 0.001, 0.004],
  points: 40,
  rejectedPoints: 0,
  occupations: [{ site: 'QAA1', firstEpoch: '2020-05-01T12:00:00Z', lastEpoch: '2020-05-03T12:00:00Z' }],
  ...changes,
})

function concerns(changes, others = [campaign(), campaign()], context = {}) {
  const own = campaign(changes)
  return concernsAbout(own, { campaigns: [own, ...others], heightDoubts: [], varianceComponents: [], ...context })
}

test('a variance factor is judged by those of the other campaigns, or else of the permanent solutions', () => {
  expect(concerns({})).toEqual([])
  expect(concerns({ varianceFactor: null })).toEqual([])
  expect(concerns({ varianceFactor: 14.5 })).toEqual([
    'Its variance factor is 14.5, against 1.2 for the other campaigns',
  ])
  expect(concerns({ varianceFactor: 14.5 }, [campaign({ varianceFactor: 11 })])).toEqual([])
  const beside = (factor: number) => ({ varianceComponents: [{ kind: 'permanent', factor }] })
  expect(concerns({ varianceFactor: 14.5 }, [], beside(9))).toEqual([])
  expect(concerns({ varianceFactor: 14.5 }, [], beside(1)).join()).toMatch(/1.0 for the permanent solutions/)
})

test('scatter, rejected points and heights that are still in use are concerns', () => {
  expect(concerns({ wrmsEnu: [0.001, 0.001, 0.02] }).join()).toMatch(
    /^Its WRMS is 1.0, 1.0, 20.0 mm, against 1.0, 1.0, 4.0 mm/,
  )
  expect(concerns({ rejectedPoints: 4 })).toEqual([])
  expect(concerns({ rejectedPoints: 5 }).join()).toMatch(/^5 of its 40 points/)
  const doubted = (status: string, epoch = '2020-05-02T12:00:00Z') =>
    concerns({}, [], { heightDoubts: [{ site: 'QAA1', firstEpoch: epoch, lastEpoch: epoch, status }] })
  expect(doubted('undecided')).toEqual(['A height is in doubt at QAA1'])
  expect(doubted('rejected')).toEqual([])
  expect(doubted('doubtful', '2021-05-02T12:00:00Z')).toEqual([])
})
