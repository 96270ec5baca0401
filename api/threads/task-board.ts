/** Pieces of an adjustment that its worker offers to the others: orders and outcomes, as checked files in the data folder. */
import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import {
  Cache,
  runTask,
  MatrixStore,
  type CacheSettings,
  type TaskInput,
  type Outsourcing,
  type TaskName,
} from '../../solver/internal.js'
import { folderOf } from '../data-folder.js'
import { buildId } from '../package-files.js'

const BUILD = buildId()

/** What a job says of its piece. */
export interface Offer {
  /** The folder of its adjustment's attempt. */
  board: string
  key: string
}

interface Posted {
  version: string
  name: TaskName
  order: TaskInput<TaskName>
}

export const cacheOf = (dataFolder: string): CacheSettings => ({
  folder: folderOf(dataFolder, 'cache'),
  version: BUILD,
})
export const pathOfBoard = (dataFolder: string, board: string): string => join(folderOf(dataFolder, 'tasks'), board)

const outcomeKey = (key: string): string => `${key}.done`

export class TaskBoard {
  /** How many outcomes came from other workers. */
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
    return (name, orders) => {
      const keys = orders.map(() => randomUUID())
      keys.forEach((key, i) => files.put(key, () => ({ version: BUILD, name, order: orders[i] })))
      announce(keys.map((key) => ({ board, key })))
      return (index) => {
        const outcome = files.get(outcomeKey(keys[index]!))
        files.close()
        for (const key of [keys[index]!, outcomeKey(keys[index]!)]) files.remove(key)
        if (outcome !== undefined) this.received++
        return outcome
      }
    }
  }

  /** Does a piece, unless it has been taken back. */
  work(key: string): void {
    const posted = this.files.get(key) as Posted | undefined
    this.files.close()
    if (posted?.version !== BUILD) return
    const store = MatrixStore.from({ cache: cacheOf(this.dataFolder) })
    try {
      const outcome = runTask(posted.name, posted.order, store)
      if (this.files.get(key)) this.files.put(outcomeKey(key), () => outcome)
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
