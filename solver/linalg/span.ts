/** The displacements that a similarity transformation allows, and some more, as assembly/similarity.ts keeps them. */
import { Basis } from './basis.js'
import { briefRoom } from './room.js'
import { packedLength } from './symmetric.js'
import { withOperands } from './wasm-memory.js'

/** Of the parameters of translation, rotation and scale. Zero leaves a kind out. */
export type Units = readonly [number, number, number]

const SIMILARITY_PARAMETERS = 7

export class Span {
  readonly n: number
  size = 0
  /** Its rows, one spare row, and from `triangleAt` on the triangle R. It is one of the brief arrays. */
  readonly values: Float64Array
  readonly triangleAt: number

  /** Of the `others`, those join of which more than `shortest` is new. */
  constructor(units: Units, places: Float64Array, others: readonly Float64Array[] = [], shortest = 0) {
    const [n, most] = [(this.n = places.length), SIMILARITY_PARAMETERS + others.length]
    const triangleAt = (this.triangleAt = (most + 1) * n)
    const values = (this.values = briefRoom(triangleAt + packedLength(most)))
    withOperands([values, places], n + 3, (wasm, rows, xyz, work) => {
      this.size = wasm.similarityBasis(rows, rows + 8 * triangleAt, xyz, work, n, units[0], units[1], units[2])
    })
    for (const direction of others) {
      values.set(direction, this.size * n)
      withOperands([values], 0, (wasm, rows) => {
        this.size = wasm.extendBasis(rows, rows + 8 * triangleAt, n, this.size, shortest)
      })
    }
  }

  toBasis(): Basis {
    const { n, values, triangleAt } = this
    return new Basis(
      Array.from({ length: this.size }, (_, k) => values.subarray(k * n, (k + 1) * n)),
      Array.from({ length: this.size }, (_, k) => {
        const column = triangleAt + packedLength(k)
        return { above: values.subarray(column, column + k), diagonal: values[column + k]! }
      }),
    )
  }
}
