import { ESLint } from 'eslint'
import { expect, test } from 'vitest'
import { ROOT } from './testing/command.js'

const eslint = new ESLint({
  cwd: ROOT,
  // These rules need no types, and loading them is slow.
  overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
  ruleFilter: ({ ruleId }) => /^imports\/|^no-restricted-/.test(ruleId),
})

async function brokenRules(filePath: string, text: string) {
  const [{ messages }] = await eslint.lintText(text, { filePath })
  return messages.map(({ ruleId }) => ruleId)
}

const ORDER = ['imports/folder-order']
const FORBIDDEN = ['no-restricted-imports']

test.each([
  ['solver/linalg/new.ts', '../geodesy/time.js', ORDER],
  ['solver/formats/sinex/new.ts', '../../adjust/adjust.js', ORDER],
  ['solver/parallel/new.ts', '../adjust/tasks.js', ORDER],
  ['solver/adjust/model/new.ts', '../normals/stack.js', ORDER],
  ['solver/adjust/quality/new.ts', '../iterate.js', ORDER],
  ['solver/report/new.ts', '../index.js', ORDER],
  ['solver/unlisted/new.ts', '../support/errors.js', ORDER],
  ['api/catalogue/new.ts', '../graphql/builder.js', ORDER],
  ['web/ui/new.tsx', '../shell/shell', ORDER],
  ['solver/adjust/new.ts', '../../api/log.js', FORBIDDEN],
  ['solver/new.ts', 'node:http', FORBIDDEN],
  ['solver/adjust/new.ts', '../linalg/back-ends/wasm-instance.js', FORBIDDEN],
  ['api/catalogue/new.ts', '../../solver/geodesy/time.js', FORBIDDEN],
  ['api/http/new.ts', '../../solver/index.js', FORBIDDEN],
  ['bench/new.ts', '../solver/geodesy/time.js', FORBIDDEN],
  ['web/site/new.tsx', '../../solver/internal', FORBIDDEN],
  ['drawing/map/new.ts', '../../web/ui/theme', FORBIDDEN],
  ['drawing/new.ts', 'node:fs', FORBIDDEN],
  ['solver/report/new.ts', '../../drawing/pen.js', FORBIDDEN],
  ['solver/report/new.ts', '../../drawing/index.js', []],
  ['solver/noise/new.ts', '../linalg/back-ends/kernel-module.js', []],
  ['solver/adjust/normals/new.ts', '../model/model.js', []],
  ['api/http/new.ts', '../../solver/internal.js', []],
])('the linter checks an import of types in %s from %s', async (file, imported, rules) => {
  expect(await brokenRules(file, `import type { A } from '${imported}'\n`)).toEqual(rules)
})

test.each([
  "import type { Adjustment } from './adjustments.js'",
  "export * from './adjustments.js'",
  "await import('./adjustments.js')",
])('the linter finds the circle that %s closes through other files', async (text) => {
  expect(await brokenRules('api/catalogue/stored-settings.ts', text)).toEqual(['imports/no-cycle'])
})

test.each([
  ['const [a, b] = [1, 2]', 1],
  ['let [a, b] = [1, 2] as const', 1],
  ['const [a, b] = pair()', 0],
  ['const [first] = [...set]', 0],
  ['const list = [1, 2]', 0],
])('the linter checks that %s declares one named value', async (text, errors) => {
  expect(await brokenRules('api/new.ts', text)).toHaveLength(errors)
})
