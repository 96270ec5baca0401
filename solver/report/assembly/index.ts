// The rows of residuals.csv, in AssemblyScript. Each function that writes returns the address after what it wrote.
const COMMA: u8 = 44
const MINUS: u8 = 45
const DOT: u8 = 46
const ZERO: u8 = 48
const COLON: u8 = 58
const LETTER_T: u8 = 84
const LETTER_Z: u8 = 90

export function operandBase(): usize {
  return (__heap_base + 63) & ~63
}

function put(at: usize, byte: u8): usize {
  store<u8>(at, byte)
  return at + 1
}

/** So many digits, with zeros in front. */
function putDigits(at: usize, value: u32, count: usize): usize {
  for (let to = at + count; to-- > at; value /= 10) store<u8>(to, ZERO + (value % 10))
  return at + count
}

/** `text` points at the two addresses between which it lies. */
function putText(at: usize, text: usize): usize {
  const length = load<u32>(text, 4) - load<u32>(text)
  memory.copy(at, load<u32>(text), length)
  return at + length
}

/** A comma, and millimetres to four decimals as JavaScript prints them. 0 for a number of over 200 m, and from then on. */
function putMm(at: usize, metres: f64): usize {
  const rounded = Math.round(1000 * metres * 1e4)
  if (at === 0 || !(abs(rounded) < 2e9)) return 0
  // Signs come at random, so one is always written, and kept or not without a branch.
  store<u8>(at, COMMA)
  store<u8>(at, MINUS, 1)
  at += 1 + usize(rounded < 0)
  const size = <u32>abs(rounded)
  const whole = size / 10_000
  const fraction = size - 10_000 * whole
  let count: usize = 1
  for (let left = whole; left >= 10; left /= 10) count++
  at = inline.always(putDigits(at, whole, count))
  const pairs = (fraction / 100) | ((fraction % 100) << 16)
  const tens = ((pairs * 103) >> 10) & 0x000f000f
  const digits = tens | ((pairs - 10 * tens) << 8)
  store<u8>(at, DOT)
  store<u32>(at, digits | 0x30303030, 1)
  return fraction === 0 ? at : at + 5 - (clz(digits) >> 3)
}

/** As `isoOf` does. 0 before March 1600 and after 9999. */
function putEpoch(at: usize, epoch: f64): usize {
  // From 1 March 1600, where the calendar's cycle of 400 years starts, with each leap day at the end of its year.
  const since = trunc(epoch) + 135_080 * 86_400_000.0
  if (!(since >= 0 && epoch < 253_402_300_800_000)) return 0
  const ms = <u32>(<u64>since % 86_400_000)
  let day = <u32>(<u64>since / 86_400_000)
  const centuries = (4 * day + 3) / 146_097
  day -= (146_097 * centuries) >> 2
  const years = (4 * day + 3) / 1461
  day -= (1461 * years) >> 2
  const month = (5 * day + 2) / 153
  at = put(putDigits(at, 1600 + 100 * centuries + years + u32(month >= 10), 4), MINUS)
  at = put(putDigits(at, ((month + 2) % 12) + 1, 2), MINUS)
  at = put(putDigits(at, day - (153 * month + 2) / 5 + 1, 2), LETTER_T)
  at = put(putDigits(at, ms / 3_600_000, 2), COLON)
  at = put(putDigits(at, (ms / 60_000) % 60, 2), COLON)
  at = putDigits(at, (ms / 1000) % 60, 2)
  if (ms % 1000 !== 0) at = putDigits(put(at, DOT), ms % 1000, 3)
  return put(at, LETTER_Z)
}

/**
 * Returns 0 if it cannot write some number. `code` points at the borders of the site's code, and `texts` at those of the
 * ends of a kept and of a rejected row, and then of each solution's kind and name. Each text has its commas.
 */
export function writeRows(
  at: usize,
  count: usize,
  code: usize,
  texts: usize,
  solutions: usize,
  epochs: usize,
  rejection: usize,
  model: usize,
  residual: usize,
  sigma: usize,
): usize {
  for (let row: usize = 0; row < count; row++, model += 24, residual += 24, sigma += 24) {
    const own = texts + 8 + 8 * load<u32>(solutions + 4 * row)
    at = putEpoch(putText(at, code), load<f64>(epochs + 8 * row))
    if (at === 0) return 0
    at = putText(at, own)
    for (let a: usize = 0; a < 24; a += 8) at = putMm(at, load<f64>(model + a) + load<f64>(residual + a))
    for (let a: usize = 0; a < 24; a += 8) at = putMm(at, load<f64>(model + a))
    for (let a: usize = 0; a < 24; a += 8) at = putMm(at, load<f64>(residual + a))
    for (let a: usize = 0; a < 24; a += 8) at = putMm(at, load<f64>(sigma + a))
    if (at === 0) return 0
    at = putText(putText(at, own + 4), load<f64>(rejection + 8 * row) === 0 ? texts : texts + 4)
  }
  return at
}
