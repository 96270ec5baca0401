import { expect, test } from 'vitest'
import { folderWith } from '../../solver/testing/folders.js'
import { hasShared, shared } from '../../solver/testing/shared.js'
import { epochframe } from '../testing/command.js'
import { expectSameAsFiles } from '../testing/same-numbers.js'
import { serve } from '../testing/server.js'

test
  .skipIf(!hasShared)
  .each([[['cases/network/project.json', 'cases/network/paper.json']], [['real/central-europe/project.json']]])(
  'the projects %j, imported and adjusted through GraphQL, give the numbers of adjust',
  async (projects) => {
    const folder = folderWith()
    const server = await serve(folder)
    try {
      for (const project of projects) {
        expect(epochframe(folder, 'import', shared(project), '--data', 'data', '--quiet')).toMatchObject({
          status: 0,
          stderr: '',
        })
        await expectSameAsFiles(server, await server.adjust(), shared(project))
      }
    } finally {
      await server.stop()
    }
  },
)
