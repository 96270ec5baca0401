// The lines of a SINEX matrix that keep to the standard's columns, with all digits of a number converted at once.

export function operandBase(): usize {
  return (__heap_base + 63) & ~63
}

const LF: u8 = 10
const CR: u8 = 13
const SPACE: u8 = 32
const STAR: u8 = 42
const PLUS: u8 = 43
const MINUS: u8 = 45
const DOT: u8 = 46
const ZERO: u8 = 48
const UNKNOWN = -2

/** A blank and five columns of a right-aligned number; 0 for anything else. */
function index(at: usize): u32 {
  if (load<u8>(at) !== SPACE) return 0
  let value: u32 = 0
  for (let i: usize = 1; i < 6; i++) {
    const byte = <u32>load<u8>(at + i)
    if (byte - ZERO < 10) value = 10 * value + byte - ZERO
    else if (byte !== SPACE || load<u8>(at + i - 1) !== SPACE) return 0
  }
  return value
}

/** 21 columns, as -1.23456789012345E-06, -.123456789012345E-05 or -.12345678901234E-05; NaN for anything else. */
function field(at: usize, powersOfTen: usize): f64 {
  let sign = <u32>load<u8>(at)
  let text = v128.load(at, 1)
  let exponent = -15
  if (load<u8>(at, 2) === DOT) {
    const lead = <u32>load<u8>(at, 1)
    if (lead < ZERO) {
      if (sign !== SPACE) return NaN
      sign = lead
      text = i8x16.replace_lane(text, 0, ZERO)
    }
    text = i8x16.shuffle(text, text, 1, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)
    exponent = -14
  } else if (sign === ZERO) sign = SPACE
  const digits = v128.xor(text, i8x16(DOT, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48, 48))
  const excess = i8x16.sub_sat_u(digits, i8x16(0, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9))
  const direction = load<u8>(at, 18)
  const tens = <u32>load<u8>(at, 19) - ZERO
  const ones = <u32>load<u8>(at, 20) - ZERO
  // Signs come at random, so they are tested and applied without a branch.
  const signed = i32(sign === SPACE) | i32(sign === MINUS) | i32(sign === PLUS)
  const lettered = (load<u8>(at, 17) | 0x21) === 0x65 && (direction === MINUS || direction === PLUS)
  if (v128.any_true(excess) || !signed || !lettered || tens > 9 || ones > 9) return NaN

  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(2561)), 8)
  const fours = i32x4.dot_i16x8_s(pairs, i16x8(100, 1, 100, 1, 100, 1, 100, 1))
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), i16x8(10000, 1, 10000, 1, 0, 0, 0, 0))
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
    const row = index(at)
    let column = index(at + 6)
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
