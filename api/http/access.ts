/** Who may ask what. */
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto'
import { readFile, writeFile } from 'node:fs/promises'
import type { IncomingMessage } from 'node:http'
import { isIP } from 'node:net'
import { join } from 'node:path'

export interface AccessRules {
  token: string
  /** Whether reading needs the token too. */
  private: boolean
  /** Origins under which users reach the server, besides localhost and plain addresses. */
  origins: string[]
}

/** The token of a data folder: made on first use, and then kept so that browsers stay signed in. */
export async function storedToken(dataFolder: string): Promise<string> {
  const path = join(dataFolder, 'token')
  const stored = (await readFile(path, 'utf8').catch(() => '')).trim()
  if (stored !== '') return stored
  const token = randomBytes(24).toString('base64url')
  await writeFile(path, `${token}\n`, { mode: 0o600 })
  return token
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest()

/** Digests are compared, so that the time tells neither the token's content nor its length. */
export function carriesToken({ token }: AccessRules, authorization: unknown): boolean {
  const given = typeof authorization === 'string' ? /^Bearer +(.+)$/i.exec(authorization)?.[1] : undefined
  return given !== undefined && timingSafeEqual(digest(given), digest(token))
}

/**
 * Why a request must be refused as a foreign page's, or null. Such a page shows in the Origin header, or, if it has
 * pointed a name of its own at this machine (DNS rebinding), in the Host header.
 */
export function foreignness(
  { origins }: AccessRules,
  { headers: { host = '', origin } }: IncomingMessage,
): string | null {
  const hostname = host
    .toLowerCase()
    .replace(/:\d+$/, '')
    .replace(/^\[(.*)\]$/, '$1')
  const known =
    isIP(hostname) !== 0 ||
    /(^|\.)localhost$/.test(hostname) ||
    origins.some((own) => new URL(own).hostname === hostname)
  if (!known)
    return 'The server does not know itself by this name. Start it with --origin and the address that you use.'
  const own = origin === undefined || origin === `http://${host}` || origins.includes(origin)
  return own ? null : 'Pages of other origins may not use this server.'
}
