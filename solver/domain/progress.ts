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

/** Announces a stage, and returns a function that reports so many more of its items as done. */
export function counter(stage: Progress['stage'], total: number, { onProgress }: Supervision): (more?: number) => void {
  let done = 0
  onProgress?.({ stage, done, total })
  return (more = 1) => onProgress?.({ stage, done: (done += more), total })
}

/** Does a stage's work item by item, reporting progress and giving the event loop a turn now and then. */
export async function runStage<Item>(
  stage: Progress['stage'],
  items: readonly Item[],
  supervision: Supervision,
  work: (item: Item, index: number) => void | Promise<void>,
): Promise<void> {
  let breathed = performance.now()
  const count = counter(stage, items.length, supervision)
  for (const [index, item] of items.entries()) {
    supervision.signal?.throwIfAborted()
    await work(item, index)
    count()
    if (performance.now() - breathed > BREATHE_EVERY_MS) {
      await setImmediate()
      breathed = performance.now()
    }
  }
}
