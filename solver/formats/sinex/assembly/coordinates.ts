// The lines of a block of parameters that give a station's coordinate, as in
// "     1 STAX   GOPE  A    1 04:183:43200 m    2  3.97931613860000E+06 1.23456E-03".
import { CR, DOT, LF, MINUS, PLUS, SPACE, STAR, ZERO } from './bytes'

function digitAt(at: usize): u32 {
  return <u32>load<u8>(at) - ZERO
}

/** Between `at` and `end`, as 1.234E-03 or -.1234E-02. NaN for anything else, and where it might be rounded wrongly. */
function numberAt(at: usize, end: usize, powersOfTen: usize): f64 {
  if (load<u8>(at) === SPACE) at++
  const negative = load<u8>(at) === MINUS
  if (negative) at++
  let mantissa: u64 = 0
  if (digitAt(at) < 10) mantissa = digitAt(at++)
  if (load<u8>(at++) !== DOT || end < at + 5 || end > at + 20) return NaN
  let exponent = -(<i32>(end - 4 - at))
  for (; at < end - 4; at++) {
    if (digitAt(at) > 9) return NaN
    mantissa = 10 * mantissa + digitAt(at)
  }
  const direction = load<u8>(at, 1)
  if ((load<u8>(at) | 0x20) !== 0x65 || (direction !== MINUS && direction !== PLUS)) return NaN
  if (digitAt(at + 2) > 9 || digitAt(at + 3) > 9) return NaN
  exponent += (44 - <i32>direction) * <i32>(10 * digitAt(at + 2) + digitAt(at + 3))
  if (abs(exponent) > 22 || mantissa >> 53 !== 0) return NaN
  const power = load<f64>(powersOfTen + 8 * abs(exponent))
  const size = exponent < 0 ? <f64>mantissa / power : <f64>mantissa * power
  return negative ? -size : size
}

/** The parameter's number, or 0. */
function indexAt(at: usize): u32 {
  const end = at + 6
  if (load<u8>(at) !== SPACE) return 0
  while (at < end && load<u8>(at) === SPACE) at++
  let index: u32 = 0
  for (; at < end; at++) {
    if (digitAt(at) > 9) return 0
    index = 10 * index + digitAt(at)
  }
  return index
}

/** A code, a blank and an epoch, as each byte's least value and how far above that it may be. */
const LEAST = memory.data<u8>([
  33, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32, 48, 48, 58, 48, 48, 48, 58, 48, 48, 48, 48, 48,
])
const RANGES = memory.data<u8>([93, 94, 94, 94, 94, 94, 94, 94, 94, 94, 94, 94, 0, 9, 9, 0, 9, 9, 9, 0, 9, 9, 9, 9, 9])

/** Whether the line has " STA", an axis, a code, an epoch, the unit m and a constraint code, each in its columns. */
function hasFrame(at: usize): bool {
  const key = i8x16.sub_sat_u(i8x16.sub(v128.load(at, 14), v128.load(LEAST)), v128.load(RANGES))
  const epoch = i8x16.sub_sat_u(i8x16.sub(v128.load(at, 23), v128.load(LEAST, 9)), v128.load(RANGES, 9))
  if (v128.any_true(v128.or(key, epoch))) return false
  return (
    load<u32>(at, 6) === 0x41545320 &&
    load<u32>(at, 10) - 0x20202058 < 3 &&
    load<u32>(at, 39) === 0x20206d20 &&
    load<u16>(at, 43) === 0x2020 &&
    digitAt(at + 45) < 10 &&
    load<u8>(at, 46) === SPACE &&
    load<u8>(at, 68) === SPACE
  )
}

/** Where the line feed is. */
function endOfLine(at: usize): usize {
  while (true) {
    const feeds = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(LF)))
    if (feeds !== 0) return at + ctz(feeds)
    at += 16
  }
}

/** Writes the line's value and its sigma, and returns the parameter's number; 0 if it is left to the general reader. */
function readLine(line: usize, last: usize, out: usize, powersOfTen: usize): u32 {
  while (last > line && (load<u8>(last - 1) === SPACE || load<u8>(last - 1) === CR)) last--
  if (last <= line + 74 || !hasFrame(line)) return 0
  const value = numberAt(line + 47, line + 68, powersOfTen)
  const sigma = numberAt(line + 69, last, powersOfTen)
  store<f64>(out, value)
  store<f64>(out, sigma, 8)
  return isNaN(value + sigma) ? 0 : indexAt(line)
}

/** Whether two lines have one site and epoch. */
function areOfOnePoint(line: usize, other: usize): bool {
  return (
    !v128.any_true(v128.xor(v128.load(line, 14), v128.load(other, 14))) &&
    !v128.any_true(v128.xor(v128.load(line, 23), v128.load(other, 23)))
  )
}

/**
 * Writes four numbers for each line, and returns how many lines there are: the parameter's number, its value, its sigma,
 * and 1 if the line above has the same site and epoch. The first is 0 for a line that is left to the general reader.
 */
export function readCoordinateLines(from: usize, end: usize, out: usize, powersOfTen: usize): i32 {
  let lines = 0
  for (let at = from, above: usize = 0; at < end; at++, out += 32, lines++) {
    const line = at
    at = endOfLine(line)
    const index = readLine(line, at, out + 8, powersOfTen)
    store<f64>(out, index)
    store<f64>(out, f64(above !== 0 && areOfOnePoint(line, above)), 24)
    above = index === 0 ? 0 : line
  }
  return lines
}

/**
 * Writes X, Y and Z of each point, and the twelve bytes of its key and of its epoch; returns how many there are. That is 0
 * unless the block has only comments and unconstrained coordinates, point after point, and numbered from 1.
 */
export function readPointLines(
  from: usize,
  end: usize,
  positions: usize,
  keys: usize,
  epochs: usize,
  powersOfTen: usize,
): u32 {
  let count: u32 = 0
  for (let at = from, first = from; at < end; at++) {
    const line = at
    at = endOfLine(line)
    if (load<u8>(line) === STAR) continue
    const axis = count % 3
    if (axis === 0) {
      first = line
      v128.store(keys + 4 * count, v128.load(line, 14))
      v128.store(epochs + 4 * count, v128.load(line, 27))
    }
    if (readLine(line, at, positions + 8 * count, powersOfTen) !== count + 1) return 0
    if (load<u8>(line, 10) !== 0x58 + axis || digitAt(line + 45) !== 2 || !areOfOnePoint(line, first)) return 0
    count++
  }
  return count % 3 === 0 ? count / 3 : 0
}
