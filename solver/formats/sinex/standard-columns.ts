/** The fast way through matrices and coordinates, for the lines that keep to the standard's columns. */
import { wasmModule } from '../../wasm.js'
import type { Block } from './blocks.js'

/** What assembly/index.ts exports. */
interface Exports {
  readLines(...operands: number[]): number
  mirrorLower(matrix: number, n: number): void
  readCoordinateLines(...operands: number[]): number
  readPointLines(...operands: number[]): number
}

// Each has its own memory, so that reading coordinates leaves a borrowed matrix alone.
const [forMatrices, forCoordinates] = [wasmModule('sinex'), wasmModule('sinex')]

const LF = 10
/** The text passes through in pieces that stay in the cache. The last line may be read a little beyond its end. */
const [WINDOW_BYTES, OVERREACH_BYTES] = [1 << 16, 128]
/** Beyond this order a second copy of the matrix costs more than the speed is worth. */
const LARGEST_ORDER = 2500

export const POWERS_OF_TEN = Float64Array.from({ length: 309 }, (_, power) => Number(`1e${power}`))

/** Returns the matrix so far, and the offset of the first line that is not in it. A `borrowed` one lasts until the next call. */
export function readStandardLines(
  bytes: Buffer,
  block: Block,
  slots: Int32Array,
  n: number,
  borrowed: boolean,
): { matrix: Float64Array; rest: number } {
  if (n > LARGEST_ORDER) return { matrix: new Float64Array(n * n), rest: block.start }
  const sizes = [8 * n * n, POWERS_OF_TEN.byteLength, slots.byteLength] as const
  const { wasm, buffer, base } = forMatrices(sizes[0] + sizes[1] + sizes[2] + WINDOW_BYTES + OVERREACH_BYTES)
  const matrix = new Float64Array(buffer, base, n * n).fill(0)
  const powers = new Float64Array(buffer, base + sizes[0], POWERS_OF_TEN.length)
  const ownSlots = new Int32Array(buffer, powers.byteOffset + sizes[1], slots.length)
  const window = new Uint8Array(buffer, ownSlots.byteOffset + sizes[2], WINDOW_BYTES)
  powers.set(POWERS_OF_TEN)
  ownSlots.set(slots)

  let rest = block.start
  for (let end = rest; rest === end && rest < block.end;) {
    end = bytes.lastIndexOf(LF, Math.min(block.end, rest + WINDOW_BYTES) - 1) + 1
    if (end <= rest) break
    window.set(bytes.subarray(rest, end))
    const [from, to] = [window.byteOffset, window.byteOffset + end - rest]
    rest += (wasm as Exports).readLines(from, to, ownSlots.byteOffset, slots.length, base, n, powers.byteOffset) - from
  }
  ;(wasm as Exports).mirrorLower(base, n)
  return { matrix: borrowed ? matrix : matrix.slice(), rest }
}

const EXACT_POWERS = POWERS_OF_TEN.subarray(0, 23)
/** A longer block is no network's. */
const MOST_COORDINATE_BYTES = 4 << 20

/** Copies a block for assembly/coordinates.ts. At `out` there is room for four numbers for each of its bytes. */
function placed(bytes: Buffer, { start, end }: Block) {
  const length = end - start > MOST_COORDINATE_BYTES ? 0 : end - start
  const textBytes = 8 * Math.ceil((length + OVERREACH_BYTES) / 8)
  const { wasm, buffer, base } = forCoordinates(textBytes + EXACT_POWERS.byteLength + 32 * length)
  const powers = base + textBytes
  bytes.copy(new Uint8Array(buffer, base, length), 0, start, start + length)
  new Float64Array(buffer, powers, EXACT_POWERS.length).set(EXACT_POWERS)
  return { wasm: wasm as Exports, buffer, from: base, to: base + length, powers, out: powers + EXACT_POWERS.byteLength }
}

/** Four numbers for each line of a block, as assembly/coordinates.ts gives them. Valid until the next call. */
export function readCoordinateLines(bytes: Buffer, block: Block): Float64Array {
  const { wasm, buffer, from, to, powers, out } = placed(bytes, block)
  return new Float64Array(buffer, out, 4 * wasm.readCoordinateLines(from, to, out, powers))
}

export const FIELD_LENGTH = 12

/**
 * Of a block with nothing but points: their coordinates, which are valid until the next call, and the fields of their keys
 * and of their epochs, one after the other.
 */
export function readPointLines(bytes: Buffer, block: Block): { positions: Float64Array; keys: string; epochs: string } {
  const { wasm, buffer, from, to, powers, out } = placed(bytes, block)
  const [keys, epochs] = [out + 8 * (to - from), out + 16 * (to - from)]
  const count = wasm.readPointLines(from, to, out, keys, epochs, powers)
  const memory = Buffer.from(buffer)
  return {
    positions: new Float64Array(buffer, out, 3 * count),
    keys: memory.toString('latin1', keys, keys + FIELD_LENGTH * count),
    epochs: memory.toString('latin1', epochs, epochs + FIELD_LENGTH * count),
  }
}
