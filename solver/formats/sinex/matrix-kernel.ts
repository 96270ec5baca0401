/** The fast way through a matrix, for the lines that keep to the standard's columns. */
import { KernelModule } from '../../linalg/back-ends/kernel-module.js'

const kernels = new KernelModule('sinex')
const mirrorLower = kernels.kernel('mirrorLower', { matrix: 'f64 inout', n: 'number' })
const readLines = kernels.kernel('readLines', {
  text: 'u8 in',
  length: 'number',
  slots: 'i32 in',
  slotCount: 'number',
  matrix: 'f64 inout',
  n: 'number',
  powersOfTen: 'f64 in',
})

const LF = 10
/** The text passes through in pieces that stay in the processor's cache. */
const PIECE_BYTES = 1 << 17
/** Beyond this order a second copy of the matrix costs more than the speed is worth. */
const LARGEST_ORDER = 2500

export const POWERS_OF_TEN = Float64Array.from({ length: 309 }, (_, power) => Number(`1e${power}`))

/**
 * Overwrites all of `target`, a matrix of order n, and returns how many bytes of the text are in it. The next line is not in
 * the standard's columns.
 */
export function readStandardLines(text: Buffer, slots: Int32Array, n: number, target: Float64Array): number {
  if (n > LARGEST_ORDER) {
    target.fill(0)
    return 0
  }
  return kernels.withWorkspace({ matrix: n * n }, ({ matrix }) => {
    let done = 0
    while (done < text.length) {
      const piece = text.subarray(done, text.lastIndexOf(LF, done + PIECE_BYTES) + 1)
      const { length } = piece
      const read = readLines({
        text: piece,
        length,
        slots,
        slotCount: slots.length,
        matrix,
        n,
        powersOfTen: POWERS_OF_TEN,
      })
      done += read
      if (read === 0 || read < length) break
    }
    mirrorLower({ matrix, n })
    target.set(matrix)
    return done
  })
}
