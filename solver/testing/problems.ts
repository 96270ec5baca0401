import { expect } from 'vitest'
import { adjust } from '../adjust/adjust.js'
import { InputError } from '../support/errors.js'
import { isoOf } from '../geodesy/time.js'
import { observer } from '../simulate/observe.js'
import { simulateNetwork } from '../simulate/random-network.js'
import { declaredEvents, referenceOf } from '../simulate/write-simulation.js'

/** The paper's adjustment and no more. */
const PLAIN = { screening: false, varianceComponents: false, noise: 'white', detectJumps: false } as const

/** A small network: 3 years of four-weekly solutions. */
export const smallNetwork = (options = {}) =>
  simulateNetwork({ permanentSites: 7, epochSites: 2, years: 3, intervalDays: 28, campaigns: 3, jumps: 2, ...options })

/** A problem held in memory, in a form that a test can edit before `solve` or `explicitSolution` takes it. */
export function caseOf(network, settings = {}): any {
  const observe = observer(network)
  return {
    inputs: network.sessions.map((session) => ({ kind: session.kind, helmert: 'TRS', solution: observe(session) })),
    events: network.sites.flatMap(declaredEvents),
    reference: referenceOf(network),
    settings: {
      ...PLAIN,
      referenceEpoch: isoOf(network.referenceEpoch),
      datum: { method: 'minimum-constraints', parameters: 'TRS' },
      ...settings,
    },
  }
}

export async function solve({ inputs, ...rest }, options?) {
  const adjustment = await adjust(
    { ...rest, inputs: inputs.map(({ solution, ...input }) => ({ ...input, read: () => solution })) },
    options,
  )
  expectSound(adjustment)
  return adjustment
}

/** What must hold of every adjustment. */
export function expectSound({ result, series }) {
  const unsound: string[] = []
  JSON.stringify(result, (key, value) => {
    if (typeof value === 'number' && !Number.isFinite(value)) unsound.push(key)
    if (/Sigma$/.test(key) && Array.isArray(value) && value.some((sigma) => sigma < 0)) unsound.push(key)
    return value
  })
  expect(unsound).toEqual([])
  expect(result.degreesOfFreedom).toBe(result.observations - result.unknowns + result.conditions)
  result.sites.forEach((site, i) => {
    const { epochs, solutions, residualEnu, modelEnu, sigmaEnu } = series[i]
    expect([series[i].site, epochs.length]).toEqual([site.code, site.points])
    expect(epochs.every((epoch, row) => row === 0 || epoch >= epochs[row - 1])).toBe(true)
    expect(solutions.every((index) => index in result.solutions)).toBe(true)
    expect([residualEnu, modelEnu, sigmaEnu].every((values) => values.every(Number.isFinite))).toBe(true)
  })
}

/** The message of the InputError that some work must end in. */
export async function refusal(work: () => unknown): Promise<string> {
  const error = await (async () => work())().then(
    () => new Error('The input was accepted'),
    (thrown) => thrown,
  )
  if (!(error instanceof InputError)) throw error
  expect(error.message).not.toMatch(/NaN|undefined|\[object/)
  for (const fault of error.faults) expect(fault.remedy).not.toBe('')
  return error.message
}

export const siteOf = (result, code: string) => result.sites.find((site) => site.code === code)

export function expectNear(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number, label = '') {
  expect(actual.length, label).toBe(expected.length)
  const worst = Array.from(actual).reduce((most, value, i) => Math.max(most, Math.abs(value - expected[i])), 0)
  expect(worst, label).toBeLessThanOrEqual(tolerance)
}

/** 0.001 mm, 0.001 mm/yr, and 0.1 % for sigmas and the variance factor, over every field that `expected` has. */
export function expectSameResult(actual, expected, path = 'result') {
  if (typeof expected === 'number') {
    const tolerance = /Sigma|varianceFactor/.test(path) ? 1e-3 * expected : 1e-6
    if (!(Math.abs(actual - expected) <= tolerance)) expect(actual, path).toBe(expected)
  } else if (expected !== null && typeof expected === 'object') {
    if (Array.isArray(expected)) expect(actual, path).toHaveLength(expected.length)
    for (const key of Object.keys(expected)) expectSameResult(actual[key], expected[key], `${path}.${key}`)
  } else expect(actual, path).toBe(expected)
}

/** The fields that are compared between two adjustments. */
export const estimatesOf = ({ varianceFactor, degreesOfFreedom, sites }) => ({
  varianceFactor,
  degreesOfFreedom,
  sites: sites.map(({ code, kind, epoch, position, positionSigma, velocity, velocitySigma, seasonal, events }) => ({
    ...{ code, kind, epoch, position, positionSigma, velocity, velocitySigma },
    seasonal: seasonal.map(({ sin, cos }) => ({ sin, cos })),
    events: events.map(({ epoch, kind, amplitude }) => ({ epoch, kind, amplitude })),
  })),
})
