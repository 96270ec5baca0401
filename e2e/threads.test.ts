/** The built solver, which alone has threads. */
import { spawnSync } from 'node:child_process'
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { writeSimulation } from '../solver/index.js'
import { loadOpenBlas } from '../solver/linalg/openblas-kernels.js'
import { folderWith } from '../solver/testing/folders.js'
import { estimatesOf, expectNear, expectSameResult, siteOf, smallNetwork } from '../solver/testing/problems.js'
import { ROOT } from './testing/command.js'

const folder = folderWith()
// Over 800 unknowns, so that the inverse is shared too.
const network = smallNetwork({ permanentSites: 60, intervalDays: 14, blunders: 0.002 })

const adjusted = (threads: number, kernels: string, root = ROOT, flags: string[] = []) =>
  printedBy(
    `await adjust(loadProject('sim/project.json'), { threads: ${threads} }).then(
      ({ result }) => console.log(JSON.stringify(result)), ({ name, message }) => console.log(JSON.stringify({ name, message })))`,
    kernels,
    root,
    flags,
  )

function printedBy(statements: string, kernels: string, root = ROOT, flags: string[] = []) {
  const program = `import { adjust, loadProject } from ${JSON.stringify(join(root, 'dist/index.js'))}\n${statements}`
  const env = { ...process.env, EPOCHFRAME_KERNELS: kernels }
  const run = spawnSync(process.execPath, [...flags, '--input-type=module', '-e', program], {
    cwd: folder,
    env,
    maxBuffer: 1e8,
  })
  expect([run.status, String(run.stderr)]).toEqual([0, ''])
  return JSON.parse(String(run.stdout))
}

function copyOfBuild() {
  const root = folderWith({ 'package.json': readFileSync(join(ROOT, 'package.json'), 'utf8') })
  cpSync(join(ROOT, 'dist'), join(root, 'dist'), { recursive: true, filter: (path) => !/dist.(web|types)$/.test(path) })
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'))
  return root
}

let alone
beforeAll(async () => {
  await writeSimulation(network, join(folder, 'sim'))
  alone = adjusted(1, 'wasm')
})

test('threads change no bit of the result, which is near the truth', () => {
  expect(adjusted(3, 'wasm')).toEqual(alone)
  expect([alone.kernels, alone.outliers.length > 0]).toEqual(['WebAssembly SIMD', true])
  for (const { code, velocity, kind } of network.sites)
    if (kind === 'permanent') expectNear(siteOf(alone, code).velocity, velocity, 0.005, code)
})

test('nor do they where some partial sums come from the cache, wherever the others lie', () => {
  const runs = printedBy(
    `const { createHash } = await import('node:crypto')
    const problem = loadProject('sim/project.json')
    problem.settings = { ...problem.settings, screening: false, varianceComponents: false, noise: 'white', detectJumps: false }
    for (const { source } of problem.inputs)
      source.sha256 = createHash('sha256').update((await import('node:fs')).readFileSync(source.path)).digest('hex')
    const [options, runs] = [{ threads: 3, cache: { folder: 'cache', version: 'one' } }, []]
    const days = problem.inputs.filter(({ kind }) => kind === 'permanent')
    await adjust(problem, options)
    for (const at of [4, days.length >> 1, -4]) {
      problem.events.push({ site: 'P007', kind: 'step', epoch: days.at(at).read().points[0].epoch - 1000 })
      runs.push([await adjust(problem, options), await adjust(problem, { threads: 1 })].map(({ result, reuse }) => ({ result, reuse })))
    }
    console.log(JSON.stringify(runs))`,
    'wasm',
  )
  expect(runs.map(([{ reuse }]) => reuse.partialSums.total - reuse.partialSums.reused)).toEqual([1, 1, 1])
  for (const [cached, fresh] of runs) expect(cached.result).toEqual(fresh.result)
})

test.each([
  ['fails to start', 'throw new Error("no memory")'],
  ['never takes a task', 'setInterval(() => {}, 1000)'],
])('the tasks of a worker that %s are done without it', (_, worker) => {
  const root = copyOfBuild()
  writeFileSync(join(root, 'dist/solver-worker.js'), worker)
  expect(adjusted(3, 'wasm', root)).toEqual(alone)
})

test.each(['cli.cjs', 'cli.js'])('all threads of dist/%s fuse their products', (file) => {
  const flags = process.versions.node.startsWith('20.') ? ['--experimental-wasm-relaxed-simd'] : []
  const command = [join(ROOT, 'dist', file), 'adjust', 'sim/project.json', '--out', file, '--quiet']
  const run = spawnSync(process.execPath, command, { cwd: folder, env: { ...process.env, EPOCHFRAME_KERNELS: 'wasm' } })
  expect([run.status, String(run.stderr)]).toEqual([0, ''])
  expect(JSON.parse(readFileSync(join(folder, file, 'result.json'), 'utf8'))).toEqual(adjusted(1, 'wasm', ROOT, flags))
})

test.runIf(loadOpenBlas())('OpenBLAS gives the same, and is named', () => {
  const result = adjusted(3, '')
  expect(result.kernels).toBe('OpenBLAS')
  expectSameResult(estimatesOf(result), estimatesOf(alone))
})

test('kernels that do not exist are refused, and a bad file is named whichever thread reads it', () => {
  expect(adjusted(2, 'gpu')).toEqual({ name: 'InputError', message: expect.stringContaining('EPOCHFRAME_KERNELS') })
  const names = [40, 61].map((s) => network.sessions[s].name)
  for (const name of names)
    writeFileSync(join(folder, 'sim', name), readFileSync(join(folder, 'sim', name)).subarray(0, 50_000))
  expect(adjusted(3, 'wasm').message.split('\n')).toEqual(
    names.map((name) => expect.stringMatching(`^${name}, line.*cut off`)),
  )
})

test('threads change no automatic event', async () => {
  const flawed = smallNetwork({ permanentSites: 10, years: 4, intervalDays: 7, jumps: 0, realistic: true })
  await writeSimulation(flawed, join(folder, 'flawed'))
  const [one, three] = printedBy(
    `const problem = loadProject('flawed/project.json')
    problem.settings = { ...problem.settings, noise: 'power-law', autoEvents: true }
    const runs = []
    for (const threads of [1, 3]) runs.push((await adjust(problem, { threads })).result)
    console.log(JSON.stringify(runs))`,
    'wasm',
  )
  expect(one.automaticEvents.length).toBeGreaterThan(0)
  expect(three).toEqual(one)
})
