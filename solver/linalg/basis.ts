import { briefCopy } from './room.js'
import { passingHeap } from './wasm-memory.js'

/** An orthonormal basis that grows one vector at a time (modified Gram-Schmidt), and so finds the dependent ones. */
export class Basis {
  constructor(
    readonly vectors: Float64Array[] = [],
    /** The columns of R in V = QR, for the accepted vectors V. */
    private readonly triangle: { above: Float64Array; diagonal: number }[] = [],
  ) {}

  /** Splits a vector into its coordinates in the basis and what is left over. */
  project(vector: Float64Array): { coordinates: Float64Array; rest: Float64Array; restNorm: number } {
    const { coordinates, rest, restNorm } = this.projectInKernel(vector)
    return { coordinates, rest: briefCopy(rest), restNorm }
  }

  /** `rest` is valid until the next kernel runs. */
  private projectInKernel(vector: Float64Array) {
    const [n, k] = [vector.length, this.vectors.length]
    const { wasm, free } = passingHeap((k + 1) * n + k)
    this.vectors.forEach((row, i) => free.set(row, i * n))
    free.set(vector, k * n)
    const coordinates = free.subarray((k + 1) * n)
    const restNorm = wasm.projectRow(free.byteOffset, coordinates.byteOffset, n, k)
    return { wasm, coordinates: briefCopy(coordinates), rest: free.subarray(k * n, (k + 1) * n), restNorm }
  }

  /** Accepts the vector if the part that the basis does not span is longer than `shortest`; returns that length or 0. */
  add(vector: Float64Array, shortest: number): number {
    const { wasm, coordinates, rest, restNorm } = this.projectInKernel(vector)
    if (!(restNorm > shortest)) return 0
    wasm.scale(rest.byteOffset, rest.length, 1 / restNorm)
    this.vectors.push(briefCopy(rest))
    this.triangle.push({ above: coordinates, diagonal: restNorm })
    return restNorm
  }

  /** Forgets all but the first `count` vectors. */
  truncate(count: number): void {
    this.vectors.length = this.triangle.length = count
  }

  /** Turns coordinates in the basis into coefficients of the vectors as they were given. */
  coefficients(coordinates: Float64Array): Float64Array {
    const x = briefCopy(coordinates)
    for (let j = x.length - 1; j >= 0; j--) {
      const { above, diagonal } = this.triangle[j]!
      x[j]! /= diagonal
      for (let i = 0; i < j; i++) x[i]! -= above[i]! * x[j]!
    }
    return x
  }
}
