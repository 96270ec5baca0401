/** The partial normal equations of each chunk: from an earlier round, from the cache, or else computed by the pool. */
import { addScaled } from '../../linalg/dense.js'
import type { WorkerPool } from '../../parallel/worker-pool.js'
import type { MatrixHandle } from '../../storage/matrix-store.js'
import type { Model } from '../model/model.js'
import { isInCache, type WeightedSolution } from '../observations/load-solutions.js'
import type { Chunk } from './chunks.js'
import { stackChunk, type ChunkInput } from './partial-normals.js'
import { effectiveWeightInput, type SolutionWeighting } from './solution-weighting.js'

export interface ChunkSource {
  solutions: readonly WeightedSolution[]
  model: Model
  pool: WorkerPool
  /** Whether there may be another round. */
  again: boolean
}

type Weightings = readonly SolutionWeighting[]

export class ChunkSums {
  /** How many chunks the cache had. */
  reused = 0
  /** How often `forEach` has been called. */
  passes = 0
  /** Each chunk's last sums, with the weightings that they hold. */
  private readonly stored = new Map<Chunk, { sums: MatrixHandle; weightings: Weightings }>()
  private scratch = new Float64Array(0)

  constructor(
    private readonly chunks: readonly Chunk[],
    private readonly source: ChunkSource,
  ) {}

  /** Passes each chunk's sums to `use`, which must not keep them. The sequence is fixed, wherever the sums come from. */
  async forEach(weightings: Weightings, use: (chunk: Chunk, sums: Float64Array) => void): Promise<void> {
    this.dropOutdated(weightings)
    // Outliers are few in the first round and ever-changing after it, so only that is worth caching.
    const cacheKeys = this.passes === 0 ? this.lookUpInCache(weightings) : new Map<Chunk, string>()
    this.passes++

    let next = 0
    const isNextStored = (): boolean => next < this.chunks.length && this.stored.has(this.chunks[next]!)
    const useNextStored = (): void => {
      const chunk = this.chunks[next++]!
      use(chunk, this.load(chunk))
    }
    await this.source.pool.run({
      task: stackChunk,
      items: this.chunks.filter((chunk) => !this.stored.has(chunk)),
      inputOf: (chunk) => this.inputOf(chunk, weightings),
      mayOutsource: this.source.solutions.every(isInCache),
      otherWork: this.stored.size > 0 ? { isReady: isNextStored, step: useNextStored } : undefined,
      take: (sums, chunk) => {
        while (isNextStored()) useNextStored()
        next++
        use(chunk, sums)
        this.store(chunk, sums, weightings, cacheKeys.get(chunk))
      },
    })
    while (isNextStored()) useNextStored()
  }

  private dropOutdated(weightings: Weightings): void {
    for (const [chunk, { weightings: before }] of this.stored)
      if (chunk.members.some((s) => before[s]!.rejected !== weightings[s]!.rejected)) this.stored.delete(chunk)
  }

  /** Returns the key of each chunk that can be cached, which is where the weights of all its solutions are. */
  private lookUpInCache(weightings: Weightings): Map<Chunk, string> {
    const { solutions, pool } = this.source
    const { cache } = pool.store
    const keys = new Map<Chunk, string>()
    for (const chunk of this.chunks) {
      if (!cache || !chunk.members.every((s) => isInCache(solutions[s]!))) continue
      const key = cache.keyOf(this.inputOf(chunk, weightings))
      keys.set(chunk, key)
      const sums = cache.get(key) as MatrixHandle | undefined
      if (!sums) continue
      this.stored.set(chunk, { sums, weightings })
      this.reused++
    }
    return keys
  }

  private store(chunk: Chunk, sums: Float64Array, weightings: Weightings, cacheKey: string | undefined): void {
    const { store } = this.source.pool
    if (cacheKey) this.stored.set(chunk, { sums: store.cache!.put(cacheKey, (keep) => keep(sums)), weightings })
    else if (this.source.again) this.stored.set(chunk, { sums: store.keep(sums), weightings })
  }

  private load(chunk: Chunk): Float64Array {
    const { sums } = this.stored.get(chunk)!
    if (this.scratch.length < sums.length) this.scratch = new Float64Array(sums.length)
    return this.source.pool.store.load(sums, this.scratch.subarray(0, sums.length))
  }

  /** A chunk has one variance factor, which is applied to its sums afterwards. */
  private inputOf({ members, slots, functions }: Chunk, weightings: Weightings): ChunkInput {
    const solutions = members.map((s, i) => {
      const solution = this.source.solutions[s]!
      const sites = this.source.model.sitesOf(solution.labels)
      const weighting = effectiveWeightInput(solution, sites, { ...weightings[s]!, factor: 1 })
      const observations = solution.positions.slice()
      addScaled(observations, -1, weighting.aprioriPositions)
      return { weighting, slots: slots[i]!, observations }
    })
    return { functions, solutions }
  }
}
