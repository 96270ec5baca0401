import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { folderWith } from '../solver/testing/folders.js'
import { epochframe, ROOT } from './testing/command.js'
import { serve } from './testing/server.js'

const folder = folderWith()
const blocks = (page: string, language: string) =>
  [...readFileSync(join(ROOT, page), 'utf8').matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(
    ([, code]) => code,
  )

function expectSuccess({ status, stderr, stdout }) {
  expect(status, stderr + stdout).toBe(0)
  return stdout
}

function runCommands(page: string) {
  const commands = blocks(page, 'sh').flatMap(
    (code) => code.match(/(?<=^npx epochframe )(simulate|adjust|import) .*/gm) ?? [],
  )
  expect(commands).not.toEqual([])
  for (const command of commands) expectSuccess(epochframe(folder, ...command.split(' ')))
}

beforeAll(() => {
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(ROOT, join(folder, 'node_modules/epochframe'))
  runCommands('README.md')
})

test('the simulation example runs', () => runCommands('docs/simulation.md'))

test.each(['README.md', 'docs/project.md'])('the project file in %s adjusts', (page) => {
  writeFileSync(join(folder, 'example/project.yaml'), blocks(page, 'yaml')[0])
  expect(expectSuccess(epochframe(folder, 'adjust', 'example/project.yaml', '--out', 'yaml'))).toContain('4 estimated')
})

test('the imports and the operations of the docs run', async () => {
  runCommands('docs/catalogue.md')
  const server = await serve(folder, ['--data', 'epochframe-data'])
  try {
    await server.adjust()
    for (const operation of blocks('docs/api.md', 'graphql'))
      expect(JSON.stringify(await server.ask(operation))).not.toContain('null')
  } finally {
    await server.stop()
  }
})

test('the events example reads', () => {
  writeFileSync(join(folder, 'events.csv'), blocks('docs/formats.md', 'csv')[1])
  expect(JSON.parse(expectSuccess(epochframe(folder, 'inspect', 'events.csv', '--json')))).toMatchObject({
    records: 3,
    warnings: [],
  })
})

test.each([
  [0, /SIMULATED DATA/],
  [1, /site: 'P000', term: 'position'/],
])('library example %i runs against the built package', (i, expected) => {
  writeFileSync(join(folder, 'example.mjs'), blocks('docs/library.md', 'js')[i])
  expect(expectSuccess(spawnSync(process.execPath, ['example.mjs'], { cwd: folder, encoding: 'utf8' }))).toMatch(
    expected,
  )
})

test('the built types check in a strict project', () => {
  const program = `import { adjust, loadProject, type SiteResult } from 'epochframe'
    const sites: SiteResult[] = (await adjust({ ...loadProject('p'), settings: { noise: 'white' } })).result.sites
    // @ts-expect-error a velocity may be null
    export const east: number = sites[0]!.velocityEnu[0]`
  writeFileSync(join(folder, 'typed.mts'), program)
  const options = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', '--skipLibCheck', 'typed.mts']
  expectSuccess(
    spawnSync(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), ...options], {
      cwd: folder,
      encoding: 'utf8',
    }),
  )
})
