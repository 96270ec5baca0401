/** A data folder on a small tmpfs that really fills up. Skipped where the tests may not mount one. */
import { spawnSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { writeSimulation } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { smallNetwork } from '../../solver/testing/problems.js'
import { epochframe } from '../testing/command.js'
import { postmasterOf } from '../testing/database.js'
import { serve, TOKEN, until } from '../testing/server.js'

const folder = folderWith()
const disk = join(folder, 'data')
const filler = join(disk, 'cache/ab/filler')
const network = smallNetwork()
const run = (...args: string[]) => epochframe(folder, ...args, '--data', 'data')
const mount = (options: string) => spawnSync('mount', ['-t', 'tmpfs', '-o', options, 'tmpfs', disk]).status === 0
const FULL = /The disk is full.*Free some space.*clear --cache/
const IMPORT =
  'mutation ($files: [UploadInput!]!) { importUploads(files: $files, kind: PERMANENT) { files { outcome message } } }'
const DESCRIBE =
  'mutation ($code: String!, $text: String) { updateSite(code: $code, changes: { description: $text }) { code } }'

function fillUp() {
  mkdirSync(join(filler, '..'), { recursive: true })
  const megabyte = Buffer.alloc(1 << 20)
  expect(() => {
    for (;;) writeFileSync(filler, megabyte, { flag: 'a' })
  }).toThrow(/ENOSPC/)
}

mkdirSync(disk)

describe.runIf(mount('size=120m'))('on a full disk', () => {
  beforeAll(() => writeSimulation(network, join(folder, 'sim')))
  afterAll(() => void spawnSync('umount', ['--lazy', disk]))

  test('a command says so, and clear --cache needs no database', () => {
    fillUp()
    expect(run('import', 'sim/project.json').stderr).toMatch(FULL)
    rmSync(filler)
    expect(run('import', 'sim/project.json').status).toBe(0)
    fillUp()
    expect(run('doctor')).toMatchObject({ status: 1, stderr: expect.stringMatching(FULL) })
    expect(run('clear', '--cache', '--dry-run')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(filler),
      stderr: expect.stringMatching(/^warning: This concerns the cache alone/),
    })
    expect(run('clear', '--cache')).toMatchObject({ status: 0, stderr: '' })
    expect(run('doctor').status).toBe(0)
  })

  test('with no room for even a lock, it says so at once', () => {
    expect(mount('remount,nr_inodes=4000')).toBe(true)
    onTestFinished(() => void mount('remount,nr_inodes=100000'))
    mkdirSync(join(filler, '..'), { recursive: true })
    expect(() => {
      for (let i = 0; ; i++) writeFileSync(filler + i, '')
    }).toThrow(/ENOSPC/)
    expect(run('doctor').stderr).toMatch(FULL)
    expect(run('clear', '--cache')).toMatchObject({ status: 0, stderr: '' })
  })

  test('a server says so of every write, keeps the upload, and goes on once there is room', async () => {
    const server = await serve(folder)
    onTestFinished(() => server.stop())
    const text = readFileSync(join(folder, 'sim', network.sessions[3].name), 'utf8')
    writeFileSync(join(folder, 'new.snx'), text.replace('Simulated network', 'Simulated, another'))
    const files = [await server.upload(join(folder, 'new.snx'))]
    const said = async (query: string, variables = {}) => JSON.stringify(await server.post(query, variables))
    fillUp()

    const headers = { authorization: `Bearer ${TOKEN}` }
    expect(await (await fetch(`${server.url}/uploads`, { method: 'POST', body: text, headers })).text()).toMatch(FULL)
    expect(await said(IMPORT, { files })).toMatch(FULL)
    // The table's last page still has room for the first few.
    const { sites } = await server.ask('{ sites { nodes { code } } }')
    const answers = []
    for (const { code } of sites.nodes) answers.push(await said(DESCRIBE, { code, text: 'x'.repeat(1000) }))
    expect(answers.at(-1)).toMatch(/PostgreSQL cannot write/)
    expect(answers.at(-1)).toMatch(FULL)

    // Once PostgreSQL has ended it cannot start, however often the server tries.
    process.kill(postmasterOf(disk), 'SIGQUIT')
    await until(async () => !(await fetch(`${server.url}/healthz`)).ok)
    fillUp()
    expect(await said(IMPORT, { files })).toMatch(FULL)

    expect(run('clear', '--cache').status).toBe(0)
    await until(async () => (await fetch(`${server.url}/healthz`)).ok)
    expect((await server.ask(IMPORT, { files })).importUploads.files).toMatchObject([{ outcome: 'STORED' }])
    expect(readdirSync(join(disk, 'uploads'))).toEqual([])
    await server.adjust()
    expect(run('doctor').status).toBe(0)
  })
})
