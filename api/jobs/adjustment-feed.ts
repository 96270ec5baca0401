import { EventEmitter, on, once } from 'node:events'
import { ADJUSTMENT_CHANNEL } from '../catalogue/adjustments.js'
import { openLastingSession } from '../database/sessions.js'
import { repeat } from './repeat.js'

/** Hears, over one connection, of every change to an adjustment by any process. */
export class AdjustmentFeed {
  private readonly emitter = new EventEmitter().setMaxListeners(0)
  private readonly stopListening: () => Promise<void>
  private readonly closing = new AbortController()

  constructor(connectionString: string) {
    this.stopListening = repeat(1000, async () => {
      const client = await openLastingSession(connectionString, `LISTEN ${ADJUSTMENT_CHANNEL}`)
      client.on('notification', ({ payload }) => this.emitter.emit('change', Number(payload)))
      this.emitter.emit('change', null)
      await once(client, 'end', { signal: this.closing.signal }).catch(() => undefined)
      await client.end()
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
