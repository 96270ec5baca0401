/** Tables of coordinates whose columns have names: which name means what, and in which unit. */
import type { Vector3 } from '../../geodesy/vector.js'

const SIGMA = '(?:s|sig|sigma|sd|std|stdev|stddev|rms|m|σ|err|error)'
const sigmaOf = (axis: string): string =>
  `${SIGMA}(?:${axis})|(?:${axis})(?:sig|sigma|sd|std|stdev|stddev|rms|err|error)`
const [EAST, NORTH, UP] = ['e|east|lon', 'n|north|lat', 'u|up|h|v|height']
const between = (a: string, b: string): string => `(?:r|rho|cor|corr|correlation)(?:(?:${a})(?:${b})|(?:${b})(?:${a}))`

/** Patterns for a `headingKey`. */
const NAMES = {
  site: 'site|station|code|name|point|id|marker|sitecode|stationcode|sitename|stationname|siteid|stationid',
  epoch: 'date|epoch|datetime|day|mjd|decimalyear|yyyymmdd|yyyyddd|dateutc|epochutc',
  year: 'year',
  time: 'time|timeutc',
  description: 'description|place',
  domes: 'domes',
  frame: 'frame',
  simulated: 'simulated',
  x: 'x',
  y: 'y',
  z: 'z',
  latitude: 'lat|latitude',
  longitude: 'lon|long|longitude',
  height: 'h|height|ellipsoidalheight|ellheight|hell',
  east: 'east',
  north: 'north',
  up: 'up',
  sx: sigmaOf('x'),
  sy: sigmaOf('y'),
  sz: sigmaOf('z'),
  se: sigmaOf(EAST),
  sn: sigmaOf(NORTH),
  su: sigmaOf(UP),
  rxy: between('x', 'y'),
  rxz: between('x', 'z'),
  ryz: between('y', 'z'),
  ren: between(EAST, NORTH),
  reu: between(EAST, UP),
  rnu: between(NORTH, UP),
}

export type Quantity = keyof typeof NAMES
type Triple = readonly [Quantity, Quantity, Quantity]

export const XYZ: Triple = ['x', 'y', 'z']
export const GEODETIC: Triple = ['latitude', 'longitude', 'height']
export const OFFSETS: Triple = ['east', 'north', 'up']
/** Geocentric first. */
export const UNCERTAINTIES = [
  { axes: 'xyz', sigmas: ['sx', 'sy', 'sz'], correlations: ['rxy', 'rxz', 'ryz'] },
  { axes: 'enu', sigmas: ['se', 'sn', 'su'], correlations: ['ren', 'reu', 'rnu'] },
] as const

const METRES_PER: Record<string, number> = { m: 1, cm: 0.01, mm: 0.001 }
const PATTERNS = Object.entries(NAMES).map(
  ([quantity, names]) => [quantity as Quantity, new RegExp(`^(?:${names})(mm|cm|m|deg)?$`, 'u')] as const,
)

/** Whether a heading can be that of one of these, which is quicker to tell than what all headings mean. */
export const mayMean = (key: string, quantities: readonly Quantity[]): boolean =>
  PATTERNS.some(([quantity, pattern]) => quantities.includes(quantity) && pattern.test(key))

export interface Column {
  index: number
  /** Undefined where the heading names no unit of length. */
  metres: number | undefined
}

export class Columns {
  private readonly columns = new Map<Quantity, Column>()
  /** The places of the headings that mean nothing here, and of those that repeat the meaning of an earlier one. */
  readonly unknown: number[] = []
  readonly repeated: { index: number; quantity: Quantity }[] = []

  /** Takes each heading as its `headingKey`. */
  constructor(keys: readonly string[]) {
    keys.forEach((key, index) => {
      const [quantity, pattern] = PATTERNS.find(([, candidate]) => candidate.test(key)) ?? []
      if (!quantity) this.unknown.push(index)
      else if (this.columns.has(quantity)) this.repeated.push({ index, quantity })
      else this.columns.set(quantity, { index, metres: METRES_PER[pattern!.exec(key)![1] ?? ''] })
    })
  }

  get(quantity: Quantity): Column | undefined {
    return this.columns.get(quantity)
  }

  has(...quantities: readonly Quantity[]): boolean {
    return quantities.every((quantity) => this.columns.has(quantity))
  }

  /** Lengths come in metres, and a column that the table lacks is zero. */
  vector(quantities: Triple, numberAt: (index: number) => number): Vector3 {
    return quantities.map((quantity) => {
      const column = this.get(quantity)
      return column ? numberAt(column.index) * (column.metres ?? 1) : 0
    }) as Vector3
  }
}
