import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { dirname, join } from 'node:path'
import pg from 'pg'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { until } from '../../e2e/testing/server.js'
import { childrenOf, isAlive } from '../../e2e/testing/workers.js'
import { folderWith } from '../../solver/testing/folders.js'
import { Cluster } from './cluster.js'
import { installedBinaries } from './installed-binaries.js'
import { clearStaleLockFile } from './lock-file.js'
import { packagedBinaries } from './packaged-binaries.js'
import { RUN_AS } from './run-as.js'

async function answerOf(cluster: Cluster, sql: string) {
  const client = new pg.Client(String(await cluster.url()))
  await client.connect()
  return (await client.query(sql).finally(() => client.end())).rows
}

const installed = await installedBinaries()

describe.runIf(installed)('with a PostgreSQL 17 on the system', () => {
  const builds = { system: undefined, package: packagedBinaries }

  test.each([
    ['package', 'system'],
    ['system', 'package'],
  ])('a cluster made by the build of the %s opens with that of the %s, and goes back', async (first, second) => {
    const folder = join(folderWith(), 'postgres')
    const names = []
    for (const build of [first, second, first]) {
      const cluster = new Cluster(folder, builds[build])
      await cluster.start()
      try {
        const [{ setting }] = await answerOf(cluster, "SELECT setting FROM pg_config WHERE name = 'BINDIR'")
        expect(realpathSync(setting) === dirname(realpathSync(join(installed!, 'postgres')))).toBe(build === 'system')
        await answerOf(cluster, 'CREATE TABLE IF NOT EXISTS kept (name text PRIMARY KEY, long text)')
        for (const name of ['Žilina', 'a', 'B'].map((name) => `${name} ${names.length}`)) {
          await answerOf(cluster, `INSERT INTO kept VALUES ('${name}', repeat('${name}', 10000))`)
          names.push(name)
        }
        expect(await answerOf(cluster, 'SELECT * FROM kept ORDER BY name')).toEqual(
          names.toSorted().map((name) => ({ name, long: name.repeat(10_000) })),
        )
      } finally {
        await cluster.stop()
      }
    }
  })
})

describe.runIf(process.platform === 'linux')('the lock file of a cluster', () => {
  const folder = join(folderWith(), 'postgres')
  const cluster = new Cluster(folder)
  const lockFile = join(folder, 'cluster/postmaster.pid')
  const lock = () => readFileSync(lockFile, 'utf8')
  const ask = (sql: string) => answerOf(cluster, sql)

  /** Runs a script as the database's user, and gives the process id that it prints. */
  async function idFrom(script: string) {
    const shell = spawn('sh', ['-c', `${script}; exec sleep 600`], { cwd: '/', ...RUN_AS })
    onTestFinished(() => void shell.kill())
    return parseInt(String((await once(shell.stdout, 'data'))[0]))
  }

  async function zombie() {
    const id = await idFrom('sleep 0.5 & echo $!')
    await until(() => !isAlive(id))
    return id
  }

  beforeAll(async () => {
    await cluster.start()
    await ask('CREATE TABLE kept AS SELECT 7 AS value')
  })
  afterAll(() => cluster.stop())

  test('keeps a second server out while the first runs', async () => {
    const before = lock()
    await expect(cluster.start()).rejects.toThrow(/postmaster\.pid" already exists/)
    expect(lock()).toBe(before)
  })

  test('names the same port after a restart, unless that is taken', async () => {
    const port = async () => Number((await cluster.url()).port)
    const first = await port()
    await cluster.stop()
    await cluster.start()
    expect(await port()).toBe(first)
    await cluster.stop()
    const other = createServer().listen(first, '127.0.0.1')
    onTestFinished(() => void other.close())
    await cluster.start()
    expect(await port()).not.toBe(first)
  })

  /** What is done on macOS, with the `ps` of Linux. */
  async function clearAsOnMacOs() {
    const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin')
    await clearStaleLockFile(dirname(lockFile)).finally(() => platform.mockRestore())
  }

  const STALE = [
    ['is dead, but was never reaped', zombie],
    ['has left its id to another program', () => idFrom('echo $$')],
  ] as const

  test.each(STALE)('is cleared without /proc too when its server %s, and stays while that runs', async (_, holder) => {
    const own = lock()
    await clearAsOnMacOs()
    expect(lock()).toBe(own)
    await cluster.stop()
    writeFileSync(lockFile, own.replace(/^\d+/, String(await holder())))
    await clearAsOnMacOs()
    expect(existsSync(lockFile)).toBe(false)
    await cluster.start()
  })

  test.each(STALE)('does not count when its server %s', async (_, holder) => {
    const left = lock()
    await cluster.stop()
    writeFileSync(lockFile, left.replace(/^\d+/, String(await holder())))
    await cluster.start()
    expect(await ask('SELECT value FROM kept')).toEqual([{ value: 7 }])
  })

  test('is not all that keeps a second server out, while a process of a killed one lives', async () => {
    const left = lock()
    const server = parseInt(left)
    const children = childrenOf(server)
    process.kill(children[0], 'SIGSTOP')
    try {
      process.kill(server, 'SIGKILL')
      writeFileSync(lockFile, left.replace(/^\d+/, String(await zombie())))
      await expect(cluster.start()).rejects.toThrow(/shared memory block .* is still in use/)
    } finally {
      process.kill(children[0], 'SIGKILL')
    }
    await until(() => !children.some(isAlive))
    await cluster.start()
    expect(await ask('SELECT value FROM kept')).toEqual([{ value: 7 }])
  })
})
