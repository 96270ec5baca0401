import { expect } from 'vitest'
import { adjust, loadProject } from '../../solver/index.js'
import { resultOf } from './server.js'

/** Equal but for the last digits, which the change of unit costs. */
function expectSame(actual, expected, path: string) {
  if (typeof actual === 'number')
    expect(Math.abs(actual - expected), path).toBeLessThanOrEqual(1e-13 * Math.abs(expected) + 1e-17)
  else if (actual === null || typeof actual !== 'object') expect(actual, path).toBe(expected)
  else {
    if (Array.isArray(actual)) expect(actual, path).toHaveLength(expected.length)
    for (const key of Object.keys(actual)) expectSame(actual[key], expected[key], `${path}.${key}`)
  }
}

/** That an adjustment from the catalogue has the numbers that `adjust` gives for a project. */
export async function expectSameAsFiles(server, id: string, project: string) {
  const fromFiles = await adjust(loadProject(project), { covariance: true })
  expectSame(await resultOf(server, id), fromFiles.result, 'result')
  return fromFiles
}
