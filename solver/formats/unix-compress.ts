/** The LZW of Unix `compress` (.Z), in which the data centres kept their files until 2020. */

const HEADER_BYTES = 3
const FIRST_WIDTH = 9
const CLEAR = 256

/**
 * Decodes into `output`, and stops when that is full. Without an output it only counts, so that the size is known before
 * anything is allocated. Returns the number of bytes, or -1 for damaged data. The format has no checksum and no end mark.
 */
export function decodeUnixCompress(input: Uint8Array, output?: Uint8Array): number {
  const widest = (input[2] ?? 0) & 0x1f
  const clears = ((input[2] ?? 0) & 0x80) !== 0
  if (widest < FIRST_WIDTH || widest > 16) return -1
  // Every string of the table has been written before, so its place in the output is all that needs keeping.
  const starts = new Float64Array(1 << widest)
  const lengths = new Int32Array(1 << widest)
  const firstFree = clears ? CLEAR + 1 : CLEAR
  let bit = 8 * HEADER_BYTES
  let sectionStart = 8 * HEADER_BYTES
  let width = FIRST_WIDTH
  let free = firstFree
  let written = 0
  let previous = 0

  /** Codes come in groups of eight, and a change of width throws the rest of a group away. */
  const changeWidth = (to: number): void => {
    bit = sectionStart += 8 * width * Math.ceil((bit - sectionStart) / (8 * width))
    width = to
  }

  while (written < (output?.length ?? Infinity)) {
    if (free >= 1 << width && width < widest) changeWidth(width + 1)
    if (bit + width > 8 * input.length) break
    const at = Math.floor(bit / 8)
    const window = input[at]! | (input[at + 1]! << 8) | ((input[at + 2] ?? 0) << 16)
    const code = (window >> (bit % 8)) & ((1 << width) - 1)
    bit += width
    if (clears && code === CLEAR) {
      changeWidth(FIRST_WIDTH)
      ;[free, previous] = [firstFree, 0]
      continue
    }
    if (previous > 0 && free < 1 << widest) {
      starts[free] = written - previous
      lengths[free++] = previous + 1
    }
    if (code >= free) return -1
    previous = code < CLEAR ? 1 : lengths[code]!
    if (output && code < CLEAR) output[written] = code
    // Byte by byte, because the newest string overlaps its own copy.
    else if (output) for (let i = 0, from = starts[code]!; i < previous; i++) output[written + i] = output[from + i]!
    written += previous
  }
  return Math.min(written, output?.length ?? Infinity)
}
