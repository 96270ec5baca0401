/** DATABASE_URL against a server of the test's own that is set up against us: its options, a pooler, and TLS. */
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { chmodSync, chownSync, existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { freePort } from '../../api/database/cluster.js'
import { connect } from '../../api/database/connect.js'
import { openEmbedded } from '../../api/database/embedded.js'
import { claimServerLock } from '../../api/database/locks.js'
import { RUN_AS } from '../../api/database/run-as.js'
import { writeSimulation } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { smallNetwork } from '../../solver/testing/problems.js'
import { epochframe } from '../testing/command.js'
import { rowsOf } from '../testing/database.js'
import { expectSameAsFiles } from '../testing/same-numbers.js'
import { serve, until } from '../testing/server.js'

const folder = folderWith()
const home = folderWith()
const PGBOUNCER = '/usr/sbin/pgbouncer'
const FIRST_EPOCH = `SELECT to_char(min(epoch) AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI') AS first FROM`
const run = (...args: string[]) => epochframe(folder, ...args)
let database

const urlTo = (name: string, query = '') => database.url.replace(/postgres\?.*/, `${name}?${query}`)
const options = (text: string) => `options=${encodeURIComponent(text)}`

async function newDatabase(name: string) {
  await rowsOf(database.url, `CREATE DATABASE ${name}`)
  for (const setting of ["TimeZone = 'Europe/Prague'", "DateStyle = 'German'", 'extra_float_digits = -10'])
    await rowsOf(database.url, `ALTER DATABASE ${name} SET ${setting}`)
  return urlTo(name)
}

/** Imports, adjusts, follows the adjustment over LISTEN, is refused a second server, and backs up. */
async function expectAllToWork(databaseUrl: string, data: string) {
  vi.stubEnv('DATABASE_URL', databaseUrl)
  expect(run('import', 'sim/project.json', '--data', data, '--quiet')).toMatchObject({ status: 0, stderr: '' })
  const server = await serve(folder, ['--data', data])
  try {
    const id = await server.start()
    const client = server.socket()
    const query = `subscription { adjustmentProgress(id: ${id}) { status } }`
    let status
    for await (const { data } of client.iterate<any>({ query })) status = data.adjustmentProgress.status
    await client.dispose()
    expect(status).toBe('SUCCEEDED')
    await expectSameAsFiles(server, id, join(folder, 'sim/project.json'))
    await expect(claimServerLock(databaseUrl, data)).rejects.toThrow(/already running/)
    expect(run('backup', `${data}-backup`, '--data', data, '--quiet')).toMatchObject({ status: 0, stderr: '' })
  } finally {
    await server.stop()
  }
  expect(server.output.stderr).toBe('')
}

beforeAll(async () => {
  await writeSimulation(smallNetwork(), join(folder, 'sim'))
  database = await openEmbedded(home)
})
afterEach(() => void vi.unstubAllEnvs())
afterAll(() => database.release())

test("the user's options apply, but not to what the numbers and the locks depend on", async () => {
  const plain = await newDatabase('opted')
  await rowsOf(plain, 'CREATE SCHEMA "Gnss"')
  const given = [
    'search_path="Gnss"',
    'statement_timeout=77s',
    'TimeZone=Asia/Kathmandu',
    'lock_timeout=0',
    'default_transaction_isolation=serializable',
  ]
  const databaseUrl = urlTo('opted', options(given.map((setting) => `-c ${setting}`).join(' ')))
  await expectAllToWork(databaseUrl, 'opted')
  expect(await rowsOf(plain, `${FIRST_EPOCH} "Gnss"."Solution"`)).toEqual([{ first: '2015-01-15 00:00' }])

  const { pool, close } = await connect({ dataFolder: folder, databaseUrl }, async () => undefined)
  const { rows } = await pool.query(`SELECT current_setting('statement_timeout') AS theirs, pi(),
    current_setting('transaction_isolation') AS isolation`)
  await close()
  expect(rows).toEqual([{ theirs: '77s', pi: Math.PI, isolation: 'read committed' }])
})

test('doctor finds times that were stored as local ones, and mends them with the right zone alone', async () => {
  const url = await newDatabase('shifted')
  vi.stubEnv('DATABASE_URL', url)
  expect(run('restore', 'opted-backup', '--data', 'shifted').status).toBe(0)
  const doctor = (...args: string[]) => run('doctor', '--data', 'shifted', '--quiet', ...args)
  const columns = { Solution: ['epoch', 'firstEpoch', 'lastEpoch'], Event: ['epoch', 'end'], Site: ['seenAt'] }
  const contents = () =>
    Promise.all(Object.keys(columns).map((table) => rowsOf(url, `SELECT t::text FROM "${table}" t ORDER BY 1`)))
  const sound = await contents()
  for (const [table, names] of Object.entries(columns)) {
    const shifts = names.map((name) => `"${name}" = "${name}" AT TIME ZONE 'UTC' AT TIME ZONE 'Europe/Prague'`)
    await rowsOf(url, `UPDATE "${table}" SET ${shifts.join(', ')}`)
  }
  await rowsOf(url, `INSERT INTO "Correction" (description, rows) VALUES ('', '["2016-07-01T00:00:00+02:00"]')`)

  expect(doctor()).toMatchObject({ status: 1, stderr: expect.stringMatching(/up to 120 minutes.*--mend-epochs/) })
  const server = await serve(folder, ['--data', 'shifted', '--no-worker'], {
    DATABASE_URL: url + options('-c jit=off'),
  })
  await server.stop()
  expect(server.output.stderr).toMatch(/--mend-epochs/)
  expect(doctor('--mend-epochs', 'Prague').stderr).toMatch(/no time zone Prague/)
  expect(doctor('--mend-epochs', 'Africa/Lagos').stderr).toMatch(/nothing is changed/)
  expect(doctor('--mend-epochs', 'Europe/Prague').status).toBe(0)
  expect(doctor('--mend-epochs', 'Europe/Prague').stderr).toMatch(/not shifted/)
  expect(await contents()).toEqual(sound)
  expect(await rowsOf(url, 'SELECT rows FROM "Correction"')).toEqual([{ rows: ['2016-07-01T00:00:00+00:00'] }])
})

/** Null if it connects. */
const refusalOf = (databaseUrl: string) =>
  connect({ dataFolder: folder, databaseUrl }, async () => undefined).then(
    ({ close }) => close().then(() => null),
    (error) => error.message,
  )

describe.runIf(existsSync(PGBOUNCER))('through PgBouncer (skipped without it)', () => {
  async function pooled(name: string, mode: string, roundRobin = 0) {
    const { port, username, password } = new URL(database.url)
    const own = await freePort()
    const place = folderWith()
    chmodSync(place, 0o755)
    writeFileSync(
      join(place, 'pooler.ini'),
      `[databases]\n${name} = host=127.0.0.1 port=${port} user=${username} password=${password} min_pool_size=2\n` +
        `[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${own}\nunix_socket_dir =\nauth_type = any\n` +
        `pool_mode = ${mode}\nserver_round_robin = ${roundRobin}\n`,
    )
    const pooler = spawn(PGBOUNCER, ['pooler.ini'], { cwd: place, stdio: 'ignore', ...RUN_AS })
    onTestFinished(() => void pooler.kill('SIGKILL'))
    const url = `postgresql://${username}@127.0.0.1:${own}/${name}`
    await until(() => rowsOf(url, 'SELECT').catch(() => null))
    return url
  }

  test('session pooling works', async () => {
    const direct = await newDatabase('pooled')
    const url = await pooled('pooled', 'session')
    await expectAllToWork(url, 'pooled')
    expect(await rowsOf(direct, `${FIRST_EPOCH} "Solution"`)).toEqual([{ first: '2015-01-15 00:00' }])
    expect(await refusalOf(`${url}?${options('-c work_mem=8MB')}`)).toMatch(/ALTER ROLE/)
  })

  test.each([
    ['transaction', 0],
    ['transaction', 1],
    ['statement', 0],
  ])('%s pooling is refused (round robin: %i)', async (mode, roundRobin) => {
    const url = await pooled('postgres', mode, roundRobin)
    await Promise.all([1, 2].map(() => rowsOf(url, 'SELECT pg_sleep(0.1)')))
    expect(await refusalOf(url)).toMatch(/pooler in transaction or statement mode.*pool_mode = session/)
  })
})

describe.runIf(spawnSync('openssl', ['version']).status === 0)('with TLS (skipped without openssl)', () => {
  const cluster = join(home, 'postgres/cluster')
  const authority = `sslrootcert=${encodeURIComponent(join(cluster, 'server.crt'))}`
  const at = (host: string, query: string) => urlTo('postgres', query).replace('127.0.0.1', host)
  const isEncrypted = async (url: string) =>
    (await rowsOf(url, 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()'))[0].ssl

  test.each(['allow', 'prefer', 'require', 'verify-full', 'no-verify'])(
    'sslmode=%s never falls back to a server without it',
    async (mode) => {
      expect(await refusalOf(at('localhost', `sslmode=${mode}`))).toMatch(/does not support SSL.*sslmode=disable/)
    },
  )

  describe('and a certificate for localhost that signs itself', () => {
    beforeAll(async () => {
      const request = 'req -x509 -nodes -newkey rsa:2048 -keyout server.key -out server.crt -subj /CN=localhost'
      execFileSync('openssl', request.split(' '), { cwd: cluster, stdio: 'ignore' })
      if (RUN_AS) chownSync(join(cluster, 'server.key'), RUN_AS.uid, RUN_AS.gid)
      await rowsOf(database.url, 'ALTER SYSTEM SET ssl = on')
      await rowsOf(database.url, 'SELECT pg_reload_conf()')
      await until(() => isEncrypted(at('localhost', 'sslmode=no-verify')).catch(() => false))
    })

    test.each(['allow', 'prefer', 'require', 'verify-ca', 'verify-full'])('sslmode=%s checks it', async (mode) => {
      expect(await refusalOf(at('localhost', `sslmode=${mode}`))).toMatch(/self.signed.*sslrootcert/)
      expect(await isEncrypted(at('localhost', `sslmode=${mode}&${authority}`))).toBe(true)
    })

    test("libpq's meanings can be asked for, and a wrong path is named", async () => {
      expect(await isEncrypted(at('localhost', 'sslmode=disable'))).toBe(false)
      expect(await isEncrypted(at('127.0.0.1', 'sslmode=require&uselibpqcompat=true'))).toBe(true)
      expect(await isEncrypted(at('127.0.0.1', `sslmode=verify-ca&uselibpqcompat=true&${authority}`))).toBe(true)
      expect(await refusalOf(at('localhost', 'sslrootcert=none.crt'))).toMatch(/none.crt.*Check the paths/)
    })

    test('the command connects with sslmode=verify-full, and without a warning', () => {
      vi.stubEnv('DATABASE_URL', at('localhost', `sslmode=verify-full&${authority}`))
      expect(run('import', 'sim/events.csv', '--data', 'secure', '--quiet')).toMatchObject({ status: 0, stderr: '' })
    })
  })
})
