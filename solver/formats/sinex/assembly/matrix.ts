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

// For the usual spelling, " -1.23456789012345E-06". The digit before the point and the point count as one digit.
const USUAL = memory.data<u8>([48, 46, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48], 16)
const USUAL_MOST = memory.data<u8>([9, 0, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9], 16)
const USUAL_TENS = memory.data<u16>([256, 2561, 2561, 2561, 2561, 2561, 2561, 2561], 16)
/** By the sign's byte, and by the low bits of the exponent's sign and digits. NaN for what is not the usual spelling. */
const SIGNS = memory.data(8 * 256, 8)
const DIVISORS = memory.data(8 * 1024, 8)

function fillTables(powersOfTen: usize): void {
  for (let byte = 0; byte < 256; byte++) store<f64>(SIGNS + 8 * byte, byte === SPACE ? 1 : byte === MINUS ? -1 : NaN)
  for (let bits = 0; bits < 1024; bits++) {
    const direction = bits >> 8 === 1 ? 1 : bits >> 8 === 2 ? -1 : 0
    const power = 14 - direction * (10 * ((bits >> 4) & 15) + (bits & 15))
    const valid = direction !== 0 && ((bits >> 4) & 15) < 10 && (bits & 15) < 10 && power > 0
    store<f64>(DIVISORS + 8 * bits, valid ? load<f64>(powersOfTen + 8 * power) : NaN)
  }
}

/** As `field`, in half the time, and with the blank before it. NaN for any but the usual spelling. */
function usualField(at: usize): f64 {
  const digits = v128.xor(v128.load(at, 2), v128.load(USUAL))
  const tail = load<u32>(at, 18)
  const flaws = ((tail & 0xf0f0f9de) ^ 0x30302944) | (load<u8>(at) ^ SPACE)
  if (flaws !== 0 || v128.any_true(i8x16.sub_sat_u(digits, v128.load(USUAL_MOST)))) return NaN
  const fours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, v128.load(USUAL_TENS)), 8), v128.load(HUNDREDS))
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(TEN_THOUSANDS))
  const halves = <u64>i64x2.extract_lane(eights, 0)
  const mantissa = <f64>(<i64>((halves & 0xffffffff) * 100_000_000 + (halves >> 32)))
  const divisor = load<f64>(((tail << 2) & 0x1800) | ((tail >> 9) & 0x780) | ((tail >> 21) & 0x78), DIVISORS)
  return (mantissa / divisor) * load<f64>((<usize>load<u8>(at, 1)) << 3, SIGNS)
}

/** Notes an element in the lower triangle. Zero is what an element that is left out has, and changes nothing. */
function note(matrix: usize, n: i32, i: i32, j: i32, value: f64): void {
  if (value !== 0) store<f64>(matrix + 8 * (max(i, j) * n + min(i, j)), value)
}

/** Copies the lower triangle into the upper one, two by two and in strips that stay in the cache. */
export function mirrorLower(a: usize, n: usize): void {
  const row = n * 8
  const paired = n & ~1
  for (let first: usize = 0; first < paired; first += 32) {
    for (let i = first; i < paired; i += 2) {
      let to = a + first * row + i * 8
      for (
        let from = a + i * row + first * 8, end = a + i * row + min(first + 32, i) * 8;
        from < end;
        from += 16, to += 2 * row
      ) {
        const upper = v128.load(from)
        const lower = v128.load(from + row)
        v128.store(to, v128.shuffle<f64>(upper, lower, 0, 2))
        v128.store(to + row, v128.shuffle<f64>(upper, lower, 1, 3))
      }
    }
  }
  for (let i: usize = 0; i < paired; i += 2) store<f64>(a + i * (row + 8), load<f64>(a + (i + 1) * row + i * 8), 8)
  if (n & 1)
    for (let j: usize = 0; j < paired; j++) store<f64>(a + j * row + paired * 8, load<f64>(a + paired * row + j * 8))
}

/** Reads whole lines into the lower triangle, and returns the offset of the first that it leaves to the general reader. */
export function readLines(
  text: usize,
  length: usize,
  slots: usize,
  slotCount: u32,
  matrix: usize,
  n: i32,
  powersOfTen: usize,
): usize {
  if (load<f64>(SIGNS) === 0) fillTables(powersOfTen)
  for (let at = text; at < text + length; at++) {
    const line = at - text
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
    if (load<u8>(at, 66) <= CR && column + 2 < slotCount) {
      const first = inline.always(usualField(at))
      const second = inline.always(usualField(at + 22))
      const third = inline.always(usualField(at + 44))
      const j = slots + 4 * column
      if (!isNaN(first + second + third) && (i | load<i32>(j) | load<i32>(j, 4) | load<i32>(j, 8)) >= 0) {
        inline.always(note(matrix, n, i, load<i32>(j), first))
        inline.always(note(matrix, n, i, load<i32>(j, 4), second))
        inline.always(note(matrix, n, i, load<i32>(j, 8), third))
        at += 66
        if (load<u8>(at) === LF) continue
        column += 3
      }
    }
    for (const last = <u32>(both >> 32) + 3; column < last && load<u8>(at) === SPACE; column++, at += 22) {
      const value = inline.always(field(at + 1, powersOfTen))
      if (isNaN(value) || load<u8>(at, 22) > SPACE) break
      if (value === 0) continue
      const j = column < slotCount ? load<i32>(slots + 4 * column) : UNKNOWN
      if ((i | j) >= 0) note(matrix, n, i, j, value)
      else if (i === UNKNOWN || j === UNKNOWN) return line
    }
    while (load<u8>(at) === SPACE || load<u8>(at) === CR) at++
    if (load<u8>(at) !== LF) return line
  }
  return length
}
