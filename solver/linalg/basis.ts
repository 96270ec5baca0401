import { addScaled, dot } from './dense.js'
import { briefCopy, briefZeros } from './room.js'

/** An orthonormal basis that grows one vector at a time (modified Gram-Schmidt), and so finds the dependent ones. */
export class Basis {
  constructor(
    readonly vectors: Float64Array[] = [],
    /** The columns of R in V = QR, for the accepted vectors V. */
    private readonly triangle: { above: Float64Array; diagonal: number }[] = [],
  ) {}

  /** Splits a vector into its coordinates in the basis and what is left over. */
  project(vector: Float64Array): { coordinates: Float64Array; rest: Float64Array; restNorm: number } {
    const rest = briefCopy(vector)
    const coordinates = briefZeros(this.vectors.length)
    let restNorm = Math.sqrt(dot(rest, rest))
    // Cancellation costs orthogonality, which a second sweep restores. Without cancellation one is enough.
    for (let sweep = 0; sweep < 2 && coordinates.length > 0; sweep++) {
      const before = restNorm
      for (let i = 0; i < coordinates.length; i++) {
        const share = dot(this.vectors[i]!, rest)
        coordinates[i]! += share
        addScaled(rest, -share, this.vectors[i]!)
      }
      restNorm = Math.sqrt(dot(rest, rest))
      if (restNorm > 0.1 * before) break
    }
    return { coordinates, rest, restNorm }
  }

  /** Accepts the vector if the part that the basis does not span is longer than `shortest`; returns that length or 0. */
  add(vector: Float64Array, shortest: number): number {
    const { coordinates, rest, restNorm } = this.project(vector)
    if (!(restNorm > shortest)) return 0
    for (let i = 0, scale = 1 / restNorm; i < rest.length; i++) rest[i]! *= scale
    this.vectors.push(rest)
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
