/** The second pass: adds all observations of equation 4 to the normal equations. */
import { counter, runStage, type Supervision } from '../../domain/progress.js'
import { unpacked } from '../../linalg/weight.js'
import type { MatrixHandle } from '../../storage/matrix-store.js'
import type { SiteModel } from '../model/model.js'
import { addChunk } from './add-chunk.js'
import { ChunkSums, type ChunkSource } from './chunk-sums.js'
import { chunksOf, type Chunk } from './chunks.js'
import { bySite, type Component } from './components.js'
import { NormalEquations } from './normal-equations.js'
import { observationEquationsOf, type SolutionWeighting } from './solution-weighting.js'

/** From this round on it is mostly the campaigns alone that change, so the total of all chunks is worth storing. */
const FIRST_ROUND_TO_STORE_TOTAL = 3

export interface Stacking extends ChunkSource {
  components: readonly Component[]
}

export class Stack {
  readonly chunks: Chunk[]
  /** The indices of the solutions that are in no chunk. */
  private readonly singles: number[]
  private readonly chunkSums: ChunkSums
  private readonly normals: NormalEquations[]
  private readonly normalsOf: Map<SiteModel, NormalEquations>
  /** The `arrays` as they were with all chunks and nothing else, and the weightings that they held. */
  private total: { arrays: MatrixHandle[]; weightings: readonly SolutionWeighting[] } | undefined

  constructor(private readonly stacking: Stacking) {
    const { chunks, singles } = chunksOf(stacking.solutions, stacking.model)
    this.chunks = chunks
    this.singles = singles
    this.chunkSums = new ChunkSums(chunks, stacking)
    this.normals = stacking.components.map((component) => new NormalEquations(component))
    this.normalsOf = bySite(this.normals)
  }

  /** How many chunks the cache had. */
  get reused(): number {
    return this.chunkSums.reused
  }

  /** Fills the stack's own equations anew, and returns them. They can be too large to have two sets in memory. */
  async sum(weightings: readonly SolutionWeighting[], supervision: Supervision): Promise<NormalEquations[]> {
    const { solutions, pool } = this.stacking
    const count = counter('stacking', solutions.length, supervision)
    const total = this.storedTotalFor(weightings)
    if (total) {
      this.arrays.forEach((values, i) => pool.store.load(total[i]!, values))
      count(solutions.length - this.singles.length)
    } else await this.sumChunks(weightings, count)

    await runStage('stacking', this.singles, { signal: supervision.signal }, (s) => {
      this.addSolution(s, weightings[s]!)
      count()
    })
    return this.normals
  }

  private get arrays(): Float64Array[] {
    return this.normals.flatMap(({ matrix, rightSide }) => [matrix, rightSide])
  }

  private storedTotalFor(weightings: readonly SolutionWeighting[]): MatrixHandle[] | undefined {
    if (!this.total) return undefined
    const before = this.total.weightings
    const isUnchanged = (s: number): boolean =>
      before[s]!.rejected === weightings[s]!.rejected && before[s]!.factor === weightings[s]!.factor
    return this.chunks.every(({ members }) => members.every(isUnchanged)) ? this.total.arrays : undefined
  }

  private async sumChunks(weightings: readonly SolutionWeighting[], count: (more: number) => void): Promise<void> {
    const { pool, again } = this.stacking
    if (this.chunkSums.passes > 0) for (const values of this.arrays) values.fill(0)
    await this.chunkSums.forEach(weightings, (chunk, sums) => {
      addChunk(chunk, sums, weightings[chunk.members[0]!]!.factor, (site) => this.normalsOf.get(site)!)
      count(chunk.members.length)
    })
    if (again && this.chunkSums.passes >= FIRST_ROUND_TO_STORE_TOTAL && this.chunks.length > 0)
      this.total = { arrays: this.arrays.map(pool.store.keep), weightings }
  }

  /** N += AᵀP'A and b += AᵀP'l. */
  private addSolution(s: number, weighting: SolutionWeighting): void {
    const { solutions, model } = this.stacking
    const { design, transformation } = observationEquationsOf(solutions[s]!, model, weighting)
    const weight = unpacked(transformation.eliminate())
    design.sites.forEach((site, p) =>
      this.normalsOf.get(site)!.addPoint(design, p, weight, transformation.weightedVector),
    )
  }
}
