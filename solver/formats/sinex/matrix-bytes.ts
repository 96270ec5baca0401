/** The numbers of a matrix block, read straight from its bytes, however its lines are spaced. */
import { MEND_LINE, type Block, type Sinex } from './blocks.js'
import { POWERS_OF_TEN, readStandardLines } from './standard-columns.js'

/** In a slot table: the parameter is not wanted, or the file has no such parameter. */
export const [SKIPPED, UNKNOWN] = [-1, -2]

const [LF, SPACE, STAR, PLUS, MINUS, DOT, ZERO, LOWER_D, LOWER_E] = [10, 32, 42, 43, 45, 46, 48, 100, 101]
/** Values start in column 13, and each takes 21 columns and a blank. */
const [FIRST_FIELD, FIELD_WIDTH] = [12, 22]

/**
 * Fills both triangles of a matrix of order n. `slots` gives the row for each parameter number. Elements that are
 * left out stay zero. Up to 15 digits and powers of ten up to 22 are exact, and their quotient is correctly rounded;
 * beyond that the error is a few units in the last place.
 */
export function readMatrixBytes(
  sinex: Sinex,
  block: Block,
  slots: Int32Array,
  n: number,
  borrowed: boolean,
): Float64Array {
  const { bytes } = sinex.file
  const { matrix, rest } = readStandardLines(bytes, block, slots, n, borrowed)
  // A line feed precedes the closing label, so no inner loop can run past the block.
  for (let at = rest; at < block.end; at++) {
    const lineStart = at
    let byte = bytes[at]!
    if (byte === STAR || byte === MINUS) {
      at = bytes.indexOf(LF, at)
      continue
    }

    let [row, column, field] = [0, 0, 0]
    while (byte <= SPACE && byte !== LF) byte = bytes[++at]!
    if (byte === LF) continue
    for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]!) row = 10 * row + (byte - ZERO)
    while (byte <= SPACE && byte !== LF) byte = bytes[++at]!
    for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]!) column = 10 * column + (byte - ZERO)
    if (column === 0 || byte === DOT) throw malformed(sinex, block, lineStart)
    const i = slots[row] ?? UNKNOWN

    for (; ; field++) {
      const blanksFrom = at
      while (byte <= SPACE && byte !== LF) byte = bytes[++at]!
      if (byte === LF) break
      // A field left blank is an omitted element, and the next value keeps its own place.
      if (at - blanksFrom > FIELD_WIDTH)
        field = Math.max(field, Math.floor((at - lineStart - FIRST_FIELD) / FIELD_WIDTH))

      const negative = byte === MINUS
      if (negative || byte === PLUS) byte = bytes[++at]!
      const digitsFrom = at
      let mantissa = 0
      let exponent = 0
      for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]!) mantissa = 10 * mantissa + (byte - ZERO)
      let digits = at - digitsFrom
      if (byte === DOT) {
        const fractionFrom = ++at
        // Nine digits fit an integer register, where each takes a third of the time.
        let head = 0
        for (byte = bytes[at]!; (byte - ZERO) >>> 0 < 10 && at - fractionFrom < 9; byte = bytes[++at]!) {
          head = (10 * head + (byte - ZERO)) | 0
        }
        mantissa = mantissa * POWERS_OF_TEN[at - fractionFrom]! + head
        for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]!) mantissa = 10 * mantissa + (byte - ZERO)
        exponent = fractionFrom - at
        digits -= exponent
      }
      if ((byte | SPACE) === LOWER_E || (byte | SPACE) === LOWER_D) {
        byte = bytes[++at]!
        const down = byte === MINUS
        if (down || byte === PLUS) byte = bytes[++at]!
        const powerFrom = at
        let power = 0
        for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]!) power = (10 * power + (byte - ZERO)) | 0
        if (at === powerFrom || at - powerFrom > 3) throw malformed(sinex, block, lineStart)
        exponent += down ? -power : power
      }
      const size =
        exponent < 0 ? mantissa / (POWERS_OF_TEN[-exponent] ?? Infinity) : mantissa * POWERS_OF_TEN[exponent]!
      if (digits === 0 || byte > SPACE || field > 2 || !(size < Infinity)) throw malformed(sinex, block, lineStart)

      // Some producers fill the last line of a row with zeros that lie beyond the matrix.
      if (size === 0) continue
      const j = slots[column + field] ?? UNKNOWN
      if (i >= 0 && j >= 0) matrix[i * n + j] = matrix[j * n + i] = negative ? -size : size
      else if (i === UNKNOWN || j === UNKNOWN) {
        const cause = `${block.label} refers to parameter ${i === UNKNOWN ? row : column + field}, which is not listed`
        throw sinex.errorAt(lineStart, cause, MEND_LINE)
      }
    }
  }
  return matrix
}

const malformed = (sinex: Sinex, block: Block, lineStart: number): Error =>
  sinex.errorAt(lineStart, `This line of ${block.label} is not a row, a column and up to three numbers`, MEND_LINE)
