/** N = Σ AᵀP'A and b = Σ AᵀP'l for one part, without ever forming A. Only the upper triangle of N is valid. */
import type { PointMatrix } from '../../linalg/blocks.js'
import type { Design } from '../model/model.js'
import type { Component } from './components.js'

export class NormalEquations {
  readonly matrix: Float64Array
  readonly rightSide: Float64Array

  constructor(readonly component: Component) {
    const n = component.size
    this.matrix = new Float64Array(n * n)
    this.rightSide = new Float64Array(n)
  }

  /** Adds the rows of a solution's point p. `weighted` is P'l. */
  addPoint(
    { sites, functions, starts }: Design,
    p: number,
    { form, values }: PointMatrix,
    weighted: Float64Array,
  ): void {
    const { matrix, rightSide, component } = this
    const { size } = component
    const offset = component.offsetOf(sites[p]!)
    const ownFirst = starts[p]!
    const ownEnd = starts[p + 1]!
    for (let k = ownFirst, row = offset; k < ownEnd; k++)
      for (let a = 0; a < 3; a++) rightSide[row++]! += functions[k]! * weighted[3 * p + a]!

    const full = form === 'full'
    const stride = full ? 3 * sites.length : 3
    for (let q = full ? 0 : p; q < (full ? sites.length : p + 1); q++) {
      const column = component.offsetOf(sites[q]!)
      if (column < offset) continue
      const first = starts[q]!
      const end = starts[q + 1]!
      for (let a = 0, at = full ? 3 * (p * stride + q) : 9 * p; a < 3; a++, at += stride) {
        const x = values[at]!
        const y = values[at + 1]!
        const z = values[at + 2]!
        for (let k = ownFirst, row = offset + a; k < ownEnd; k++, row += 3) {
          // Within one site, the earlier terms lie below the diagonal.
          const skipped = column === offset ? k - ownFirst : 0
          for (let l = first + skipped, to = row * size + column + 3 * skipped; l < end; l++, to += 3) {
            const product = functions[k]! * functions[l]!
            matrix[to]! += product * x
            matrix[to + 1]! += product * y
            matrix[to + 2]! += product * z
          }
        }
      }
    }
  }
}
