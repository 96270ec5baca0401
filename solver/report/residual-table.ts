/** residuals.csv. It can have millions of rows, so assembly/index.ts writes them, and they never become strings. */
import { bytesOf } from '../support/file-system.js'
import { csvLines, type Cell } from '../formats/csv.js'
import { isoOf } from '../geodesy/time.js'
import { plus, vectorAt } from '../geodesy/vector.js'
import type { Adjustment, Result, SiteSeries } from '../domain/result.js'
import { wasmModule } from '../wasm.js'
import { enu, mm3, provenance } from './cells.js'

/** For the twelve numbers of a row, and its epoch. */
const MOST_NUMBER_BYTES = 200
/** A row's solution, epoch and test, and its nine lengths. */
const OPERAND_BYTES = 4 + 8 * 11
/** The rows that are written at once take at most about this. */
const PIECE_BYTES = 1 << 20
/** Needs neither quotes nor a guard. */
const PLAIN_TEXT = /^\w[\w./-]*$/

const cell = (text: string): string => (PLAIN_TEXT.test(text) ? text : cells([text]))
const cells = (row: Cell[]): string => csvLines([row]).slice(0, -1)

export function* residualTable({ result, series }: Pick<Adjustment, 'result' | 'series'>): Generator<Uint8Array> {
  const quantities = ['observed', 'model', 'residual', 'sigma'].flatMap((name) => enu(name, 'mm'))
  yield Buffer.from(csvLines([['site', 'epoch', 'kind', ...quantities, 'solution', 'frame', 'simulated', 'rejected']]))
  const writer = new RowWriter(result, series)
  for (const [site, one] of series.entries()) {
    for (let from = 0; from < one.epochs.length; from += writer.mostRows) {
      const to = Math.min(from + writer.mostRows, one.epochs.length)
      yield writer.write(site, from, to) ?? Buffer.from(anyRows(result, one, from, to))
    }
  }
}

/** The general way, for rows with a number that is far from the usual. */
export function anyRows(result: Result, series: SiteSeries, from: number, to: number): string {
  return csvLines(
    Array.from({ length: to - from }, (_, i) => {
      const row = from + i
      const { name, kind } = result.solutions[series.solutions[row]!]!
      const [model, residual] = [vectorAt(series.modelEnu, row), vectorAt(series.residualEnu, row)]
      return [
        ...[series.site, isoOf(series.epochs[row]!), kind],
        ...[plus(model, residual), model, residual, vectorAt(series.sigmaEnu, row)].flatMap(mm3),
        ...[name, ...provenance(result), series.rejection[row] === 0 ? 'no' : 'yes'],
      ]
    }),
  )
}

/** Has memory of its own, in which the text cells wait, since they repeat. */
class RowWriter {
  readonly mostRows: number
  private readonly wasm: { writeRows(...operands: number[]): number }
  private readonly bytes: Buffer
  /** The addresses of the borders of the first text, of those of the first site's code, and of the room after all texts. */
  private readonly texts: number
  private readonly codes: number
  private readonly room: number

  constructor(
    result: Result,
    private readonly series: readonly SiteSeries[],
  ) {
    const last = cells(provenance(result))
    const texts = [`,${last},no\n`, `,${last},yes\n`]
    for (const { kind, name } of result.solutions) texts.push(`,${kind}`, `,${cell(name)}`)
    for (const { site } of series) texts.push(`${cell(site)},`)
    const lengths = texts.map((text) => Buffer.byteLength(text))
    const rowBytes = MOST_NUMBER_BYTES + 4 * lengths.reduce((most, length) => Math.max(most, length))
    this.mostRows = Math.ceil(PIECE_BYTES / rowBytes)

    const textBytes = 8 * Math.ceil(lengths.reduce((total, length) => total + 4 + length, 4) / 8)
    const { wasm, buffer, base } = wasmModule('table')(textBytes + this.mostRows * (OPERAND_BYTES + rowBytes))
    this.wasm = wasm as RowWriter['wasm']
    this.bytes = Buffer.from(buffer)
    this.texts = base
    this.codes = base + 4 * (texts.length - series.length)
    this.room = base + textBytes
    const borders = new Uint32Array(buffer, base, texts.length + 1)
    borders[0] = base + borders.byteLength
    lengths.forEach((length, i) => (borders[i + 1] = borders[i]! + length))
    this.bytes.write(texts.join(''), borders[0])
  }

  /** Null where it cannot. */
  write(site: number, from: number, to: number): Buffer | null {
    const { solutions, epochs, rejection, modelEnu, residualEnu, sigmaEnu } = this.series[site]!
    let at = this.room
    const place = (values: Float64Array | Int32Array, each: number): number => {
      const part = bytesOf(values.subarray(each * from, each * to))
      this.bytes.set(part, at)
      return (at += part.length) - part.length
    }
    const numbers = [
      place(epochs, 1),
      place(rejection, 1),
      ...[modelEnu, residualEnu, sigmaEnu].map((v) => place(v, 3)),
    ]
    const sources = place(solutions, 1)
    const end = this.wasm.writeRows(at, to - from, this.codes + 4 * site, this.texts, sources, ...numbers)
    return end === 0 ? null : Buffer.from(this.bytes.subarray(at, end))
  }
}
