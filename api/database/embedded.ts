/** The embedded database of a data folder. The first process to need it starts it, and the last to leave stops it. */
import { randomUUID } from 'node:crypto'
import { access, constants } from 'node:fs/promises'
import { setTimeout } from 'node:timers/promises'
import pg from 'pg'
import { lock } from 'proper-lockfile'
import { worded } from '../../solver/internal.js'
import { folderOf } from '../data-folder.js'
import { Cluster } from './cluster.js'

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

export async function openEmbedded(dataFolder: string): Promise<Database> {
  const cluster = new Cluster(folderOf(dataFolder, 'postgres'))
  // Connections carry this name, which tells the users of the database apart without any file that could go stale.
  const name = `epochframe ${randomUUID()}`

  async function connect(): Promise<{ client: pg.Client; url: string } | undefined> {
    const address = await cluster.url()
    if (!address) return undefined
    address.searchParams.set('application_name', name)
    const url = address.href.replaceAll('+', '%20')
    const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 }).on(
      'error',
      () => undefined,
    )
    try {
      await client.connect()
      return { client, url }
    } catch (error) {
      return (error as pg.DatabaseError).code === NOT_READY ? setTimeout(200).then(connect) : undefined
    }
  }

  async function exclusively<Result>(work: () => Promise<Result>): Promise<Result> {
    // The lock would go on trying for minutes.
    await access(dataFolder, constants.W_OK).catch((error: unknown) => {
      throw worded(error, dataFolder)
    })
    const unlock = await lock(folderOf(dataFolder, 'postgres'), {
      realpath: false,
      retries: { retries: 3000, factor: 1, minTimeout: 100 },
      onCompromised: () => undefined,
    })
    return work().finally(() => unlock().catch(() => undefined))
  }

  // A server that outlived a killed process is simply adopted.
  const held = await exclusively(async () => (await connect()) ?? cluster.start().then(connect))
  if (!held) throw new Error('The embedded PostgreSQL started, but takes no connection')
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
      await exclusively(async () => {
        const last = await connect()
        if (!last) return
        const others = await last.client.query(
          "SELECT FROM pg_stat_activity WHERE application_name LIKE 'epochframe %' AND application_name <> $1",
          [name],
        )
        await last.client.end()
        if (others.rowCount === 0) await cluster.stop()
      })
    },
  }
}
