/** The numbers of a matrix block, read straight from its bytes, however its lines are spaced. */
import { MEND_LINE, type Block, type Sinex } from './blocks.js'
import { POWERS_OF_TEN, readStandardLines } from './matrix-kernel.js'

/** In a slot table: the parameter is not wanted. */
export const SKIPPED = -1
/** In a slot table: the file lists no such parameter. */
export const UNKNOWN = -2

const LF = 10
const SPACE = 32
const STAR = 42
const PLUS = 43
const MINUS = 45
const DOT = 46
const ZERO = 48
const LOWER_D = 100
const LOWER_E = 101
/** Values start in column 13, and each takes 21 columns and a blank. */
const FIRST_FIELD = 12
const FIELD_WIDTH = 22

/** A parameter that the matrix has and the file does not list. */
export interface UnlistedParameter {
  /** Of the first line that refers to it. */
  offset: number
  hasDiagonal: boolean
}

/**
 * Fills both triangles of a matrix of order n. `slots` gives the row for each parameter number. Elements that are
 * left out stay zero. Refuses the file, with all such lines, where a line that it needs cannot be read.
 */
export function readMatrixBytes(
  sinex: Sinex,
  block: Block,
  slots: Int32Array,
  n: number,
  matrix: Float64Array = new Float64Array(n * n),
): { matrix: Float64Array; unlisted: Map<number, UnlistedParameter> } {
  const { bytes } = sinex.file
  const done = readStandardLines(bytes.subarray(block.start, block.end), slots, n, matrix)
  const unlisted = new Map<number, UnlistedParameter>()
  const malformed: number[] = []
  const noteUnlisted = (index: number, offset: number, isDiagonal: boolean): void => {
    const parameter = unlisted.get(index)
    if (parameter) parameter.hasDiagonal ||= isDiagonal
    else unlisted.set(index, { offset, hasDiagonal: isDiagonal })
  }

  // A line feed precedes the closing label, so the scanner cannot run past the block.
  const scanner = new Scanner(bytes, block.start + done)
  for (let lineStart = scanner.at; lineStart < block.end; lineStart = scanner.toNextLine()) {
    if (bytes[lineStart] === STAR || bytes[lineStart] === MINUS) continue
    scanner.skipBlanks()
    if (scanner.byte === LF) continue
    const row = scanner.readInteger()
    scanner.skipBlanks()
    const firstColumn = scanner.readInteger()
    if (firstColumn === 0 || scanner.byte === DOT) {
      malformed.push(lineStart)
      continue
    }
    const i = slots[row] ?? UNKNOWN
    if (i === SKIPPED) continue

    for (let field = 0; ; field++) {
      const blanks = scanner.skipBlanks()
      if (scanner.byte === LF) break
      // A field left blank is an omitted element, and the next value keeps its own place.
      if (blanks > FIELD_WIDTH)
        field = Math.max(field, Math.floor((scanner.at - lineStart - FIRST_FIELD) / FIELD_WIDTH))
      const value = scanner.readNumber()
      if (!Number.isFinite(value) || field > 2) {
        malformed.push(lineStart)
        break
      }
      // Some producers fill the last line of a row with zeros that lie beyond the matrix.
      if (value === 0) continue
      const column = firstColumn + field
      const j = slots[column] ?? UNKNOWN
      if (i >= 0 && j >= 0) {
        matrix[i * n + j] = value
        matrix[j * n + i] = value
      }
      if (i === UNKNOWN) noteUnlisted(row, lineStart, row === column)
      if (j === UNKNOWN) noteUnlisted(column, lineStart, row === column)
    }
  }
  const cause = `This line of ${block.label} is not a row, a column and up to three numbers`
  sinex.refuseAt(malformed.map((offset) => ({ offset, cause, remedy: MEND_LINE })))
  return { matrix, unlisted }
}

const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10

class Scanner {
  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  get byte(): number {
    return this.bytes[this.at]!
  }

  /** Returns its offset. */
  toNextLine(): number {
    while (this.byte !== LF) this.at++
    this.at++
    return this.at
  }

  /** Within the line. Returns how many. */
  skipBlanks(): number {
    const from = this.at
    while (this.byte <= SPACE && this.byte !== LF) this.at++
    return this.at - from
  }

  /** The digits that follow, after those of `head`. */
  readInteger(head = 0): number {
    const { bytes } = this
    let { at } = this
    let value = head
    for (; isDigit(bytes[at]!); at++) value = 10 * value + (bytes[at]! - ZERO)
    this.at = at
    return value
  }

  /**
   * NaN for what is no number. Up to 15 digits and powers of ten up to 22 are exact, and their quotient is correctly
   * rounded; beyond that the error is a few units in the last place.
   */
  readNumber(): number {
    const sign = this.readSign()
    const from = this.at
    let mantissa = this.readInteger()
    let digits = this.at - from
    let exponent = 0
    if (this.byte === DOT) {
      this.at++
      const fractionFrom = this.at
      mantissa = this.readInteger(mantissa)
      exponent = fractionFrom - this.at
      digits -= exponent
    }
    const letter = this.byte | SPACE
    if (letter === LOWER_E || letter === LOWER_D) exponent += this.readExponent()
    if (digits === 0 || this.byte > SPACE) return NaN
    const size = exponent < 0 ? mantissa / (POWERS_OF_TEN[-exponent] ?? Infinity) : mantissa * POWERS_OF_TEN[exponent]!
    return sign * size
  }

  private readExponent(): number {
    this.at++
    const sign = this.readSign()
    const from = this.at
    const power = this.readInteger()
    return this.at === from || this.at - from > 3 ? NaN : sign * power
  }

  private readSign(): number {
    const { byte } = this
    if (byte === MINUS || byte === PLUS) this.at++
    return byte === MINUS ? -1 : 1
  }
}
