import { addScaled, dot } from './dense.js'

/** An orthonormal basis that grows one vector at a time (modified Gram-Schmidt), and so finds the dependent ones. */
export class Basis {
  readonly vectors: Float64Array[] = []
  /** The columns of R in V = QR, for the accepted vectors V. */
  private readonly triangle: Float64Array[] = []

  /** Splits a vector into its coordinates in the basis and what is left over. */
  project(vector: Float64Array): { coordinates: Float64Array; rest: Float64Array; restNorm: number } {
    const rest = vector.slice()
    const coordinates = new Float64Array(this.vectors.length)
    let restNorm = Math.sqrt(dot(rest, rest))
    // Cancellation costs orthogonality, which a second sweep restores. Without cancellation one is enough.
    for (let sweep = 0; sweep < 2; sweep++) {
      const before = restNorm
      this.vectors.forEach((q, i) => {
        const share = dot(q, rest)
        coordinates[i]! += share
        addScaled(rest, -share, q)
      })
      restNorm = Math.sqrt(dot(rest, rest))
      if (restNorm > 0.1 * before) break
    }
    return { coordinates, rest, restNorm }
  }

  /** Accepts the vector if the part that the basis does not span is longer than `shortest`; returns that length or 0. */
  add(vector: Float64Array, shortest: number): number {
    const { coordinates, rest, restNorm } = this.project(vector)
    if (!(restNorm > shortest)) return 0
    for (let i = 0; i < rest.length; i++) rest[i]! /= restNorm
    this.vectors.push(rest)
    this.triangle.push(Float64Array.of(...coordinates, restNorm))
    return restNorm
  }

  /** Forgets all but the first `count` vectors. */
  truncate(count: number): void {
    this.vectors.length = this.triangle.length = count
  }

  /** Turns coordinates in the basis into coefficients of the vectors as they were given. */
  coefficients(coordinates: Float64Array): Float64Array {
    const x = coordinates.slice()
    for (let j = x.length - 1; j >= 0; j--) {
      const column = this.triangle[j]!
      x[j]! /= column[j]!
      for (let i = 0; i < j; i++) x[i]! -= column[i]! * x[j]!
    }
    return x
  }
}
