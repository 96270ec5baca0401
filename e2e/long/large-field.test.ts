import { graphql } from 'graphql'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import pg from 'pg'
import { expect, test, vi } from 'vitest'
import { Catalogue } from '../../api/catalogue/catalogue.js'
import { resultsCache } from '../../api/catalogue/results.js'
import { Context } from '../../api/graphql/context.js'
import { schema } from '../../api/graphql/schema.js'
import { folderWith } from '../../solver/testing/folders.js'
import { epochframe } from '../testing/command.js'
import { gridSeries } from '../testing/grid.js'
import { serve } from '../testing/server.js'

const FIELD = `query ($id: ID) { velocityField(adjustment: $id, relativeTo: "0001") { adjustment { id } vectors {
  code velocity { east north up ellipse { semiMajor } } estimate { spanYears isDatumSite }
  site { description events { kind } equipment { model } campaigns { name } } } } }`

/** Each new connection of the pool gets its settings. */
const isNoSetUp = ([statement]: unknown[]) => !JSON.stringify(statement).includes('set_config')

test('the velocity field of 2,000 sites takes as many SQL statements as that of 3', async () => {
  const folder = folderWith()
  writeFileSync(join(folder, 'grid.txt'), gridSeries(2000))
  const server = await serve(folder)
  const catalogue = await Catalogue.open({ dataFolder: join(folder, 'data') })
  try {
    expect(epochframe(folder, 'import', 'grid.txt', '--data', 'data').status).toBe(0)
    const [few, all] = [await server.adjust('settings: { sites: ["0001", "0002", "0003"] }'), await server.adjust()]
    const statements = vi.spyOn(pg.Client.prototype, 'query')
    const measure = async (id: string) => {
      statements.mockClear()
      const contextValue = new Context({ catalogue, resultsOf: resultsCache(catalogue) } as any, false)
      const { data, errors }: any = await graphql({ schema, source: FIELD, variableValues: { id }, contextValue })
      expect(errors).toBeUndefined()
      return { sites: data.velocityField.vectors.length, statements: statements.mock.calls.filter(isNoSetUp).length }
    }
    const small = await measure(few)
    expect(small).toEqual({ sites: 3, statements: expect.toSatisfy((count) => count > 0 && count < 15) })
    expect(await measure(all)).toEqual({ sites: 2000, statements: small.statements })
  } finally {
    await catalogue.close()
    await server.stop()
  }
})
