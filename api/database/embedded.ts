/** The embedded database of a data folder. The first process to need it starts it, and the last to leave stops it. */
import { randomUUID } from 'node:crypto'
import { dirname, join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import type pg from 'pg'
import { lock } from 'proper-lockfile'
import { InputError, worded } from '../../solver/internal.js'
import { folderOf } from '../data-folder.js'
import { log } from '../log.js'
import { Cluster } from './cluster.js'
import { openPlainClient } from './sessions.js'

export interface Database {
  url: string
  embedded: boolean
  /** Starts an embedded one again, at the same address, if it has died. */
  revive(): Promise<void>
  /** Call it once all connections of this process are closed. */
  release(): Promise<void>
}

/** PostgreSQL is starting, recovering or stopping. */
const NOT_READY = '57P03'
const RETRY_MS = 100

/** Waits for other processes, but not for a folder that is full or closed: the library's own retries would. */
async function lockWhenFree(folder: string): Promise<() => Promise<void>> {
  for (;;) {
    try {
      return await lock(folder, { realpath: false, onCompromised: () => undefined })
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ELOCKED') throw worded(error, dirname(folder))
      await setTimeout(RETRY_MS)
    }
  }
}

export async function openEmbedded(dataFolder: string): Promise<Database> {
  const folder = folderOf(dataFolder, 'postgres')
  const cluster = new Cluster(folder)
  // Connections carry this name, which tells the users of the database apart without any file that could go stale.
  const name = `epochframe ${randomUUID()}`

  async function connect(): Promise<{ client: pg.Client; url: string } | undefined> {
    const address = await cluster.url()
    if (!address) return undefined
    address.searchParams.set('application_name', name)
    const url = address.href.replaceAll('+', '%20')
    try {
      return { client: await openPlainClient(url), url }
    } catch (error) {
      return (error as pg.DatabaseError).code === NOT_READY ? setTimeout(RETRY_MS).then(connect) : undefined
    }
  }

  async function exclusively<Result>(work: () => Promise<Result>): Promise<Result> {
    const unlock = await lockWhenFree(folder)
    return work().finally(() => unlock().catch(() => undefined))
  }

  async function stopIfUnused(): Promise<void> {
    const last = await connect()
    if (!last) return
    const others = await last.client
      .query("SELECT FROM pg_stat_activity WHERE application_name LIKE 'epochframe %' AND application_name <> $1", [
        name,
      ])
      .finally(() => last.client.end())
    if (others.rowCount === 0) await cluster.stop()
  }

  // A server that outlived a killed process is simply adopted.
  const held = await exclusively(async () => (await connect()) ?? cluster.start().then(connect))
  if (!held) {
    const cause = 'The embedded PostgreSQL started, but takes no connection'
    throw new InputError({ file: join(folder, 'log'), cause, remedy: 'See this log for the reason, and try again' })
  }
  return {
    url: held.url,
    embedded: true,
    revive: () =>
      exclusively(async () => {
        const running = await connect()
        await (running ? running.client.end() : cluster.start(Number(new URL(held.url).port)))
      }),
    async release() {
      await held.client.end()
      // This must not hide how the work itself ended. A server that stays is adopted by the next command.
      await exclusively(stopIfUnused).catch((error: unknown) => {
        log.warn({ error: String(error) }, 'The embedded PostgreSQL could not be stopped')
      })
    },
  }
}
