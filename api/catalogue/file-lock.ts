import { LOCKS } from '../database/locks.js'
import type { Catalogue, Transaction } from './catalogue.js'

/** For work that deletes stored files. Returns null without doing it while a backup runs. No change runs beside it. */
export const unlessBackingUp = <Outcome>(
  catalogue: Catalogue,
  work: (tx: Transaction) => Promise<Outcome>,
): Promise<Outcome | null> =>
  catalogue.write(async (tx) => {
    const [lock] = await tx.$queryRaw<{ free: boolean }[]>`SELECT pg_try_advisory_xact_lock(${LOCKS.files}) AS free`
    return lock?.free ? work(tx) : null
  })
