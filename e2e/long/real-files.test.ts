import { describe, expect, test } from 'vitest'
import { expectNear } from '../../solver/testing/problems.js'
import { hasShared, shared } from '../../solver/testing/shared.js'
import { served } from '../testing/served.js'

const ENU = '{ east north up }'

describe.skipIf(!hasShared)("other producers' files", () => {
  const server = served({})

  test('the Central European project differs from ITRF2014 as its expected result does', async () => {
    server.import(shared('real/central-europe/project.json'))
    server.import(shared('real/reference/ITRF2014_GNSS.SSC.txt'))
    await server.adjust()
    const { publishedFields } = await server.ask(
      `{ publishedFields { comparison(assume: ITRF2014) { rms ${ENU} sites { estimate { code } } } } }`,
    )
    expect(publishedFields[0].comparison.sites).toHaveLength(11)
    expectNear(Object.values(publishedFields[0].comparison.rms), [0.56, 0.28, 1.0], 0.02)
  })

  test('all the others are imported', () => {
    const files = server.import(
      ...['equipment', 'events', 'reference', 'series', 'sinex', 'velocities'].map((name) => shared('real', name)),
    )
    expect(files).toHaveLength(28)
    expect(
      files.filter(({ outcome }) => outcome === 'REFUSED').map(({ name, message }) => `${name}: ${message}`),
    ).toEqual([])
  })
})
