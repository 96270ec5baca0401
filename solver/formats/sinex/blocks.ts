/** The outer structure of a SINEX file: a header line, labelled blocks and an end line. */
import { throwIfAny, type InputError } from '../../support/errors.js'
import { addTo } from '../../support/group-by.js'
import { quoted } from '../../support/wording.js'
import type { InputFile } from '../input-file.js'
import { UnusableRow } from '../unusable-rows.js'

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
    readonly file: InputFile,
    private readonly firstLine: () => number,
    /** Among all lines of its block. */
    private readonly index: number,
  ) {}

  /** Counted only when asked for. */
  get line(): number {
    return this.firstLine() + this.index
  }

  /** To throw within `usableRows`, which then leaves the row out. */
  unusable(cause: string, detail?: string): UnusableRow {
    return new UnusableRow(this.file, { line: this.line, cause, detail }, MEND_LINE)
  }

  /** To throw where the row puts the whole file in doubt. */
  error(cause: string, remedy = MEND_LINE): InputError {
    return this.file.error({ line: this.line, cause, remedy })
  }
}

const LF = 10
export const MEND_LINE = 'Correct the line, or get the file again from its producer'

/** Whether a trimmed line is neither a comment nor empty. */
const isData = (text: string): boolean => text !== '' && text[0] !== '*' && text[0] !== '-'

/** Producers differ on how these end, even between the two labels of one block. */
const STEMS = ['SOLUTION/ESTIMATE', 'SOLUTION/EPOCH', 'INPUT/ACKNOWLEDG']
const stemOf = (label: string): string => STEMS.find((stem) => label.startsWith(stem)) ?? label

export class Sinex {
  readonly header: string = ''
  /** Whether it has its last line, and so is not cut off. */
  readonly isEnded: boolean = false
  readonly warnings: string[]
  private readonly blocks = new Map<string, Block[]>()

  constructor(readonly file: InputFile) {
    const { bytes } = file
    this.warnings = file.warnings
    for (let at = 0; at < bytes.length;) {
      const next = this.nextLine(at)
      const line = file.peek(at, Math.min(next, at + 200)).trimEnd()
      if (line.startsWith('%=SNX')) {
        if (this.header !== '') {
          throw this.errorAt(at, 'A second SINEX file starts here', 'Keep each solution in a file of its own')
        }
        this.header = line
      }
      this.isEnded ||= line.startsWith('%ENDSNX')
      if (!this.isEnded && /^ +(\d+ +(STA|VEL)[XYZ] |\d+ +\d+ +-?\d?\.\d)/.test(line)) {
        throw this.errorAt(at, 'This data line stands outside every block', MEND_LINE)
      }
      at = /^\+[A-Z]/.test(line) ? this.readBlock(line, at, next) : next
    }
    if (!this.isEnded && this.header !== '') this.warnings.push('%ENDSNX is missing, so the file may have been cut off')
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

  /** The data lines of a block; none where the file has no such block. */
  rows(label: string): Row[] {
    const { file } = this
    const block = this.block(label)
    if (!block) return []
    let first: number | undefined
    const firstLine = (): number => {
      first ??= file.lineAt(block.start)
      return first
    }
    const rows: Row[] = []
    const lines = file.text(block.start, block.end).split('\n')
    for (let index = 0; index < lines.length; index++) {
      const text = lines[index]!.trimEnd()
      if (isData(text)) rows.push(new Row(text, file, firstLine, index))
    }
    return rows
  }

  errorAt(offset: number, cause: string, remedy: string): InputError {
    return this.file.error({ line: this.file.lineAt(offset), cause, remedy })
  }

  /** Refuses the file if there are any faults. They must be in the order of their offsets. */
  refuseAt(faults: readonly { offset: number; cause: string; remedy: string }[]): void {
    let line = 1
    let counted = this.nextLine(0)
    throwIfAny(
      faults.map(({ offset, cause, remedy }) => {
        for (; counted <= offset; counted = this.nextLine(counted)) line++
        return { file: this.file.name, line, cause, remedy }
      }),
    )
  }

  private nextLine(from: number): number {
    return this.file.bytes.indexOf(LF, from) + 1 || this.file.bytes.length
  }

  /** Records the block and returns the offset after it. */
  private readBlock(line: string, opening: number, start: number): number {
    const { bytes } = this.file
    const [name = '', ...options] = line.slice(1).split(/\s+/)
    const label = stemOf(name)
    const closing = this.closingOf(label, start)
    if (closing === undefined && !bytes.includes('\n%ENDSNX', start - 1)) {
      throw this.errorAt(
        opening,
        `The block ${quoted(name)} is never closed: the file is cut off at line ${this.file.lineAt(bytes.length - 1)}`,
        'Download or copy the file again',
      )
    }
    const end = closing ?? this.nextLabel(start)
    addTo(this.blocks, label, { label, options: options.map((option) => option.toUpperCase()), start, end })
    if (closing !== undefined) return this.nextLine(closing)
    const problem = {
      line: this.file.lineAt(opening),
      cause: 'the closing label is missing',
      detail: name,
      noun: 'block',
    }
    this.file.repair(problem, 'read up to the next label')
    return end
  }

  /** The search is for the label and not for its dash, of which a matrix holds millions. */
  private closingOf(label: string, start: number): number | undefined {
    const { bytes } = this.file
    for (let at = bytes.indexOf(label, start); at >= 0; at = bytes.indexOf(label, at + 1)) {
      if (bytes[at - 2] === LF && bytes[at - 1] === '-'.charCodeAt(0)) return at - 1
    }
    return undefined
  }

  private nextLabel(start: number): number {
    let at = start
    while (!/^(\+[A-Z]|%ENDSNX)/.test(this.file.peek(at, at + 7))) at = this.nextLine(at)
    return at
  }
}
