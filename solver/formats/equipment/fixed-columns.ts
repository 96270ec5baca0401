/** Tables in fixed columns, whose places a line above them shows. */
import { known } from '../../domain/equipment.js'
import type { Epoch } from '../../geodesy/time.js'
import { quoted } from '../../support/wording.js'
import type { InputFile } from '../input-file.js'
import type { Line } from '../lines.js'
import { parseNumber } from '../numbers.js'
import { isEccentricity } from '../plausible-values.js'

export interface Heading {
  name: string
  start: number
  end: number
}

/** How a format spells a moment: so many whole numbers, with blanks between them. */
export interface EpochLayout {
  count: number
  epochOf: (numbers: number[]) => Epoch
}

/** Fortran pads a name to its width in bytes, and an editor in letters. The reading that splits fewer words is taken. */
function aligned(text: string, headings: readonly Heading[]): string {
  const inBytes = text.replace(/[^\0-\x7f]\S*/gu, (word) => word.padEnd(Buffer.byteLength(word)))
  if (inBytes === text) return text
  const splitWords = (reading: string): number =>
    headings.filter(({ start }) => start > 0 && /^\S\S$/.test(reading.slice(start - 1, start + 1))).length
  return splitWords(inBytes) < splitWords(text) ? inBytes : text
}

export class FixedRow {
  private readonly columns: string

  constructor(
    private readonly file: InputFile,
    readonly line: Line,
    private readonly headings: readonly Heading[],
  ) {
    this.columns = aligned(line.text, headings)
  }

  /** Empty where the table has no such column. */
  text(name: RegExp): string {
    const heading = this.headings.find((candidate) => name.test(candidate.name))
    return heading ? this.columns.slice(heading.start, heading.end).trim() : ''
  }

  /** Undefined where it is blank. NaN, with a warning, where it is no number or an absurd one. */
  number(name: RegExp): number | undefined {
    const text = known(this.text(name))
    if (text === undefined) return undefined
    const value = parseNumber(text)
    if (isEccentricity(value)) return value
    const fault = Number.isNaN(value) ? 'not a number' : 'far too large'
    this.repair(`an eccentricity or an azimuth is ${fault}`, text, 'read without that value')
    return NaN
  }

  /** Null where it is blank, or lies in the far future to mean "open". */
  start(name: RegExp, layout: EpochLayout): Epoch | null {
    const epoch = this.epoch(name, layout)
    if (Number.isNaN(epoch))
      throw this.line.error(`${quoted(this.text(name))} is not a date and a time, or not in its column`)
    return epoch
  }

  /** Likewise. The next entry ends this one in any case, so an end that cannot be read is taken as open. */
  removal(name: RegExp, layout: EpochLayout): Epoch | null {
    const epoch = this.epoch(name, layout)
    if (!Number.isNaN(epoch)) return epoch
    this.repair('the end is not a date and a time', this.text(name), 'read as open-ended')
    return null
  }

  private epoch(name: RegExp, { count, epochOf }: EpochLayout): Epoch | null {
    const text = this.text(name)
    const numbers = text.split(/\s+/).map(parseNumber)
    if (text === '' || numbers[0]! >= 2099) return null
    return numbers.length === count && numbers[0]! >= 1900 ? epochOf(numbers) : NaN
  }

  private repair(cause: string, text: string, repair: string): void {
    this.file.repair({ line: this.line.number, cause, detail: quoted(text) }, repair)
  }
}

export const sinceMidnight = ([hours = 0, minutes = 0, seconds = 0]: number[]): number =>
  Math.min(hours, minutes, seconds) >= 0 && hours <= 24 && minutes <= 60 && seconds <= 60
    ? 1000 * (3600 * hours + 60 * minutes + seconds)
    : NaN
