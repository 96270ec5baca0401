import { once } from 'node:events'
import type pg from 'pg'
import type { Catalogue } from '../catalogue/catalogue.js'
import { claimServerLock } from '../database/locks.js'
import { log } from '../log.js'
import { repeat } from './repeat.js'

/** Makes this the catalogue's one server. When the database goes away it is revived, and claimed again. Returns its stop. */
export async function keepDatabase({ database, folder }: Catalogue): Promise<() => Promise<void>> {
  const closing = new AbortController()
  let claim: pg.Client | undefined = await claimServerLock(database.url, folder)
  const stop = repeat(1000, async () => {
    if (!claim) {
      await database.revive()
      claim = await claimServerLock(database.url, folder)
      log.warn('The database is back')
    }
    await once(claim, 'end', { signal: closing.signal }).catch(() => undefined)
    await claim.end()
    claim = undefined
    if (!closing.signal.aborted) log.warn('The connection to the database was lost')
  })
  return () => {
    closing.abort()
    return stop()
  }
}
