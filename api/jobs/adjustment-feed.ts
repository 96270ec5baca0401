import { EventEmitter, on, once } from 'node:events'
import pg from 'pg'
import { ADJUSTMENT_CHANNEL } from '../catalogue/adjustments.js'
import { repeat } from './repeat.js'

/** Hears, over one connection, of every change to an adjustment by any process. */
export class AdjustmentFeed {
  private readonly emitter = new EventEmitter().setMaxListeners(0)
  private readonly stopListening: () => Promise<void>
  private readonly closing = new AbortController()

  constructor(connectionString: string) {
    this.stopListening = repeat(1000, async () => {
      const client = new pg.Client({ connectionString, keepAlive: true, connectionTimeoutMillis: 10_000 })
      client.on('notification', ({ payload }) => this.emitter.emit('change', Number(payload)))
      const ended = once(client, 'end', { signal: this.closing.signal }).catch(() => undefined)
      try {
        await client.on('error', () => undefined).connect()
        await client.query(`LISTEN ${ADJUSTMENT_CHANNEL}`)
        this.emitter.emit('change', null)
        await ended
      } finally {
        await client.end()
      }
    })
  }

  /** The id of each adjustment that changes from now on; null after a gap, in which any may have. */
  changes(signal: AbortSignal): AsyncIterable<[number | null]> {
    return on(this.emitter, 'change', { signal }) as AsyncIterable<[number | null]>
  }

  close(): Promise<void> {
    this.closing.abort()
    return this.stopListening()
  }
}
