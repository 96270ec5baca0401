import { describe, expect, test } from 'vitest'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { densePropagation, largestDifference } from '../../testing/dense-propagation.js'
import { caseOf, expectNear, smallNetwork, solve } from '../../testing/problems.js'

/** The solver keeps redundancies in single precision. */
const EXACT = 1e-5

const noisyCase = (options = {}) =>
  caseOf(smallNetwork({ seed: 5, flickerNoiseMm: [3, 3, 9], intervalDays: 21, ...options }), {
    noise: 'coloured',
    seasonal: { periodsDays: [365.25] },
  })

/** Every solution then weighs the sites alike, and what a station's terms do not fit cancels exactly. */
function withOneCovariance(problem) {
  const { points } = problem.inputs[0].solution
  const blocks = points.flatMap(({ position }, p) => [
    ...new LocalFrame(position).covarianceToXyz([1e-6 * (1 + p / 4), 0, 0, 0, 1.5e-6, 0, 0, 0, 9e-6]),
  ])
  for (const { solution } of problem.inputs) solution.covariance = { form: 'blocks', values: Float64Array.from(blocks) }
  return problem
}

async function differenceFromDense(problem, options?) {
  const adjustment = await solve(problem, { covariance: true })
  return largestDifference(adjustment.covariance.matrix, densePropagation(problem, adjustment, options))
}

describe('the realistic covariance equals a dense propagation of the noise', () => {
  const regular = () => withOneCovariance(noisyCase({ gaps: 0, jumps: 0, epochSites: 0, campaigns: 0 }))

  test('under minimum constraints', async () => {
    expect(await differenceFromDense(regular())).toBeLessThan(EXACT)
  })

  test('with translations only', async () => {
    const problem = regular()
    for (const input of problem.inputs) input.helmert = 'T'
    problem.settings.datum.parameters = 'T'
    expect(await differenceFromDense(problem)).toBeLessThan(EXACT)
  })
})

describe('with gaps, steps, campaigns and correlations', () => {
  const VARIANTS = {
    'minimum constraints': () => {},
    'no transformations': (problem) => {
      for (const input of problem.inputs) input.helmert = ''
      problem.settings.datum = { method: 'none' }
    },
    'reference velocities': (problem) => {
      problem.settings.datum = { method: 'reference-velocities' }
      problem.inputs.find(({ kind }) => kind === 'permanent').helmert = ''
      problem.settings.seasonal = { periodsDays: [] }
    },
  }

  test.for(Object.entries(VARIANTS))('%s: it equals a dense propagation of the split noise', async ([, change]) => {
    const problem = noisyCase()
    change(problem)
    expect(await differenceFromDense(problem, { split: true })).toBeLessThan(EXACT)
  })

  test('splitting the noise changes no sigma of a velocity by more than 5 %', async () => {
    const problem = noisyCase()
    const adjustment = await solve(problem, { covariance: true })
    const { parameters, matrix } = adjustment.covariance
    const dense = densePropagation(problem, adjustment)
    const ratios = parameters.flatMap(({ term }, i) =>
      term === 'velocity' ? Math.sqrt(matrix[i * (parameters.length + 1)] / dense[i][i]) : [],
    )
    expectNear(ratios, new Array(27).fill(1), 0.05)
  })
})
