// The lines of a block of parameters that give a station's coordinate, as in
// "     1 STAX   GOPE  A    1 04:183:43200 m    2  3.97931613860000E+06 1.23456E-03".
import { CR, DOT, LF, MINUS, PLUS, SPACE, ZERO } from './bytes'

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

/** Whether the line has " STA", an axis, a code, an epoch, the unit m and a constraint code, each in its columns. */
function hasFrame(at: usize): bool {
  for (let i: usize = 27; i < 39; i++)
    if (i === 29 || i === 33 ? load<u8>(at + i) !== 58 : digitAt(at + i) > 9) return false
  for (let i: usize = 14; i < 26; i++) if (load<u8>(at + i) < SPACE || load<u8>(at + i) > 126) return false
  return (
    load<u32>(at, 6) === 0x41545320 &&
    load<u32>(at, 10) - 0x20202058 < 3 &&
    load<u8>(at, 14) !== SPACE &&
    load<u8>(at, 26) === SPACE &&
    load<u32>(at, 39) === 0x20206d20 &&
    load<u16>(at, 43) === 0x2020 &&
    digitAt(at + 45) < 10 &&
    load<u8>(at, 46) === SPACE &&
    load<u8>(at, 68) === SPACE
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
    while (i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(LF))) === 0) at += 16
    while (load<u8>(at) !== LF) at++
    let last = at
    while (last > line && (load<u8>(last - 1) === SPACE || load<u8>(last - 1) === CR)) last--
    const fits = last > line + 74 && hasFrame(line)
    const value = fits ? numberAt(line + 47, line + 68, powersOfTen) : NaN
    const sigma = fits ? numberAt(line + 69, last, powersOfTen) : NaN
    const index = isNaN(value + sigma) ? 0 : indexAt(line)
    const same =
      above !== 0 &&
      !v128.any_true(v128.xor(v128.load(line, 14), v128.load(above, 14))) &&
      !v128.any_true(v128.xor(v128.load(line, 23), v128.load(above, 23)))
    store<f64>(out, index)
    store<f64>(out, value, 8)
    store<f64>(out, sigma, 16)
    store<f64>(out, f64(same), 24)
    above = index === 0 ? 0 : line
  }
  return lines
}
