import { isUtf8 } from 'node:buffer'
import { InputError, type Fault } from '../support/errors.js'
import { quoted } from '../support/wording.js'
import { decompress } from './compression.js'
import { decodeLegacy, withoutWideEncoding } from './encoding.js'
import { MAX_TEXT_BYTES } from './limits.js'
import { RowWarnings, type RowProblem } from './row-warnings.js'

const LF = 10
const CR = 13
const SOUGHT_CHARACTERS = 200

/** A file as every reader takes it: decompressed, one byte per ASCII character, lines ended by LF or CRLF. */
export class InputFile {
  readonly bytes: Buffer
  /** What readers find odd about it. Each is a sentence without its full stop. */
  readonly warnings: string[] = []
  private readonly rowWarnings = new RowWarnings(this.warnings)
  private warnedOfCodePage = false

  constructor(
    readonly name: string,
    content: Uint8Array,
  ) {
    const raw = Buffer.from(content.buffer, content.byteOffset, content.byteLength)
    const bytes = withoutWideEncoding(decompress(name, raw))
    // Old Macintosh spreadsheets end their lines with CR alone.
    const isZip = bytes.toString('latin1', 0, 4) === 'PK\x03\x04'
    const crOnly = !isZip && bytes.subarray(0, 4096).includes(CR) && !bytes.subarray(0, 4097).includes(LF)
    this.bytes = crOnly ? Buffer.from(bytes.map((byte) => (byte === CR ? LF : byte))) : bytes
  }

  /** The text of a range: UTF-8 where the bytes are valid as such, else a Windows code page. */
  text(start = 0, end = this.bytes.length): string {
    const range = this.bytes.subarray(start, end)
    if (range.length > MAX_TEXT_BYTES) {
      throw this.error({ cause: `The text is longer than the limit of ${MAX_TEXT_BYTES / 1e6} MB`, remedy: 'Split it' })
    }
    const text = isUtf8(range) ? range.toString('utf8') : this.legacyText(range)
    return text.replaceAll('\u00a0', ' ')
  }

  /** Files that were joined or edited can have lines in both encodings, so those in UTF-8 stay so. */
  private legacyText(range: Buffer): string {
    const lines = range
      .toString('latin1')
      .split('\n')
      .map((line) => Buffer.from(line, 'latin1'))
    const legacy = lines.filter((line) => !isUtf8(line)).flatMap((line) => [line, Buffer.of(LF)])
    const { text, codePage, doubtful } = decodeLegacy(Buffer.concat(legacy))
    if (doubtful !== undefined && !this.warnedOfCodePage) {
      this.warnedOfCodePage = true
      this.warn(
        `The text is not UTF-8 and is read as ${codePage}. If ${quoted(doubtful)} looks wrong, save it as UTF-8`,
      )
    }
    const decoded = text.split('\n').values()
    return lines.map((line) => (isUtf8(line) ? line.toString('utf8') : decoded.next().value!)).join('\n')
  }

  /** A range of which only the ASCII matters, and which may end within a letter. */
  peek(start: number, end: number): string {
    return this.bytes.toString('utf8', start, end).replaceAll('\u00a0', ' ')
  }

  /** The number of the line that holds this byte. Counted only when needed, since that is when something is wrong. */
  lineAt(offset: number): number {
    let line = 1
    for (let at = this.bytes.indexOf(LF); at >= 0 && at < offset; at = this.bytes.indexOf(LF, at + 1)) line++
    return line
  }

  /** The number of the first line that holds the start of this text, in either case, if one does. */
  lineWith(text: string): number | undefined {
    const content = this.peek(0, MAX_TEXT_BYTES).toUpperCase()
    const at = content.indexOf(text.slice(0, SOUGHT_CHARACTERS).toUpperCase())
    return at < 0 ? undefined : content.slice(0, at).split('\n').length
  }

  warn(warning: string): void {
    if (!this.warnings.includes(warning)) this.warnings.push(warning)
  }

  /** Counts a row that is not used into the one warning of its cause. */
  leaveOut(problem: RowProblem): void {
    this.rowWarnings.add(problem, 'left out')
  }

  /** Likewise for a row that is used all the same. `repair` completes "3 rows are ...", as in "read as open-ended". */
  repair(problem: RowProblem, repair: string): void {
    this.rowWarnings.add(problem, repair)
  }

  /** Whether this line is the last and has no line end, as in a download that broke off. */
  endsWithin(line: number): boolean {
    return this.bytes.at(-1) !== LF && line === this.lineAt(this.bytes.length)
  }

  error(fault: Omit<Fault, 'file'>): InputError {
    return new InputError({ file: this.name, ...fault })
  }
}

/** Without its folders or its archive, whichever system it comes from. */
export const baseName = (name: string): string => name.split(/[/\\]/).at(-1)!

/** How a title or a description marks simulated data. */
export const saysSimulated = (text: string): boolean => /\bsimulated\b/i.test(text)
