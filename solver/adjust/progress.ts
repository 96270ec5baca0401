import { setImmediate } from 'node:timers/promises'

export interface Progress {
  stage: 'reading' | 'stacking' | 'solving' | 'residuals' | 'noise' | 'jumps'
  done: number
  total: number
}

export interface Supervision {
  onProgress?: (progress: Progress) => void
  /** Stops the adjustment between two solutions; it then rejects with the signal's reason. */
  signal?: AbortSignal
}

const BREATHE_EVERY_MS = 50

/** Does a stage's work item by item, reporting progress and giving the event loop a turn now and then. */
export async function runStage<Item>(
  stage: Progress['stage'],
  items: readonly Item[],
  { onProgress, signal }: Supervision,
  work: (item: Item, index: number) => void | Promise<void>,
): Promise<void> {
  let breathed = performance.now()
  onProgress?.({ stage, done: 0, total: items.length })
  for (const [index, item] of items.entries()) {
    signal?.throwIfAborted()
    await work(item, index)
    onProgress?.({ stage, done: index + 1, total: items.length })
    if (performance.now() - breathed > BREATHE_EVERY_MS) {
      await setImmediate()
      breathed = performance.now()
    }
  }
}
