/** N = Σ AᵀP'A and b = Σ AᵀP'l for one part, without ever forming A. Only the upper triangle of N is valid. */
import { dot, kernels } from '../linalg/dense.js'
import type { Design, SiteModel } from './model.js'
import type { Part } from './parts.js'

/** Solutions wait until there are this many, or until their weights take this much memory. */
const [BATCH_SOLUTIONS, BATCH_BYTES] = [32, 48 << 20]

interface Waiting {
  design: Design
  weight: Float64Array
  /** Of each point's site. */
  offsets: Int32Array
}

export class NormalEquations {
  readonly matrix: Float64Array
  readonly rightSide: Float64Array
  private waiting: Waiting[] = []

  constructor(readonly part: Part) {
    this.matrix = new Float64Array(part.size * part.size)
    this.rightSide = new Float64Array(part.size)
  }

  copy(): NormalEquations {
    const copy = new NormalEquations(this.part)
    copy.matrix.set(this.matrix)
    copy.rightSide.set(this.rightSide)
    return copy
  }

  scale(factor: number): void {
    if (factor === 1) return
    for (const values of [this.matrix, this.rightSide]) for (let i = 0; i < values.length; i++) values[i]! *= factor
  }

  /** Adds a solution with a full weight. Call `flush` before reading the matrix. */
  add(design: Design, weight: Float64Array): void {
    const n = design.observations.length
    const offsets = Int32Array.from(design.sites, (site) => this.part.offsetOf(site))
    for (let i = 0; i < n; i++) {
      const p = Math.floor(i / 3)
      this.addToRightSide(
        design,
        p,
        offsets[p]! + (i % 3),
        dot(weight.subarray(i * n, (i + 1) * n), design.observations),
      )
    }
    this.waiting.push({ design, weight, offsets })
    const bytes = this.waiting.reduce((sum, entry) => sum + entry.weight.byteLength, 0)
    if (this.waiting.length >= BATCH_SOLUTIONS || bytes >= BATCH_BYTES) this.flush()
  }

  /** Adds point p of a solution whose points are independent, with nine weights each. */
  addPoint(design: Design, p: number, blocks: Float64Array): void {
    const { matrix, part } = this
    const { functions, starts, observations } = design
    const offset = part.offsetOf(design.sites[p]!)
    const [first, count] = [starts[p]!, starts[p + 1]! - starts[p]!]
    for (let a = 0; a < 3; a++) {
      const [x, y, z] = [blocks[9 * p + 3 * a]!, blocks[9 * p + 3 * a + 1]!, blocks[9 * p + 3 * a + 2]!]
      const weighted = x * observations[3 * p]! + y * observations[3 * p + 1]! + z * observations[3 * p + 2]!
      this.addToRightSide(design, p, offset + a, weighted)
      for (let k = 0; k < count; k++) {
        const row = (offset + 3 * k + a) * part.size + offset
        for (let l = k; l < count; l++) {
          const product = functions[first + k]! * functions[first + l]!
          matrix[row + 3 * l]! += product * x
          matrix[row + 3 * l + 1]! += product * y
          matrix[row + 3 * l + 2]! += product * z
        }
      }
    }
  }

  /**
   * A site's rows of N are Fᵀ(P'A), where F holds its time functions in the waiting solutions. As one matrix product
   * per site, N is swept once for a whole batch, and the sites of a solution need not share an epoch.
   */
  flush(): void {
    const pointsBySite = new Map<SiteModel, { entry: Waiting; p: number }[]>()
    for (const entry of this.waiting) {
      entry.design.sites.forEach(
        (site, p) => pointsBySite.get(site)?.push({ entry, p }) ?? pointsBySite.set(site, [{ entry, p }]),
      )
    }
    this.waiting = []

    const { size } = this.part
    const most = [...pointsBySite.values()].reduce((longest, points) => Math.max(longest, points.length), 0)
    const room = new Float64Array(most * 3 * size)
    for (const [site, points] of pointsBySite) {
      const [offset, terms] = [this.part.offsetOf(site), site.terms.length]
      const width = size - offset
      const expanded = room.subarray(0, points.length * 3 * width).fill(0)
      const functions = new Float64Array(points.length * terms)
      points.forEach(({ entry, p }, row) => {
        const { starts, functions: all } = entry.design
        functions.set(all.subarray(starts[p], starts[p + 1]), row * terms)
        for (let a = 0; a < 3; a++) expandRow(entry, 3 * p + a, offset, expanded, (3 * row + a) * width)
      })

      const rows = new Float64Array(3 * terms * width)
      for (let i = 0; i < 3 * terms; i++) rows.set(this.rowFrom(offset + i, offset), i * width)
      kernels.multiplyAdd(rows, functions, expanded, { m: terms, n: 3 * width, k: points.length, transposeA: true })
      for (let i = 0; i < 3 * terms; i++)
        this.rowFrom(offset + i, offset).set(rows.subarray(i * width, (i + 1) * width))
    }
  }

  private rowFrom(row: number, column: number): Float64Array {
    return this.matrix.subarray(row * this.part.size + column, (row + 1) * this.part.size)
  }

  private addToRightSide({ functions, starts }: Design, p: number, first: number, weighted: number): void {
    for (let k = starts[p]!, row = first; k < starts[p + 1]!; k++, row += 3)
      this.rightSide[row]! += functions[k]! * weighted
  }
}

/** Adds row i of P'A, from column `from` on, to `target` at `at`. */
function expandRow(
  { design, weight, offsets }: Waiting,
  i: number,
  from: number,
  target: Float64Array,
  at: number,
): void {
  const { functions, starts } = design
  const row = i * 3 * offsets.length
  for (let q = 0; q < offsets.length; q++) {
    if (offsets[q]! < from) continue
    const x = weight[row + 3 * q]!
    const y = weight[row + 3 * q + 1]!
    const z = weight[row + 3 * q + 2]!
    const end = starts[q + 1]!
    for (let k = starts[q]!, to = at + offsets[q]! - from; k < end; k++, to += 3) {
      const f = functions[k]!
      target[to]! += f * x
      target[to + 1]! += f * y
      target[to + 2]! += f * z
    }
  }
}
