/** Tasks of an adjustment that its worker offers to the others: inputs and results, as checked files in the data folder. */
import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import { Cache, runNamedTask, TASKS, MatrixStore, type CacheSettings, type Outsourcing } from '../../solver/internal.js'
import { folderOf } from '../data-folder.js'
import { buildId } from '../package-files.js'

const BUILD = buildId()

/** What a job says of its task. */
export interface Offer {
  /** The folder of its adjustment's attempt. */
  board: string
  key: string
}

interface Posted {
  version: string
  name: string
  input: unknown
}

export const cacheOf = (dataFolder: string): CacheSettings => ({
  folder: folderOf(dataFolder, 'cache'),
  version: BUILD,
})
export const pathOfBoard = (dataFolder: string, board: string): string => join(folderOf(dataFolder, 'tasks'), board)

const resultKey = (key: string): string => `${key}.done`

export class TaskBoard {
  /** How many results came from other workers. */
  received = 0
  private readonly files: Cache

  constructor(
    private readonly dataFolder: string,
    private readonly board: string,
  ) {
    this.files = new Cache({ folder: pathOfBoard(dataFolder, board), version: BUILD })
  }

  /** `announce` queues a job for each offer. */
  outsourcing(announce: (offers: Offer[]) => void): Outsourcing {
    const { files, board } = this
    return (name, inputs) => {
      const keys = inputs.map(() => randomUUID())
      keys.forEach((key, i) => files.put(key, () => ({ version: BUILD, name, input: inputs[i] })))
      announce(keys.map((key) => ({ board, key })))
      return (index) => {
        const result = files.get(resultKey(keys[index]!))
        files.close()
        for (const key of [keys[index]!, resultKey(keys[index]!)]) files.remove(key)
        if (result !== undefined) this.received++
        return result
      }
    }
  }

  /** Does a task, unless it has been taken back. */
  work(key: string): void {
    const posted = this.files.get(key) as Posted | undefined
    this.files.close()
    if (posted?.version !== BUILD) return
    const store = MatrixStore.from({ cache: cacheOf(this.dataFolder) })
    try {
      const result = runNamedTask(TASKS, posted.name, posted.input, store)
      const isStillOffered = this.files.get(key) !== undefined
      if (isStillOffered) this.files.put(resultKey(key), () => result)
    } finally {
      store.close()
      this.files.close()
    }
  }
}

export function workOnOffer({ dataFolder, board, key }: Offer & { dataFolder: string }): null {
  new TaskBoard(dataFolder, board).work(key)
  return null
}
