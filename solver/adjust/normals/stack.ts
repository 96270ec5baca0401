/** The second pass: adds all observations of equation 4 to the normal equations. */
import type { WorkerPool } from '../../parallel/worker-pool.js'
import { addScaled } from '../../linalg/dense.js'
import { unpacked } from '../../linalg/weight.js'
import type { MatrixHandle } from '../../storage/matrix-store.js'
import { addChunk } from './add-chunk.js'
import { chunksOf, type Chunk } from './chunks.js'
import type { Model, SiteModel } from '../model/model.js'
import type { ChunkInput } from './partial-normals.js'
import { NormalEquations } from './normal-equations.js'
import { bySite, type Component } from './components.js'
import { counter, runStage, type Supervision } from '../../domain/progress.js'
import { treat, effectiveWeightInput, type SolutionWeighting } from './solution-weighting.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

export interface Stacking {
  solutions: readonly WeightedSolution[]
  model: Model
  parts: readonly Component[]
  pool: WorkerPool
  /** Whether there may be another round. */
  again: boolean
}

export class Stack {
  readonly chunks: Chunk[]
  /** How many chunks the cache had. */
  reused = 0
  private readonly loose: number[]
  private readonly normals: NormalEquations[]
  private readonly normalsOf: Map<SiteModel, NormalEquations>
  /** Each chunk's last partial sums, with the weightings that they hold. */
  private readonly kept = new Map<Chunk, { sums: MatrixHandle; weightings: readonly SolutionWeighting[] }>()
  /** The equations of all chunks together. */
  private ofChunks: { arrays: MatrixHandle[]; weightings: readonly SolutionWeighting[] } | undefined
  private rounds = 0

  constructor(private readonly stacking: Stacking) {
    const { solutions, model, parts } = stacking
    ;({ chunks: this.chunks, loose: this.loose } = chunksOf(solutions, model))
    this.normals = parts.map((part) => new NormalEquations(part))
    this.normalsOf = bySite(this.normals)
  }

  /** Overwrites the equations of the last call. */
  async sum(weightings: readonly SolutionWeighting[], supervision: Supervision): Promise<NormalEquations[]> {
    const { solutions, model, pool, again } = this.stacking
    const [{ store }, count] = [pool, counter('stacking', solutions.length, supervision)]
    const arrays = this.normals.flatMap(({ matrix, rightSide }) => [matrix, rightSide])
    const isAsIn = (before: readonly SolutionWeighting[]) => (s: number) =>
      before[s]!.rejected === weightings[s]!.rejected && before[s]!.factor === weightings[s]!.factor
    const { ofChunks } = this
    if (ofChunks && this.chunks.every(({ members }) => members.every(isAsIn(ofChunks.weightings)))) {
      arrays.forEach((values, i) => store.load(ofChunks.arrays[i]!, values))
      count(solutions.length - this.loose.length)
    } else {
      if (this.rounds > 0) for (const values of arrays) values.fill(0)
      await this.addChunks(weightings, count)
      // From the third round on, it is mostly the campaigns alone that change.
      if (again && this.rounds > 2 && this.chunks.length > 0)
        this.ofChunks = { arrays: arrays.map(store.keep), weightings }
    }
    await runStage('stacking', this.loose, { signal: supervision.signal }, (s) => {
      const { design, transformation } = treat(solutions[s]!, model, weightings[s]!)
      const weight = unpacked(transformation.eliminate())
      design.sites.forEach((site, p) =>
        this.normalsOf.get(site)!.addPoint(design, p, weight, transformation.weightedVector),
      )
      count()
    })
    return this.normals
  }

  /** In their order, wherever the sums of each come from. */
  private async addChunks(weightings: readonly SolutionWeighting[], count: (more: number) => void): Promise<void> {
    const { solutions, pool, again } = this.stacking
    const { store } = pool
    // Outliers are few in the first round and ever-changing after it, so only that is worth caching.
    const cache = this.rounds++ === 0 ? store.cache : undefined
    const keys = new Map<Chunk, string>()
    for (const chunk of this.chunks) {
      const before = this.kept.get(chunk)?.weightings
      if (before && chunk.members.some((s) => before[s]!.rejected !== weightings[s]!.rejected)) this.kept.delete(chunk)
      if (!cache || !chunk.members.every((s) => 'key' in solutions[s]!.weight.values)) continue
      keys.set(chunk, cache.keyOf(this.inputOf(chunk, weightings)))
      const sums = cache.get(keys.get(chunk)!) as MatrixHandle | undefined
      if (sums) this.reused = this.kept.set(chunk, { sums, weightings }).size
    }

    let added = 0
    const addNext = (sums: Float64Array): void => {
      const chunk = this.chunks[added++]!
      addChunk(chunk, sums, weightings[chunk.members[0]!]!.factor, (site) => this.normalsOf.get(site)!)
      count(chunk.members.length)
    }
    const addNextIfKept = (): boolean => {
      const sums = added < this.chunks.length && this.kept.get(this.chunks[added]!)?.sums
      if (sums) addNext(store.load(sums))
      return Boolean(sums)
    }
    await pool.run({
      name: 'stackChunk',
      items: this.chunks.filter((chunk) => !this.kept.has(chunk)),
      inputOf: (chunk) => this.inputOf(chunk, weightings),
      meanwhile: this.kept.size > 0 ? addNextIfKept : undefined,
      take: (fresh, chunk) => {
        while (addNextIfKept());
        addNext(fresh)
        const key = keys.get(chunk)
        const sums = key ? cache!.put(key, (keep) => keep(fresh)) : again && store.keep(fresh)
        if (sums) this.kept.set(chunk, { sums, weightings })
      },
    })
    while (addNextIfKept());
  }

  /** A chunk has one variance factor, which is applied to its sums. */
  private inputOf({ members, slots, functions }: Chunk, weightings: readonly SolutionWeighting[]): ChunkInput {
    const solutions = members.map((s, i) => {
      const solution = this.stacking.solutions[s]!
      const weighting = effectiveWeightInput(solution, this.stacking.model, { ...weightings[s]!, factor: 1 })
      const observations = solution.positions.slice()
      addScaled(observations, -1, weighting.aprioriPositions)
      return { weighting, slots: slots[i]!, observations }
    })
    return { functions, solutions }
  }
}
