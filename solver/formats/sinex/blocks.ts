/** The outer structure of a SINEX file: a header line, labelled blocks and an end line. */
import type { InputError } from '../../support/errors.js'
import { addTo } from '../../support/group-by.js'
import { quoted } from '../../support/wording.js'
import type { InputFile } from '../input-file.js'
import { remembering } from '../../support/remembering.js'

export interface Block {
  label: string
  /** What follows the label, such as L and COVA. */
  options: string[]
  /** The byte range of the lines between the two labels. */
  start: number
  end: number
}

export class Row {
  constructor(
    readonly text: string,
    private readonly file: InputFile,
    private readonly firstLine: () => number,
    /** Among all lines of its block. */
    readonly index: number,
  ) {}

  /** Counted only when asked for. */
  get line(): number {
    return this.firstLine() + this.index
  }

  /** An error that points at this line. */
  error(cause: string, remedy = MEND_LINE): InputError {
    return this.file.error({ line: this.line, cause, remedy })
  }
}

const LF = 10
export const MEND_LINE = 'Correct the line, or get the file again from its producer'

/** Whether a trimmed line is neither a comment nor empty. */
export const isData = (text: string): boolean => text !== '' && text[0] !== '*' && text[0] !== '-'

/** Producers differ on these, even between the two labels of one block. */
const stemOf = remembering((label) => label.replace(/^(SOLUTION\/ESTIMATE|SOLUTION\/EPOCH|INPUT\/ACKNOWLEDG).*/, '$1'))

export class Sinex {
  readonly header: string = ''
  readonly warnings: string[]
  private readonly blocks = new Map<string, Block[]>()

  constructor(readonly file: InputFile) {
    const { bytes } = file
    this.warnings = file.warnings
    let ended = false
    for (let at = 0; at < bytes.length;) {
      const next = this.nextLine(at)
      const line = file.peek(at, Math.min(next, at + 200)).trimEnd()
      if (line.startsWith('%=SNX')) {
        if (this.header !== '') {
          throw this.errorAt(at, 'A second SINEX file starts here', 'Keep each solution in a file of its own')
        }
        this.header = line
      }
      ended ||= line.startsWith('%ENDSNX')
      if (!ended && /^ +(\d+ +(STA|VEL)[XYZ] |\d+ +\d+ +-?\d?\.\d)/.test(line)) {
        throw this.errorAt(at, 'This data line stands outside every block', MEND_LINE)
      }
      at = /^\+[A-Z]/.test(line) ? this.readBlock(line, at, next) : next
    }
    if (!ended && this.header !== '') this.warnings.push('%ENDSNX is missing, so the file may have been cut off')
  }

  has(label: string): boolean {
    return this.blocks.has(stemOf(label))
  }

  /** The block with this label, if the file has it. */
  block(label: string): Block | undefined {
    const found = this.blocks.get(stemOf(label))
    const second = found?.[1]
    if (second) throw this.errorAt(second.start - 1, `${label} occurs twice`, 'Keep one of the two blocks')
    return found?.[0]
  }

  /** Empty where the file has no such block. */
  text(label: string): string {
    const block = this.block(label)
    return block ? this.file.text(block.start, block.end) : ''
  }

  /** All lines of a block, as they are. */
  lines(label: string): string[] {
    return this.has(label) ? this.text(label).split('\n') : []
  }

  /** The data lines of a block. */
  rows(label: string): Row[] {
    const [{ file }, lines] = [this, this.lines(label)]
    let first: number | undefined
    const firstLine = (): number => (first ??= file.lineAt(this.block(label)!.start))
    const rows: Row[] = []
    for (let index = 0; index < lines.length; index++) {
      const text = lines[index]!.trimEnd()
      if (isData(text)) rows.push(new Row(text, file, firstLine, index))
    }
    return rows
  }

  errorAt(offset: number, cause: string, remedy: string): InputError {
    return this.file.error({ line: this.file.lineAt(offset), cause, remedy })
  }

  private nextLine(from: number): number {
    return this.file.bytes.indexOf(LF, from) + 1 || this.file.bytes.length
  }

  /** Records the block and returns the offset after it. */
  private readBlock(line: string, opening: number, start: number): number {
    const { bytes } = this.file
    const [name = '', ...options] = line.slice(1).split(/\s+/)
    const label = stemOf(name)
    // The search is for the label and not for its dash, of which a matrix holds millions.
    for (let at = bytes.indexOf(label, start); at >= 0; at = bytes.indexOf(label, at + 1)) {
      if (bytes[at - 2] === LF && bytes[at - 1] === '-'.charCodeAt(0)) {
        const block = { label, options: options.map((option) => option.toUpperCase()), start, end: at - 1 }
        addTo(this.blocks, label, block)
        return this.nextLine(at)
      }
    }
    throw this.errorAt(
      opening,
      `The block ${quoted(name)} is never closed: the file is cut off at line ${this.file.lineAt(bytes.length - 1)}`,
      'Download or copy the file again',
    )
  }
}
