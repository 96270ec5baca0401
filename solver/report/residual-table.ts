/** residuals.csv. It can have millions of rows, so its numbers are written as bytes and never become strings. */
import { csvLines, type Cell } from '../formats/csv.js'
import { isoOf } from '../geodesy/time.js'
import type { Adjustment, SiteSeries } from '../result.js'
import { enu, provenance } from './tables.js'

const [COMMA, MINUS, DOT, ZERO] = [44, 45, 46, 48]
/** For the twelve numbers of a row, and its epoch. */
const MOST_NUMBER_BYTES = 400
/** Needs neither quotes nor a guard. */
const PLAIN_PATH = /^\w[\w./-]*$/

/** One chunk for each site. */
export function* residualTable({ result, series }: Adjustment): Generator<Uint8Array> {
  const quantities = ['observed', 'model', 'residual', 'sigma'].flatMap((name) => enu(name, 'mm'))
  yield Buffer.from(csvLines([['site', 'epoch', 'kind', ...quantities, 'solution', 'frame', 'simulated', 'rejected']]))

  // The text cells repeat, and are quoted once.
  const last = cells(provenance(result))
  const texts = result.solutions.map(({ name, kind }): Texts => {
    const tail = `,${PLAIN_PATH.test(name) ? name : cells([name])},${last}`
    return {
      kind,
      kept: Buffer.from(`${tail},no\n`),
      rejected: Buffer.from(`${tail},yes\n`),
      epoch: NaN,
      date: Buffer.of(),
    }
  })
  const longestTail = texts.reduce((most, { rejected }) => Math.max(most, rejected.length), 0)
  for (const one of series) {
    const code = Buffer.from(cells([one.site]))
    const bytes = Buffer.allocUnsafe(one.epochs.length * (code.length + MOST_NUMBER_BYTES + longestTail))
    let at = 0
    for (let row = 0; row < one.epochs.length; row++)
      at = writeRow(bytes, append(bytes, at, code), one, row, texts[one.solutions[row]!]!)
    yield bytes.subarray(0, at)
  }
}

const cells = (row: Cell[]): string => csvLines([row]).slice(0, -1)

/** Of one solution: the two ends that its rows can have, and the date that was last written for it. */
interface Texts {
  kind: string
  kept: Buffer
  rejected: Buffer
  epoch: number
  date: Buffer
}

function append(bytes: Buffer, at: number, text: Buffer): number {
  bytes.set(text, at)
  return at + text.length
}

/** All but the site's code. */
function writeRow(bytes: Buffer, at: number, series: SiteSeries, row: number, texts: Texts): number {
  const { epochs, modelEnu, residualEnu, sigmaEnu, rejection } = series
  if (texts.epoch !== epochs[row]) {
    texts.epoch = epochs[row]!
    texts.date = Buffer.from(`,${isoOf(texts.epoch)},${texts.kind}`)
  }
  at = append(bytes, at, texts.date)
  for (let e = 0; e < 12; e++) {
    const i = 3 * row + (e % 3)
    const metres =
      e < 3 ? modelEnu[i]! + residualEnu[i]! : e < 6 ? modelEnu[i]! : e < 9 ? residualEnu[i]! : sigmaEnu[i]!
    at = writeMm(bytes, at, metres)
  }
  return append(bytes, at, rejection[row] === 0 ? texts.kept : texts.rejected)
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
