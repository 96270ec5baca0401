import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { extract } from 'tar'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { writeSimulation } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { smallNetwork } from '../../solver/testing/problems.js'
import { answersOf } from '../testing/answers.js'
import { epochframe, launch, ROOT } from '../testing/command.js'
import { resultOf, serve } from '../testing/server.js'

const folder = folderWith()
const run = (...args: string[]) => epochframe(folder, ...args)
let server

async function served(data: string) {
  const own = await serve(folder, ['--data', data])
  onTestFinished(() => own.stop())
  return own
}

beforeAll(async () => {
  await writeSimulation(smallNetwork(), join(folder, 'sim'))
  server = await serve(folder)
  run('import', 'sim/project.json', '--data', 'data')
  const text = 'Štrbské\tPleso \\N "and"\na line'
  await server.ask('mutation ($text: String) { updateSite(code: "E000", changes: { description: $text }) { code } }', {
    text,
  })
  await server.ask(`mutation { pinAdjustment(id: ${await server.adjust()}) { id } }`)
})
afterAll(() => server.stop())

test('a backup of a busy server restores into an empty folder, answers the same and goes on working', async () => {
  const before = await answersOf(server)
  let backedUp = false
  const backingUp = launch(folder, ['backup', 'backup', '--data', 'data'], /Backed up/).finally(() => (backedUp = true))
  while (!backedUp) await server.ask(`mutation { deleteAdjustment(id: ${await server.adjust()}) }`)
  await backingUp

  expect(run('restore', 'backup', '--data', 'restored', '--quiet')).toMatchObject({ status: 0, stderr: '' })
  expect(run('doctor', '--data', 'restored').stdout).toMatch(
    /PostgreSQL 17.*embedded[^]*9 sites[^]*All stored files are sound/,
  )
  const copy = await served('restored')
  expect(await answersOf(copy)).toEqual(before)
  expect(await resultOf(copy, await copy.adjust())).toEqual(before.result)
  expect((await copy.ask('{ adjustments(status: [QUEUED, RUNNING]) { totalCount } }')).adjustments.totalCount).toBe(0)
})

test('nothing is overwritten, and a backup that is damaged, unfinished or newer is refused', () => {
  const refusal = (...args: string[]) => {
    const { status, stderr } = run(...args, '--quiet')
    expect(status).toBe(1)
    return stderr
  }
  expect(refusal('backup', 'backup', '--data', 'data')).toMatch(/not empty/)
  expect(refusal('backup', 'more', '--data', 'typo')).toMatch(/no catalogue here/)
  expect(refusal('restore', 'backup', '--data', 'data')).toMatch(/already running/)
  expect(refusal('restore', 'backup', '--data', 'restored')).toMatch(/not empty/)
  expect(refusal('restore', 'sim', '--data', 'new')).toMatch(/manifest is missing/)

  const edited = (file: string, from: string | RegExp, to: string) => {
    cpSync(join(folder, 'backup'), join(folder, 'edited'), { recursive: true })
    writeFileSync(join(folder, 'edited', file), readFileSync(join(folder, 'backup', file), 'utf8').replace(from, to))
    return refusal('restore', 'edited', '--data', 'new')
  }
  expect(edited('manifest.json', '"formatVersion": 1', '"formatVersion": 2')).toMatch(/newer format/)
  expect(edited('manifest.json', /\d+_catalogue/, '29990101_future')).toMatch(/newer version/)
  expect(edited('tables/Estimate.txt', /\.\d/, '.x')).toMatch(/Estimate.txt: This file of the backup is damaged/)
  // The database of the failed restore is empty, and must not make the files beside it look like leftovers.
  expect(run('clear', '--data', 'new').stderr).toMatch(/nothing is cleared/)
  expect(run('restore', 'backup', '--data', 'new').status).toBe(0)
})

test('clearing takes what nothing refers to, and nothing else', async () => {
  run('clear', '--data', 'data')
  const before = await answersOf(server)
  const strays = ['files/ab/abcd', 'files/ab/abcd.1.partial', 'results/1-other.bin', 'tasks/1-1/ab/c', 'cache/ab/old']
  for (const path of strays.map((name) => join(folder, 'data', name))) {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, 'stray')
    utimesSync(path, 1, 1)
  }
  const left = () => strays.filter((name) => existsSync(join(folder, 'data', name)))
  expect([run('clear', '--data', 'data', '--dry-run').stdout, left()]).toEqual([
    expect.stringContaining('Would delete 5 files'),
    strays,
  ])
  expect([run('clear', '--data', 'data').stdout, left()]).toEqual([expect.stringContaining('Deleted 5 files'), []])
  expect(run('doctor', '--data', 'data')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Leftovers +0 files/),
  })
  expect(await answersOf(server)).toEqual(before)
})

test('a result of version 0.1.0 that is cut is named by doctor, backup and restore, and all the rest is kept', async () => {
  await extract({ file: join(ROOT, 'e2e/fixtures/simulated-catalogue-0.1.0.tgz'), cwd: folder })
  const [name] = readdirSync(join(folder, '0.1.0/results'))
  const whole = readFileSync(join(folder, '0.1.0/results', name))
  const named = {
    status: 1,
    stderr: expect.stringMatching(RegExp(`Adjustment ${parseInt(name)}: .* (cut short|missing). Copy results/${name}`)),
  }

  // It comes to harm in the backup.
  writeFileSync(join(folder, '0.1.0/results', name), whole.subarray(0, whole.length / 2))
  expect(run('restore', '0.1.0', '--data', 'old').stderr).toMatch(/backup is damaged.*--skip-damaged/)
  expect(run('restore', '0.1.0', '--data', 'old', '--skip-damaged')).toMatchObject(named)

  // It comes to harm in the data folder, so that its hash in the next backup is that of the damage.
  const server = await served('old')
  writeFileSync(join(folder, 'old/results', name), whole.subarray(0, whole.length / 2))
  expect(run('doctor', '--data', 'old')).toMatchObject(named)
  expect(run('backup', 'cut', '--data', 'old')).toMatchObject(named)
  expect(run('restore', 'cut', '--data', 'rest')).toMatchObject(named)

  // Both remedies.
  writeFileSync(join(folder, 'rest/results', name), whole)
  expect(run('doctor', '--data', 'rest').status).toBe(0)
  await server.ask(`mutation { pinAdjustment(id: ${await server.adjust()}) { id } }`)
  await server.ask(`mutation { deleteAdjustment(id: ${parseInt(name)}) }`)
  expect(run('backup', 'sound', '--data', 'old').status).toBe(0)
})

test('clear --cache works without a database, and takes nothing but entries of the cache', () => {
  for (const path of ['bare/cache/ab/entry', 'bare/cache/photos/mine']) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), '')
  }
  vi.stubEnv('DATABASE_URL', `postgresql:///none?host=${encodeURIComponent(join(folder, 'bare'))}`)
  onTestFinished(() => void vi.unstubAllEnvs())
  expect(run('clear', '--cache', '--data', 'bare')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Deleted 1 file,'),
    stderr: expect.stringMatching(/^warning: .*cannot be used/),
  })
  expect(existsSync(join(folder, 'bare/cache/photos/mine'))).toBe(true)
})
