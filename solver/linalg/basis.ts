import { linalgModule } from './back-ends/linalg-module.js'

const projectRow = linalgModule.kernel('projectRow', {
  row: 'f64 inout',
  basis: 'f64 in',
  coordinates: 'f64 out',
  n: 'number',
  k: 'number',
})

/** An orthonormal basis that grows one vector at a time (modified Gram-Schmidt), and so finds the dependent ones. */
export class Basis {
  constructor(
    readonly vectors: Float64Array[] = [],
    /** The columns of R in V = QR, for the accepted vectors V. */
    private readonly triangle: { above: Float64Array; diagonal: number }[] = [],
  ) {}

  /** Splits a vector into its coordinates in the basis and what is left over. */
  project(vector: Float64Array): { coordinates: Float64Array; rest: Float64Array; restNorm: number } {
    const rest = vector.slice()
    const k = this.vectors.length
    const coordinates = new Float64Array(k)
    const restNorm = projectRow({ row: rest, basis: this.vectors, coordinates, n: rest.length, k })
    return { coordinates, rest, restNorm }
  }

  /** Accepts the vector if the part that the basis does not span is longer than `shortest`; returns that length or 0. */
  add(vector: Float64Array, shortest: number): number {
    const { coordinates, rest, restNorm } = this.project(vector)
    if (!(restNorm > shortest)) return 0
    const toUnitLength = 1 / restNorm
    for (let i = 0; i < rest.length; i++) rest[i]! *= toUnitLength
    this.vectors.push(rest)
    this.triangle.push({ above: coordinates, diagonal: restNorm })
    return restNorm
  }

  /** Forgets all but the first `count` vectors. */
  truncate(count: number): void {
    this.vectors.length = count
    this.triangle.length = count
  }

  /** Turns coordinates in the basis into coefficients of the vectors as they were given. */
  coefficients(coordinates: Float64Array): Float64Array {
    const x = coordinates.slice()
    for (let j = x.length - 1; j >= 0; j--) {
      const { above, diagonal } = this.triangle[j]!
      x[j]! /= diagonal
      for (let i = 0; i < j; i++) x[i]! -= above[i]! * x[j]!
    }
    return x
  }
}
