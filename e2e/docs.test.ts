import { spawnSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { folderWith } from '../solver/testing/folders.js'
import { epochframe, ROOT } from './testing/command.js'
import { serve, TOKEN } from './testing/server.js'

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
    (code) => code.match(/(?<=^npx epochframe )(?!serve|demo|fetch).*/gm) ?? [],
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

test('the project file of the manual adjusts', () => {
  writeFileSync(join(folder, 'example/project.yaml'), blocks('docs/project.md', 'yaml')[0])
  expect(expectSuccess(epochframe(folder, 'adjust', 'example/project.yaml', '--out', 'yaml'))).toContain('4 estimated')
})

test('the imports and the operations of the docs run', async () => {
  runCommands('docs/catalogue.md')
  runCommands('docs/new-campaign.md')
  const server = await serve(folder, ['--data', 'epochframe-data'])
  try {
    await server.adjust()
    for (const operation of blocks('docs/api.md', 'graphql'))
      expect(JSON.stringify(await server.ask(operation))).not.toContain('null')
    const env = { ...process.env, EPOCHFRAME_URL: server.url, EPOCHFRAME_TOKEN: TOKEN, no_proxy: '127.0.0.1' }
    for (const [language, command, expected] of [
      ['sh', ['sh', '-c'], /"status":"QUEUED"/],
      ['ts', [process.execPath, '--input-type=module', '-e'], /east: 2\d\./],
      ['python', ['python3', '-c'], /P001 \{'east': /],
    ] as const) {
      const run = spawnSync(command[0], [...command.slice(1), blocks('docs/api.md', language)[0]], {
        env,
        encoding: 'utf8',
      })
      // Not every machine has Python.
      if (language !== 'python' || !run.error) expect(expectSuccess(run)).toMatch(expected)
    }
    runCommands('docs/exports.md')
    runCommands('docs/report.md')
    runCommands('docs/deployment.md')
  } finally {
    await server.stop()
  }
})

test('every link of the manual leads somewhere', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
  ]
  for (const page of pages) {
    for (const [, file, anchor] of readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\(([^)#:]*)(?:#([^)]+))?\)/g)) {
      const target = readFileSync(file ? join(ROOT, page, '..', file) : join(ROOT, page), 'utf8')
      const anchors = target.match(/(?<=^#+ ).*/gm)?.map((title) =>
        title
          .toLowerCase()
          .replace(/[^\p{L}\d _-]/gu, '')
          .replaceAll(' ', '-'),
      )
      if (anchor) expect(anchors, `${page}: ${file}`).toContain(anchor)
    }
  }
})

test('the events example reads', () => {
  writeFileSync(join(folder, 'events.csv'), blocks('docs/events-and-equipment.md', 'csv')[0])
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
