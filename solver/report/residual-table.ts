/** residuals.csv. It can have millions of rows, so they are written as bytes, and texts that repeat are encoded once. */
import type { Adjustment } from '../domain/result.js'
import { csvLines, type Cell } from '../formats/csv.js'
import { isoOf, type Epoch } from '../geodesy/time.js'
import { addScaled } from '../linalg/dense.js'
import { enu, mm, provenance } from './cells.js'
import { LOCAL_AXES } from '../domain/campaigns.js'
import { groupBy } from '../support/group-by.js'

const ROWS_PER_PIECE = 2000

const encoded = (...cells: Cell[]): Buffer => Buffer.from(csvLines([cells]).slice(0, -1))

export function* residualTable({ result, series }: Pick<Adjustment, 'result' | 'series'>): Generator<Uint8Array> {
  const headings = ['observed', 'model', 'residual', 'sigma'].flatMap((name) => enu(name, 'mm'))
  yield Buffer.from(csvLines([['site', 'epoch', 'kind', ...headings, 'solution', 'frame', 'simulated', 'rejected']]))

  const kinds = result.solutions.map(({ kind }) => Buffer.from(`,${kind}`))
  const sources = result.solutions.map(({ name }) => encoded(null, name, ...provenance(result)))
  const inUse = Buffer.from(',no\n')
  const rejected = Buffer.from(',yes\n')
  const dates = new Map<Epoch, Buffer>()
  const text = new ByteText()
  for (const {
    site,
    epochs,
    solutions,
    modelEnu,
    residualEnu,
    sigmaEnu,
    rejection,
    rejectedComponents = [],
  } of series) {
    const partly = groupBy(rejectedComponents, ({ row }) => row)
    const code = encoded(site, null)
    const observedEnu = modelEnu.slice()
    addScaled(observedEnu, 1, residualEnu)
    const quantities = [observedEnu, modelEnu, residualEnu, sigmaEnu]
    for (let row = 0; row < epochs.length; row++) {
      const epoch = epochs[row]!
      if (!dates.has(epoch)) dates.set(epoch, Buffer.from(isoOf(epoch)))
      text.add(code)
      text.add(dates.get(epoch)!)
      text.add(kinds[solutions[row]!]!)
      for (const values of quantities) for (let axis = 0; axis < 3; axis++) text.addMmCell(values[3 * row + axis]!)
      text.add(sources[solutions[row]!]!)
      const axes = partly.get(row)?.map(({ axis }) => LOCAL_AXES[axis])
      if (axes) text.add(Buffer.from(`,${axes.join(' ')}\n`))
      else text.add(rejection[row] === 0 ? inUse : rejected)
      if ((row + 1) % ROWS_PER_PIECE === 0) yield text.take()
    }
    yield text.take()
  }
}

const COMMA = 0x2c
const MINUS = 0x2d
const POINT = 0x2e
const ZERO = 0x30
/** As many as `mm` keeps. */
const DECIMALS = 4
const UNITS_PER_MM = 10 ** DECIMALS

function digitCount(whole: number): number {
  let count = 1
  for (let limit = 10; limit <= whole; limit *= 10) count++
  return count
}

/** Writes a whole number with so many digits, leading zeros included, and returns the offset after them. */
function writeDigits(bytes: Uint8Array, start: number, whole: number, count: number): number {
  let left = whole | 0
  for (let at = start + count - 1; at >= start; at--) {
    const tens = (left / 10) | 0
    bytes[at] = ZERO + left - 10 * tens
    left = tens
  }
  return start + count
}

/** A text that grows. Making a string of each number would take three times as long. */
class ByteText {
  private bytes = new Uint8Array(1 << 16)
  private length = 0

  add(bytes: Uint8Array): void {
    this.reserve(bytes.length)
    this.bytes.set(bytes, this.length)
    this.length += bytes.length
  }

  /** A comma, and then the same as `String(mm(metres))`. */
  addMmCell(metres: number): void {
    const units = Math.round(1000 * metres * UNITS_PER_MM)
    if (!(Math.abs(units) < 2 ** 31)) return this.add(Buffer.from(`,${mm(metres)}`))
    this.reserve(16)
    const { bytes } = this
    let at = this.length
    bytes[at++] = COMMA
    if (units < 0) bytes[at++] = MINUS
    const whole = (Math.abs(units) / UNITS_PER_MM) | 0
    at = writeDigits(bytes, at, whole, digitCount(whole))
    bytes[at++] = POINT
    at = writeDigits(bytes, at, Math.abs(units) - whole * UNITS_PER_MM, DECIMALS)
    while (bytes[at - 1] === ZERO) at--
    this.length = bytes[at - 1] === POINT ? at - 1 : at
  }

  /** A copy of the text so far, which then starts again. */
  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.length)
    this.length = 0
    return taken
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return
    const larger = new Uint8Array(2 * (this.length + count))
    larger.set(this.bytes)
    this.bytes = larger
  }
}
