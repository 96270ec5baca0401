// The lines of a SINEX matrix that keep to the standard's columns, with all digits of a number converted at once.
import { CR, DOT, LF, MINUS, PLUS, SPACE, STAR, ZERO } from './bytes'

const UNKNOWN = -2

// Constant vectors are loaded, since V8 would build each anew from two integers wherever it is used.
const ZEROS = memory.data<u8>([48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48], 16)
const NINES = memory.data<u8>([9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9], 16)
const BLANKS = memory.data<u8>([32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32], 16)
const TENS = memory.data<u16>([2561, 2561, 2561, 2561, 2561, 2561, 2561, 2561], 16)
const HUNDREDS = memory.data<u16>([100, 1, 100, 1, 100, 1, 100, 1], 16)
const TEN_THOUSANDS = memory.data<u16>([10000, 1, 10000, 1, 0, 0, 0, 0], 16)

/** Sixteen digits as four numbers of four. */
function inFours(digits: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, v128.load(TENS)), 8), v128.load(HUNDREDS))
}

/** Whether six columns, of which these bits say which hold digits, are blanks and then a number. */
function isRightAligned(digits: i32): bool {
  return (digits & 1) === 0 && digits + (digits & -digits) === 64
}

/** The row and the column of a line, in the lower and the upper half; 0 where they are not in their columns. */
function indices(at: usize): u64 {
  const text = v128.load(at)
  const values = v128.xor(text, v128.load(ZEROS))
  const isDigit = i8x16.le_u(values, v128.load(NINES))
  const digits = i8x16.bitmask(isDigit) & 0xfff
  const blanks = i8x16.bitmask(i8x16.eq(text, v128.load(BLANKS))) & 0xfff
  if ((digits | blanks) !== 0xfff || !inline.always(isRightAligned(digits & 63) && isRightAligned(digits >> 6)))
    return 0
  const fours = inline.always(inFours(v128.and(values, isDigit)))
  const middle = <u32>i32x4.extract_lane(fours, 1)
  const row = 100 * <u32>i32x4.extract_lane(fours, 0) + middle / 100
  return (<u64>row) | ((<u64>(10000 * (middle % 100) + <u32>i32x4.extract_lane(fours, 2))) << 32)
}

/** 21 columns, as -1.23456789012345E-06, -.123456789012345E-05 or -.12345678901234E-05; NaN for anything else. */
function field(at: usize, powersOfTen: usize): f64 {
  let sign = <u32>load<u8>(at)
  // The first two lanes hold the point and a digit, in either order. They become a zero and that digit.
  let lead = load<u8>(at, 2)
  let exponent = -15
  if (lead === DOT) {
    lead = load<u8>(at, 1)
    exponent = -14
    if (lead < ZERO) {
      if (sign !== SPACE) return NaN
      sign = lead
      lead = ZERO
    }
  } else if (load<u8>(at, 1) !== DOT) return NaN
  else if (sign === ZERO) sign = SPACE
  const digits = v128.xor(i16x8.replace_lane(v128.load(at, 1), 0, ((<u16>lead) << 8) | ZERO), v128.load(ZEROS))
  const excess = i8x16.sub_sat_u(digits, v128.load(NINES))
  const direction = load<u8>(at, 18)
  const tens = <u32>load<u8>(at, 19) - ZERO
  const ones = <u32>load<u8>(at, 20) - ZERO
  // Signs come at random, so they are tested and applied without a branch.
  const signed = i32(sign === SPACE) | i32(sign === MINUS) | i32(sign === PLUS)
  const lettered = (load<u8>(at, 17) | 0x21) === 0x65 && (direction === MINUS || direction === PLUS)
  if (v128.any_true(excess) || !signed || !lettered || tens > 9 || ones > 9) return NaN

  const fours = inline.always(inFours(digits))
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(TEN_THOUSANDS))
  const mantissa = <f64>i32x4.extract_lane(eights, 0) * 1e8 + <f64>i32x4.extract_lane(eights, 1)
  exponent += (44 - <i32>direction) * <i32>(10 * tens + ones)
  const power = load<f64>(powersOfTen + 8 * abs(exponent))
  const size = exponent < 0 ? mantissa / power : mantissa * power
  return reinterpret<f64>(reinterpret<u64>(size) | (u64(sign === MINUS) << 63))
}

/** Reads whole lines into both triangles, and returns the address of the first that it leaves to the general reader. */
export function readLines(
  from: usize,
  end: usize,
  slots: usize,
  slotCount: u32,
  matrix: usize,
  n: i32,
  powersOfTen: usize,
): usize {
  for (let at = from; at < end; at++) {
    const line = at
    if (load<u8>(at) === STAR) {
      while (load<u8>(at) !== LF) at++
      continue
    }
    const both = inline.always(indices(at))
    const row = <u32>both
    let column = <u32>(both >> 32)
    if (row === 0 || column === 0 || row >= slotCount) return line
    const i = load<i32>(slots + 4 * row)
    at += 12
    for (const last = column + 3; column < last && load<u8>(at) === SPACE; column++, at += 22) {
      const value = inline.always(field(at + 1, powersOfTen))
      if (isNaN(value) || load<u8>(at, 22) > SPACE) break
      if (value === 0) continue
      const j = column < slotCount ? load<i32>(slots + 4 * column) : UNKNOWN
      if ((i | j) >= 0) {
        store<f64>(matrix + 8 * (i * n + j), value)
        store<f64>(matrix + 8 * (j * n + i), value)
      } else if (i === UNKNOWN || j === UNKNOWN) return line
    }
    while (load<u8>(at) === SPACE || load<u8>(at) === CR) at++
    if (load<u8>(at) !== LF) return line
  }
  return end
}
