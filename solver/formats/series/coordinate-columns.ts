/** The headings of a table of coordinates. */
import { Columns, vocabulary, type Triple } from '../tables/columns.js'
import { correlationOf, LENGTH_UNIT, SIGMA_PREFIX, SIGMA_WORD, SITE_AND_PLACE } from '../tables/vocabulary.js'

const EAST = 'e|east|lon|long|longitude'
const NORTH = 'n|north|lat|latitude'
const UP = 'u|up|h|v|height|vertical'

const sigmaOf = (axis: string, unit = LENGTH_UNIT): string =>
  `(?:${SIGMA_PREFIX}(?:${axis})|(?:${axis})${SIGMA_WORD})${unit}`
const LENGTH_OR_ARC = '(mm|cm|m|deg|sec|mas)?'

const DATE = '(?:(?:obs|observation|survey)?date|epoch|datetime|timestamp)'

const PATTERNS = {
  ...SITE_AND_PLACE,
  date: `${DATE}|${DATE}?(yyyymmdd|ddmmyy(?:yy)?|mmddyy(?:yy)?|yyyyddd|yyyydoy|yeardoy|mjd|jd|dec(?:imal)?y(?:ea)?r|y{5,})(?:t?hhmm(?:ss)?)?`,
  year: 'year|yr|yyyy|yy|epochy(?:ea)?r',
  month: 'month|mon|mo|mm',
  day: 'day|dd|dom|daymonth',
  dayOfYear: 'doy|ddd|dayyear|dayofyear|yday|jday|julianday',
  week: '(?:gps)?week|wwww',
  weekday: '(?:gps)?dow|dayweek|dayofweek|gpsday',
  time: 'time(h|hours?|hhmm(?:ss)?)?|hhmmss|hhmm|ut',
  hour: 'hours?|hr|hh',
  /** Of time or of arc, by the column before. */
  minutes: 'min|mi',
  seconds: 'sec|ss',
  description: 'description|place',
  domes: 'domes',
  /** A date in much of Europe, and a frame elsewhere. */
  datum: 'datum',
  x: `x${LENGTH_UNIT}`,
  y: `y${LENGTH_UNIT}`,
  z: `z${LENGTH_UNIT}`,
  east: `east${LENGTH_UNIT}`,
  north: `north${LENGTH_UNIT}`,
  up: `(?:up|vertical)${LENGTH_UNIT}`,
  sx: sigmaOf('x'),
  sy: sigmaOf('y'),
  sz: sigmaOf('z'),
  se: sigmaOf(EAST, LENGTH_OR_ARC),
  sn: sigmaOf(NORTH, LENGTH_OR_ARC),
  su: sigmaOf(UP),
  rxy: correlationOf('x', 'y'),
  rxz: correlationOf('x', 'z'),
  ryz: correlationOf('y', 'z'),
  ren: correlationOf(EAST, NORTH),
  reu: correlationOf(EAST, UP),
  rnu: correlationOf(NORTH, UP),
}
const WORDS = vocabulary(PATTERNS)

export type Quantity = keyof typeof PATTERNS
export type CoordinateColumns = Columns<Quantity>

export const coordinateColumns = (headings: readonly string[]): CoordinateColumns => new Columns(headings, WORDS)

export const XYZ: Triple<Quantity> = ['x', 'y', 'z']
export const GEODETIC: Triple<Quantity> = ['latitude', 'longitude', 'height']
export const OFFSETS: Triple<Quantity> = ['east', 'north', 'up']
/** Geocentric first. */
export const UNCERTAINTIES = [
  { axes: 'xyz', sigmas: ['sx', 'sy', 'sz'], correlations: ['rxy', 'rxz', 'ryz'] },
  { axes: 'enu', sigmas: ['se', 'sn', 'su'], correlations: ['ren', 'reu', 'rnu'] },
] as const
