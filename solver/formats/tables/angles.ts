/** Latitudes and longitudes in tables: decimal or sexagesimal, in one cell or several, with a sign or a hemisphere. */
import { DEGREE } from '../../geodesy/ellipsoid.js'
import { printedStep } from '../numbers.js'
import type { Column } from './columns.js'
import { quantityKey } from './headings.js'
import { COMPASS, parseCell, type TableReader, type TableRow } from './table-reader.js'

type Axis = 'latitude' | 'longitude'

export interface Angle {
  degrees: number
  /** The last printed digit, in degrees. */
  step: number
}

const HEMISPHERES = {
  latitude: {
    positive: /^(?:n|north|\+|\+?1)$/i,
    negative: /^(?:s|south|-1?)$/i,
    heading: /^(?:n(?:or)?s|sn|northsouth)$/,
    limit: 90,
  },
  longitude: {
    positive: /^(?:e|east|\+|\+?1)$/i,
    negative: /^(?:w|west|-1?)$/i,
    heading: /^(?:e(?:or)?w|we|eastwest)$/,
    limit: 360,
  },
}

const DEGREES_PER: Partial<Record<string, number>> = { rad: 1 / DEGREE, gon: 0.9 }
const MINUTES = /^(?:min|m|mm)$/
const SECONDS = /^(?:sec|s|ss)$/
const HEMISPHERE = /^(?:ns|ew|hem|hemi|hemisphere|dir|direction|sign)$/

/** The pattern would be slow on a long text. */
const LONGEST_ANGLE = 60
const NUMBER = String.raw`\d+(?:[.,]\d+)?`
/** 49°00'00.1"N, N 49 00 00.1, -19:18:00 and 49.5 S. */
const IN_ONE_CELL = new RegExp(
  String.raw`^(?<before>[NSEW])?\s*(?<sign>[+\-−–])?\s*(?<degrees>${NUMBER})` +
    String.raw`(?:(?:\s*[°º˚:-]\s*|\s+)(?<minutes>${NUMBER})` +
    String.raw`(?:(?:\s*['′’:-]\s*|\s+)(?<seconds>${NUMBER}))?)?` +
    String.raw`\s*(?:[°º˚"″”]|['′’]{1,2})?\s*(?<after>[NSEW])?$`,
  'i',
)

/** An angle as a row has it. */
interface Spelling {
  /** Degrees, and perhaps minutes and seconds. */
  numbers: string[]
  hasMinus: boolean
  hemispheres: string[]
}

/** NaN where the numbers are not degrees, minutes and seconds. */
function sizeOf({ numbers }: Spelling): number {
  const values = numbers.map((number) => Math.abs(parseCell(number)))
  const isSexagesimal =
    values.length <= 3 && values.slice(0, -1).every(Number.isInteger) && values.slice(1).every((value) => value <= 60)
  return isSexagesimal ? values.reduce((sum, value, place) => sum + value / 60 ** place, 0) : NaN
}

interface Parts {
  degrees: Column
  minutes?: Column
  seconds?: Column
  hemisphere?: Column
}

export class AngleColumns {
  private readonly parts: Parts
  /** The heading says south or west. */
  private readonly reversed: boolean

  /** `named` are the columns whose headings name the axis. Those next to them are taken where they continue it. */
  constructor(
    private readonly reader: TableReader,
    private readonly axis: Axis,
    named: readonly Column[],
  ) {
    this.parts = this.namedParts(named)
    this.addNeighbours()
    this.addHemisphere()
    const { degrees, minutes, seconds } = this.parts
    const key = quantityKey(reader.table.columns[degrees.index]!)
    this.reversed = /^(?:south|west)/.test(key) || /^(?:deg|dms)?(?:south|west|s|w)$/.test(degrees.unit)
    if (MINUTES.test(degrees.unit) || degrees.unit === 'sec' || (seconds && !minutes)) {
      throw reader.error(
        `The ${axis} lacks its degrees or its minutes`,
        'Give degrees, minutes and seconds, or decimal degrees',
      )
    }
  }

  get index(): number {
    return this.parts.degrees.index
  }

  read(row: TableRow): Angle {
    const { degrees } = this.parts
    const spelling = this.spellingIn(row)
    const size = sizeOf(spelling)
    const sign = this.signOf(spelling)
    if (Number.isNaN(sign * size))
      throw row.unusable(`the ${this.axis} has no single reading`, row.describe(degrees.index))
    const scale = DEGREES_PER[degrees.unit] ?? 1
    if (scale * size > HEMISPHERES[this.axis].limit)
      throw row.unusable(`the ${this.axis} is not in degrees`, row.describe(degrees.index))
    const { numbers } = spelling
    const step = printedStep(numbers.at(-1)!.replace(',', '.')) / 60 ** (numbers.length - 1)
    return { degrees: sign * scale * size, step: scale * step }
  }

  private spellingIn(row: TableRow): Spelling {
    const { degrees, minutes, seconds, hemisphere } = this.parts
    // In 49d00m00.1s the last letter is no hemisphere.
    const text = row.text(degrees).replace(/(\d) ?d ?(\d+) ?m ?([\d.,]+) ?s?/, '$1:$2:$3')
    // What the pattern does not know can still be a number, such as 4.9E+01.
    const cell = (text.length > LONGEST_ANGLE ? null : IN_ONE_CELL.exec(text))?.groups ?? {
      sign: row.numberAt(degrees.index) < 0 ? '-' : '+',
      degrees: text.replace(/^[+-]/, ''),
    }
    const inCell = [cell.degrees, cell.minutes, cell.seconds].filter((part) => part !== undefined)
    const beside = [minutes, seconds].filter((column) => column !== undefined).map((column) => row.text(column))
    const numbers = [...inCell, ...beside]
    return {
      numbers: numbers.length === 1 ? this.unpacked(numbers[0]!) : numbers,
      hasMinus: cell.sign !== undefined && cell.sign !== '+',
      hemispheres: [cell.before ?? '', cell.after ?? '', row.text(hemisphere)].filter((letter) => letter !== ''),
    }
  }

  /** 1 or -1; NaN where the signs, letters and heading contradict each other. */
  private signOf({ numbers, hasMinus, hemispheres }: Spelling): number {
    const { positive, negative } = HEMISPHERES[this.axis]
    // Some tables repeat the minus on each part, and under one degree the minutes may have to carry it.
    const isSigned = hasMinus || numbers.some((number) => number.startsWith('-'))
    if (isSigned && !hasMinus && parseCell(numbers[0]!) !== 0) return NaN
    if (hemispheres.length > 0) {
      if (hemispheres.every((letter) => negative.test(letter))) return -1
      return !isSigned && hemispheres.every((letter) => positive.test(letter)) ? 1 : NaN
    }
    if (isSigned) return this.reversed ? NaN : -1
    if (this.needsHemisphere()) return NaN
    return this.reversed ? -1 : 1
  }

  /** An empty cell of the hemisphere is north or east only where no other row says south or west in letters. */
  private needsHemisphere(): boolean {
    const { hemisphere } = this.parts
    const { negative } = HEMISPHERES[this.axis]
    return (
      hemisphere !== undefined &&
      this.reader.valuesIn(hemisphere.index).some((value) => value !== '-' && negative.test(value))
    )
  }

  /** The parts of a number that holds them all, where the heading says so: ddmmss.ss, ddmm.mm or dd.mmss. */
  private unpacked(number: string): string[] {
    const { index, unit } = this.parts.degrees
    if (!/^(?:dms|degmin|d{2,3}mm)/.test(unit)) return [number]
    const [whole = '', fraction = ''] = number.split(/[.,]/)
    if (/d[.,]m/i.test(this.reader.table.columns[index]!)) {
      const digits = fraction.padEnd(4, '0')
      return [whole, digits.slice(0, 2), `${digits.slice(2, 4)}.${digits.slice(4)}`]
    }
    // Under a plain "dms", 49.3015 could be decimal degrees or 49° 30' 15".
    if (!unit.includes('mm') && whole.length < 5) return ['']
    const digits = whole.padStart(5, '0')
    return /ms|sec/.test(unit)
      ? [digits.slice(0, -4), digits.slice(-4, -2), `${digits.slice(-2)}.${fraction}`]
      : [digits.slice(0, -2), `${digits.slice(-2)}.${fraction}`]
  }

  private namedParts(named: readonly Column[]): Parts {
    const isPart = ({ unit }: Column): boolean => [MINUTES, SECONDS, HEMISPHERE].some((part) => part.test(unit))
    const wholes = named.filter((column) => !isPart(column))
    const minutes = named.find(({ unit }) => MINUTES.test(unit))
    // A table may give the angle twice. The minutes belong to the degrees before them.
    const degrees = (minutes && wholes.findLast(({ index }) => index < minutes.index)) ?? wholes[0] ?? named[0]!
    const other = (part: RegExp): Column | undefined =>
      this.reader.use(named.find((column) => column !== degrees && part.test(column.unit)))
    return {
      degrees: this.reader.use(degrees),
      minutes: other(MINUTES),
      seconds: other(SECONDS),
      hemisphere: other(HEMISPHERE),
    }
  }

  /** Minutes and seconds under headings such as "min", or under none, as a merged heading leaves them. */
  private addNeighbours(): void {
    const { reader, parts } = this
    const after = ({ index }: Column, part: RegExp): Column | undefined => {
      const next = index + 1
      const heading = reader.table.columns[next]
      if (heading === undefined || reader.isUsed(next) || !reader.holdsNumbers(next)) return undefined
      const followsWholeNumbers = reader.valuesIn(index).every((value) => !/[.,]\d*[1-9]/.test(value))
      if (!followsWholeNumbers) return undefined
      return heading === '' || part.test(quantityKey(heading)) ? reader.use({ index: next, unit: '' }) : undefined
    }
    parts.minutes ??= after(parts.degrees, MINUTES)
    if (parts.minutes) parts.seconds ??= after(parts.minutes, SECONDS)
  }

  /** A column is the hemisphere by its heading, or by its letters where it stands next to the angle. */
  private addHemisphere(): void {
    const { reader, parts } = this
    const { positive, negative, heading } = HEMISPHERES[this.axis]
    const last = (parts.seconds ?? parts.minutes ?? parts.degrees).index
    const index = reader.unused().find((candidate) => {
      const key = quantityKey(reader.table.columns[candidate]!)
      if (heading.test(key)) return true
      const values = reader.valuesIn(candidate)
      const letters = values.filter((value) => /^[a-z]/i.test(value) && (positive.test(value) || negative.test(value)))
      const isPlaced =
        candidate === last + 1 || candidate === parts.degrees.index - 1 || key === '' || /hem|^dir/.test(key)
      return isPlaced && 2 * letters.length > values.length
    })
    if (index !== undefined) parts.hemisphere ??= reader.use({ index, unit: '' })
  }

  /** Once all columns are assigned: refuses an unknown one that may hold the hemisphere, the minutes or the seconds. */
  checkComplete(): void {
    const { reader, parts } = this
    const compass = reader.unused().find((index) => {
      const values = reader.valuesIn(index)
      return values.every((value) => COMPASS.test(value)) && values.some((value) => /^s|w/i.test(value))
    })
    if (compass !== undefined && !parts.hemisphere) {
      throw reader.error(
        `The letters in ${reader.nameOf(compass)} may be hemispheres`,
        'Put them into columns headed "N/S" and "E/W", or delete the column',
      )
    }
    const last = (parts.minutes ?? parts.degrees).index
    if (parts.seconds || !reader.valuesIn(last).every((value) => /^[+-]?\d+$/.test(value))) return
    const next = reader
      .unused()
      .find(
        (index) => (index === last + 1 || /lat|lon/i.test(reader.table.columns[index]!)) && reader.holdsNumbers(index),
      )
    if (next === undefined) return
    throw reader.error(
      `The ${this.axis} is a whole number, and ${reader.nameOf(next)} may hold its minutes or seconds`,
      'Head degrees, minutes and seconds like "lat (deg), lat (min), lat (sec)", or convert to decimal degrees',
    )
  }
}
