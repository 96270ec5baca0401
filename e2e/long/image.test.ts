/** What the Dockerfile ships, without Docker: the same script fills a folder, and the command runs from there alone. */
import { execFileSync, spawnSync } from 'node:child_process'
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { create } from 'tar'
import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { RUN_AS } from '../../api/database/run-as.js'
import { packagedBinaries } from '../../api/database/packaged-binaries.js'
import { BUNDLED } from '../../scripts/bundled-libraries.js'
import { writeSimulation } from '../../solver/index.js'
import { loadOpenBlas } from '../../solver/linalg/openblas-kernels.js'
import { folderWith } from '../../solver/testing/folders.js'
import { smallNetwork } from '../../solver/testing/problems.js'
import { launch, ROOT } from '../testing/command.js'
import { expectSameAsFiles } from '../testing/same-numbers.js'
import { clientOf, TOKEN } from '../testing/server.js'

const folder = folderWith()
const image = join(folder, 'image')
const bin = join(image, 'dist/cli.cjs')

/** As in the image, the user is not root and cannot write to the program. */
function node(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', ...RUN_AS })
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' })
  return stdout
}
/** PostgreSQL's programs hand paths to a shell. Root has another way into the folder, so this is tested here. */
const DATA = ['--data', process.platform === 'win32' ? '%PATH%' : 'a $HOME "b" `c`']
const epochframe = (...args: string[]) => node(folder, bin, ...args, '--quiet')

beforeAll(async () => {
  // This does what the package's install script does, where that was not run.
  await packagedBinaries()
  chmodSync(folder, 0o777)
  execFileSync(process.execPath, ['scripts/ship.js', image], { cwd: ROOT })
  await writeSimulation(smallNetwork(), join(folder, 'sim'))
})

test('the Dockerfile ships that folder, which has no tools, no types and no source maps', () => {
  const dockerfile = readFileSync(join(ROOT, 'Dockerfile'), 'utf8')
  expect(dockerfile).toContain('node scripts/ship.js /opt/epochframe\n')
  expect(dockerfile.match(/^COPY --from.*/gm)).toEqual(['COPY --from=build /opt/epochframe /opt/epochframe'])
  const unwanted = ['prisma', 'typescript', '@prisma/engines', '@types', 'react', 'next', 'esbuild']
  expect(unwanted.filter((name) => existsSync(join(image, 'node_modules', name)))).toEqual([])
  const paths = readdirSync(image, { recursive: true, encoding: 'utf8' })
  expect(paths.filter((path) => /\.(ts|map)$/.test(path))).toEqual([])
  expect(paths.reduce((bytes, path) => bytes + statSync(join(image, path)).size, 0)).toBeLessThan(200e6)
})

test('every library that is not built in loads there', () => {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
  // These two are loaded by a path within them.
  const entries = { '@prisma/client': '@prisma/client/runtime/client', 'read-excel-file': 'read-excel-file/node' }
  const names = Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))
  const imports = names.map((name) => `import '${entries[name] ?? name}'\n`)
  writeFileSync(join(image, 'all.js'), `${imports.join('')}console.log('loaded')`)
  expect(node(image, 'all.js')).toBe('loaded\n')
})

test('it imports, serves, adjusts and backs up', async () => {
  epochframe('import', 'sim/project.json', ...DATA)
  await create({ file: join(folder, 'campaigns.tgz'), gzip: true, cwd: join(folder, 'sim') }, ['campaigns'])
  expect(epochframe('import', 'campaigns.tgz', '--dry-run', ...DATA)).not.toMatch(/refused/)
  const ready = /is at (http:\/\/[^/]+)[^]*data in/
  const running = await launch(
    folder,
    ['serve', '--port', '0', ...DATA],
    ready,
    { EPOCHFRAME_TOKEN: TOKEN },
    { bin, ...RUN_AS },
  )
  onTestFinished(async () => expect([await running.stop(), running.output.stderr]).toEqual([0, '']))
  const server = clientOf(running.match[1])
  for (const path of ['/', '/graphql', '/healthz', '/basemap/countries-50m.json'])
    expect((await fetch(server.url + path, { headers: { accept: 'text/html' } })).status, path).toBe(200)
  await expectSameAsFiles(server, await server.adjust(), join(folder, 'sim/project.json'))

  expect(epochframe('adjust', 'sim/project.json', '--out', 'result')).toContain('permanent')
  expect(epochframe('backup', 'backup', ...DATA)).toContain('Backed up')
  expect(epochframe('doctor', ...DATA)).toContain(`${loadOpenBlas() ? 'OpenBLAS' : 'WebAssembly'} for large matrices`)
})
