/**
 * Every connection to a catalogue's database is made here. Its settings are made after connecting: start-up options
 * would give way to those of DATABASE_URL, and PgBouncer refuses them.
 */
import pg from 'pg'
import { InputError } from '../../solver/internal.js'
import { log } from '../log.js'

/** What the numbers and the locks depend on, whatever the server, the role or the URL say. All else is left to those. */
const SETTINGS = {
  // Prisma sends and reads times without their zone, and reads only the ISO style.
  TimeZone: 'UTC',
  DateStyle: 'ISO, MDY',
  IntervalStyle: 'postgres',
  // Below 1, floats are rounded on their way out.
  extra_float_digits: '3',
  standard_conforming_strings: 'on',
  // A writer must see what was committed while it waited for its turn.
  default_transaction_isolation: 'read committed',
  // Connections that hold a lock or listen are idle for days.
  idle_session_timeout: '0',
}

/** For a connection that stands for a living process. The database is to notice soon that its machine has gone. */
const LASTING_SETTINGS = {
  ...SETTINGS,
  lock_timeout: '2s',
  statement_timeout: '0',
  tcp_keepalives_idle: '10',
  tcp_keepalives_interval: '5',
  tcp_keepalives_count: '3',
}

/** A server too old to know a setting is told so by `migrate`, and not here. */
async function apply(client: pg.ClientBase, settings: Record<string, string>): Promise<void> {
  await client.query(
    `SELECT set_config(name, value, false) FROM unnest($1::text[], $2::text[]) AS settings(name, value)
      WHERE current_setting(name, true) IS NOT NULL`,
    [Object.keys(settings), Object.values(settings)],
  )
}

export function openPool(connectionString: string): pg.Pool {
  const pool = new pg.Pool({
    connectionString,
    connectionTimeoutMillis: 30_000,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool awaits it, which its types do not say.
    onConnect: (client) => apply(client, SETTINGS),
  })
  pool.on('error', (error) => log.debug({ error: error.message }, 'An idle database connection was lost'))
  pool.on('connect', (client) => client.on('error', () => undefined))
  return pool
}

/** With the server's own settings. Its loss shows in the next query, and as the event `end`. */
export async function openPlainClient(connectionString: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString, keepAlive: true, connectionTimeoutMillis: 10_000 })
  await client.on('error', () => undefined).connect()
  return client
}

/** A connection of its own, that takes a lock or listens by `statement` and does so until it ends. */
export async function openLastingSession(connectionString: string, statement: string): Promise<pg.Client> {
  const client = await openPlainClient(connectionString)
  try {
    await apply(client, LASTING_SETTINGS)
    await client.query(statement)
    return client
  } catch (error) {
    await client.end()
    throw error
  }
}

/**
 * A pooler in transaction or statement mode loses settings, locks and notifications without an error. It shows in that
 * two open connections do not each keep a server process of their own, whether it reuses the last one or goes round.
 */
export async function refuseSharedSessions(connectionString: string): Promise<void> {
  const clients: pg.Client[] = []
  const processesOfEach: Set<number | undefined>[] = []
  try {
    clients.push(await openPlainClient(connectionString))
    clients.push(await openPlainClient(connectionString))
    for (const client of clients) {
      processesOfEach.push(new Set([await processOf(client), await processOf(client), await processOf(client)]))
    }
  } finally {
    await Promise.all(clients.map((client) => client.end()))
  }
  const all = new Set(processesOfEach.flatMap((processes) => [...processes]))
  if (all.size === clients.length && processesOfEach.every(({ size }) => size === 1)) return
  throw new InputError({
    cause: 'DATABASE_URL leads to a pooler in transaction or statement mode, where locks and settings do not hold',
    remedy: 'Give this database session pooling (in PgBouncer, pool_mode = session), or connect to PostgreSQL itself',
  })
}

async function processOf(client: pg.Client): Promise<number | undefined> {
  const { rows } = await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid')
  return rows[0]?.pid
}
