import { ESLint } from 'eslint'
import { expect, test } from 'vitest'
import { ROOT } from './testing/command.js'

const eslint = new ESLint({
  cwd: ROOT,
  // This rule needs no types, and loading them is slow.
  overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
  ruleFilter: ({ ruleId }) => ruleId === 'no-restricted-imports',
})

test.each([
  ['solver/linalg/dense.ts', '../geodesy/time.js', 1],
  ['solver/formats/sinex/blocks.ts', '../../adjust/model.js', 1],
  ['solver/adjust/model.ts', '../formats/read.js', 1],
  ['solver/adjust/model.ts', '../../api/cli/main.js', 1],
  ['solver/index.ts', 'node:http', 1],
  ['solver/adjust/model.ts', '../linalg/dense.js', 0],
])('the linter checks an import in %s of %s', async (filePath, imported, errors) => {
  const [{ messages }] = await eslint.lintText(`import '${imported}'\n`, { filePath })
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(new Array(errors).fill('no-restricted-imports'))
})
