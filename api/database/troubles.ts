/** Failures of PostgreSQL and of the way to it, put into words. They are no faults of this program. */
import { statfsSync } from 'node:fs'
import { join } from 'node:path'
import type { Fault } from '../../solver/internal.js'

/** PostgreSQL stops when there is no room for the next 16 MB of its write-ahead log. */
const LEAST_FREE_BYTES = 16 << 20

const MAKE_ROOM = 'Free some space where the database lies, and try again. "epochframe clear --cache" works without it'

const OUT_OF_SPACE = '53100'
/** The classes "connection exception" and "operator intervention", and the errors of a socket as pg and Prisma name them. */
const LOST =
  /^(08...|57P0[1-3]|E(CONNREFUSED|CONNRESET|PIPE|TIMEDOUT)|DatabaseNotReachable|ConnectionClosed|SocketTimeout)$/
/** pg gives these no code. */
const LOST_MESSAGE = /^(Connection terminated|Client has encountered a connection error|timeout exceeded when trying)/
/** Too many connections, out of memory, and the time limits on statements, locks and transactions. */
const LIMIT = /^(53[23]00|57014|55P03|25P0[34])$/

interface Reported {
  code?: string
  message?: string
}

/** Prisma wraps what pg reports: in one way for a query, and in another for the start or end of a transaction. */
function unwrapped(error: unknown): Reported {
  interface Wrapper extends Reported {
    meta?: { driverAdapterError?: Wrapper }
    cause?: { kind?: string; originalCode?: string; originalMessage?: string }
  }
  const outer = (error ?? {}) as Wrapper
  const { cause } = outer.meta?.driverAdapterError ?? outer
  return cause?.kind ? { code: cause.originalCode ?? cause.kind, message: cause.originalMessage } : outer
}

export function isFull(folder: string): boolean {
  try {
    const { bavail, bsize, files, ffree } = statfsSync(folder)
    return bavail * bsize < LEAST_FREE_BYTES || (files > 0 && ffree === 0)
  } catch {
    return false
  }
}

export const isOutOfSpace = (error: unknown): boolean => unwrapped(error).code === OUT_OF_SPACE

/** The classes "data exception", "integrity constraint violation" and "program limit exceeded". */
const OF_A_VALUE = /^(22|23|54)...$/

/** Where PostgreSQL is sound and has turned down a value, as a database in LATIN1 does a Czech name. */
export function rejectionOf(error: unknown): Fault | undefined {
  const { code = '', message = '' } = unwrapped(error)
  if (!OF_A_VALUE.test(code)) return undefined
  return {
    cause: `The database cannot hold one of its values: ${message}`,
    remedy: 'Correct that value, and check that the database has the encoding UTF8',
  }
}

export const DATABASE_FULL: Fault = { cause: 'The disk is full, and PostgreSQL cannot write', remedy: MAKE_ROOM }
export const NO_ROOM_FOR_POSTGRES: Fault = {
  cause: 'The disk is full, and the embedded PostgreSQL cannot run',
  remedy: MAKE_ROOM,
}

/** Undefined for any other error. `embeddedIn` is the folder of an embedded PostgreSQL. */
export function troubleOf(error: unknown, embeddedIn?: string): Fault | undefined {
  const { code = '', message = '' } = unwrapped(error)
  if (isOutOfSpace(error)) return DATABASE_FULL
  if (LIMIT.test(code)) {
    return { cause: `PostgreSQL has reached a limit: ${message}`, remedy: 'Try again, or raise that limit' }
  }
  if (!LOST.test(code) && !LOST_MESSAGE.test(message.trim())) return undefined
  if (embeddedIn === undefined) {
    return {
      cause: 'PostgreSQL has stopped, or the connection to it was lost',
      remedy: 'Check that it runs and has space on its disk, and try again. What was stored stays',
    }
  }
  if (isFull(embeddedIn)) return NO_ROOM_FOR_POSTGRES
  return {
    cause: `The embedded PostgreSQL has stopped; ${join('postgres', 'log')} in the data folder may say why`,
    remedy: 'Try again: it starts by itself, and what was stored stays',
  }
}

const REMEDIES: [RegExp, string][] = [
  [
    /unsupported startup parameter/,
    'The pooler takes no such option: remove it from the URL, and use ALTER ROLE ... SET',
  ],
  [/does not support SSL/, 'Turn TLS on in the server, or use sslmode=disable'],
  [/no encryption|SSL required/, 'The server takes this user only with TLS, if at all: add sslmode=verify-full'],
  [/client certificate|certificate authentication/, 'Name your certificate and its key with sslcert and sslkey'],
  [/altnames|cert's CN/, "Use the host name that the server's certificate has"],
  [
    /certificate/,
    'Name the certificate of its authority with sslrootcert, or do without the check by sslmode=no-verify',
  ],
  [/ENOENT/, 'Check the paths in the URL'],
  [/no schema has been selected/, 'Create the schema that search_path names'],
]
const GENERAL_REMEDY = 'Check the address, the password and that the user may create tables and schemas'

/** Of a database that the user named, and that could not be opened. The URL stays out of it, since it has the password. */
export function refusalOf(error: unknown): Fault {
  const { code, message = '' } = unwrapped(error)
  return {
    cause: `The database of DATABASE_URL cannot be used: ${message || code}`,
    remedy: REMEDIES.find(([pattern]) => pattern.test(message))?.[1] ?? GENERAL_REMEDY,
  }
}
