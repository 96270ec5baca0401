import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import pg from 'pg'
import { expect, onTestFinished, test, vi } from 'vitest'
import { openEmbedded } from '../../api/database/embedded.js'
import { LOCKS } from '../../api/database/locks.js'
import { writeSimulation } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { smallNetwork } from '../../solver/testing/problems.js'
import { epochframe } from '../testing/command.js'
import { caughtWaiting, postmasterOf } from '../testing/database.js'
import { expectSameAsFiles } from '../testing/same-numbers.js'
import { serve } from '../testing/server.js'

async function simulated() {
  const folder = folderWith()
  await writeSimulation(smallNetwork(), join(folder, 'sim'))
  return folder
}
const isRunning = (folder: string) => existsSync(join(folder, 'data/postgres/cluster/postmaster.pid'))

test('the embedded database starts in a closed folder, is adopted after a kill, and stops with its last user', async () => {
  const folder = await simulated()
  expect(epochframe(folder, 'import', 'sim', '--data', 'data', '--quiet')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 skipped'),
  })
  expect([isRunning(folder), statSync(folder).mode & 0o077]).toEqual([false, 0])

  const killed = await serve(folder)
  await killed.stop('SIGKILL')
  expect(isRunning(folder)).toBe(true)
  const server = await serve(folder)
  onTestFinished(() => server.stop())
  const { port } = new URL(server.url)
  expect(epochframe(folder, 'serve', '--data', 'other', '--port', port)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/port \d+ is in use/),
  })
  // A folder imported with no word on its files gets the kinds, the reference and the events that its project names.
  const id = await server.adjust(
    `settings: { referenceEpoch: "${new Date(smallNetwork().referenceEpoch).toISOString()}", datum: { reference: 1 }, screening: false, varianceComponents: false, noise: WHITE, detectJumps: false }`,
  )
  await expectSameAsFiles(server, id, join(folder, 'sim/project.json'))
  expect([await server.stop('SIGINT'), isRunning(folder)]).toEqual([0, false])
})

test('DATABASE_URL serves instead, in any time zone, and a database from a newer version is refused', async () => {
  const folder = await simulated()
  const database = await openEmbedded(folderWith())
  const admin = new pg.Client(database.url)
  await admin.connect()
  try {
    await admin.query("ALTER DATABASE postgres SET timezone = 'Asia/Kathmandu'")
    vi.stubEnv('DATABASE_URL', database.url).stubEnv('TZ', 'America/St_Johns')
    const server = await serve(folder)
    try {
      epochframe(folder, 'import', 'sim/project.json', '--data', 'data')
      await expectSameAsFiles(server, await server.adjust(), join(folder, 'sim/project.json'))
      expect((await server.ask('{ permanentSeries { firstEpoch } }')).permanentSeries).toEqual([
        { firstEpoch: '2015-01-15T00:00:00Z' },
      ])
      expect((await admin.query('SELECT min(epoch) AS first FROM "Solution"')).rows[0].first).toEqual(
        new Date('2015-01-15T00:00:00Z'),
      )
    } finally {
      await server.stop()
    }
    expect(existsSync(join(folder, 'data/postgres'))).toBe(false)

    await admin.query(
      "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', 'x', '29990101_future', now())",
    )
    expect(epochframe(folder, 'serve', '--data', 'data').stderr).toMatch(/29990101_future.*upgrade epochframe/)
    vi.stubEnv('DATABASE_URL', database.url.replace(/:\w+@/, ':secret@'))
    const { status, stderr } = epochframe(folder, 'serve', '--data', 'data')
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: The database of DATABASE_URL cannot be used: password/),
    ])
    expect(stderr).not.toContain('secret')
  } finally {
    vi.unstubAllEnvs()
    await admin.end()
    await database.release()
  }
})

test('PostgreSQL dying under a command is named as that, and the command can be run again', async () => {
  const folder = await simulated()
  const data = join(folder, 'data')
  epochframe(folder, 'import', 'sim/events.csv', '--data', 'data')
  const commands: [string, string[]][] = [
    [`SELECT pg_advisory_xact_lock(${LOCKS.write})`, ['import', 'sim/project.json']],
    ['LOCK "Site"', ['import', 'sim/project.json']],
    ['LOCK "Site"', ['backup', 'backup']],
    ['LOCK "Solution"', ['doctor']],
    ['LOCK _prisma_migrations', ['serve']],
  ]
  for (const [lock, args] of commands) {
    const database = await openEmbedded(data)
    const { ended } = await caughtWaiting(database.url, lock, folder, [...args, '--data', 'data'])
    process.kill(postmasterOf(data), 'SIGQUIT')
    expect(await ended, args[0]).toEqual({
      status: 1,
      stderr: expect.stringMatching(/^error: The embedded PostgreSQL has stopped.*Try again.*\n$/m),
    })
    await database.release()
  }
  expect(epochframe(folder, 'import', 'sim/project.json', '--data', 'data').status).toBe(0)
})
