/** residuals.csv. It can have millions of rows, so its numbers are written as bytes and never become strings. */
import { csvLines, type Cell } from '../formats/csv.js'
import { isoOf } from '../geodesy/time.js'
import type { Adjustment } from '../result.js'
import { enu, provenance } from './tables.js'

const [COMMA, MINUS, DOT, ZERO] = [44, 45, 46, 48]
/** For the twelve numbers of a row, and its epoch. */
const MOST_NUMBER_BYTES = 400

/** One chunk for each site. */
export function* residualTable({ result, series }: Adjustment): Generator<Uint8Array> {
  const quantities = ['observed', 'model', 'residual', 'sigma'].flatMap((name) => enu(name, 'mm'))
  yield Buffer.from(csvLines([['site', 'epoch', 'kind', ...quantities, 'solution', 'frame', 'simulated', 'rejected']]))

  // The text cells repeat, and are quoted once.
  const cells = (row: Cell[]): string => csvLines([row]).slice(0, -1)
  const tails = result.solutions.map(({ name }) => {
    const text = cells([name, ...provenance(result)])
    return ['no', 'yes'].map((rejected) => Buffer.from(`,${text},${rejected}\n`))
  })
  const longestTail = tails.reduce((most, [, tail]) => Math.max(most, tail!.length), 0)
  const dates = { permanent: new Map<number, Buffer>(), campaign: new Map<number, Buffer>() }
  for (const { site, epochs, solutions, modelEnu, residualEnu, sigmaEnu, rejection } of series) {
    const code = Buffer.from(cells([site]))
    const bytes = Buffer.allocUnsafe(epochs.length * (code.length + MOST_NUMBER_BYTES + longestTail))
    let at = 0
    const append = (text: Buffer): void => {
      bytes.set(text, at)
      at += text.length
    }
    for (let row = 0; row < epochs.length; row++) {
      const { kind } = result.solutions[solutions[row]!]!
      let date = dates[kind].get(epochs[row]!)
      if (!date) dates[kind].set(epochs[row]!, (date = Buffer.from(`,${isoOf(epochs[row]!)},${kind}`)))
      append(code)
      append(date)
      for (let i = 3 * row; i < 3 * row + 3; i++) at = writeMm(bytes, at, modelEnu[i]! + residualEnu[i]!)
      for (let i = 3 * row; i < 3 * row + 3; i++) at = writeMm(bytes, at, modelEnu[i]!)
      for (let i = 3 * row; i < 3 * row + 3; i++) at = writeMm(bytes, at, residualEnu[i]!)
      for (let i = 3 * row; i < 3 * row + 3; i++) at = writeMm(bytes, at, sigmaEnu[i]!)
      append(tails[solutions[row]!]![rejection[row] === 0 ? 0 : 1]!)
    }
    yield bytes.subarray(0, at)
  }
}

/** A comma, and millimetres to four decimals as JavaScript would print them. Returns the offset after that. */
export function writeMm(bytes: Buffer, at: number, metres: number): number {
  const rounded = Math.round(1000 * metres * 1e4)
  bytes[at++] = COMMA
  if (!(Math.abs(rounded) < 2 ** 31)) return at + bytes.write(String(rounded / 1e4), at)
  if (rounded < 0) bytes[at++] = MINUS
  const size = Math.abs(rounded) | 0
  let whole = (size / 10_000) | 0
  const fraction = size - 10_000 * whole
  for (let left = whole; left >= 10; left = (left / 10) | 0) at++
  for (let to = at++; ; to--) {
    bytes[to] = ZERO + (whole % 10)
    if ((whole = (whole / 10) | 0) === 0) break
  }
  // All four decimals are written, and the zeros at their end are then passed over.
  const high = (fraction / 100) | 0
  const low = fraction - 100 * high
  bytes[at] = DOT
  bytes[at + 1] = ZERO + ((high / 10) | 0)
  bytes[at + 2] = ZERO + (high % 10)
  bytes[at + 3] = ZERO + ((low / 10) | 0)
  bytes[at + 4] = ZERO + (low % 10)
  return at + (low % 10 > 0 ? 5 : low > 0 ? 4 : high % 10 > 0 ? 3 : high > 0 ? 2 : 0)
}
