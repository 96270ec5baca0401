/** Continuous fields for the server. They are computed in a thread, and the fitted parameters are kept. */
import { LRUCache } from 'lru-cache'
import { createHash } from 'node:crypto'
import type { FieldData, FieldGrid, FieldModel, FieldValue, GridOptions, Place } from '../../solver/internal.js'
import { refuse } from '../catalogue/rows.js'
import type { FittedField } from './interpolate.js'
import type { Threads } from './threads.js'

const MOST_WAITING_TASKS = 64

export class Interpolator {
  private readonly models = new LRUCache<string, FieldModel, FieldData>({
    max: 64,
    ignoreFetchAbort: true,
    fetchMethod: (_, __, { context: data }) => this.inTurn(() => this.threads.run('fit', data)),
  })
  private lastTask: Promise<unknown> = Promise.resolve()
  private waiting = 0

  constructor(private readonly threads: Threads) {}

  async fit(data: FieldData): Promise<FittedField> {
    return { data, model: await this.models.forceFetch(hashOf(data), { context: data }) }
  }

  grid(field: FittedField, options: GridOptions): Promise<FieldGrid> {
    return this.inTurn(() => this.threads.run('grid', { ...field, options }))
  }

  at(field: FittedField, places: Place[]): Promise<FieldValue[]> {
    return this.inTurn(() => this.threads.run('places', { ...field, places }))
  }

  /** One task at a time, so that readers never take the last thread from an import. */
  private async inTurn<Value>(task: () => Promise<Value>): Promise<Value> {
    if (this.waiting >= MOST_WAITING_TASKS)
      throw refuse('The server is busy with other continuous fields', 'Try again in a minute')
    this.waiting++
    const result = this.lastTask.then(task).finally(() => this.waiting--)
    this.lastTask = result.catch(() => undefined)
    return result
  }
}

/** Of all that the fit depends on. */
function hashOf({ sites, crossCovariance }: FieldData): string {
  const hash = createHash('sha256').update(crossCovariance ?? '')
  for (const { code, hasVertical, position, enu, covarianceEnu } of sites)
    hash.update(JSON.stringify([code, hasVertical])).update(new Float64Array([...position, ...enu, ...covarianceEnu]))
  return hash.digest('hex')
}

const interpolators = new WeakMap<Threads, Interpolator>()

/** The one that belongs to these threads. */
export function interpolatorOn(threads: Threads): Interpolator {
  if (!interpolators.has(threads)) interpolators.set(threads, new Interpolator(threads))
  return interpolators.get(threads)!
}
