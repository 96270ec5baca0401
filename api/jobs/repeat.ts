import { setTimeout } from 'node:timers/promises'
import { log } from '../log.js'

/** Does some work now and again after every pause, whether or not it fails. Returns a function that ends this. */
export function repeat(pauseMs: number, work: () => Promise<void>): () => Promise<void> {
  const stop = new AbortController()
  const loop = (async () => {
    let failing = false
    while (!stop.signal.aborted) {
      try {
        await work()
        failing = false
      } catch (error) {
        if (!failing) log.warn({ error: String(error) }, 'A background task failed, and will be tried again')
        failing = true
      }
      await setTimeout(pauseMs, undefined, { signal: stop.signal }).catch(() => undefined)
    }
  })()
  return () => {
    stop.abort()
    return loop
  }
}

export const untilAborted = (signal: AbortSignal): Promise<void> =>
  new Promise((resolve) =>
    signal.aborted ? resolve() : signal.addEventListener('abort', () => resolve(), { once: true }),
  )
