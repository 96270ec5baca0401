/** The line of a profile, as people type it. What has two readings or none is refused. */

export interface Place {
  latitude: number
  longitude: number
}

export const DEFAULT_HALF_WIDTH_KM = 50

const NUMBER = String.raw`(\d+(?:\.\d*)?|\.\d+)`
/** Minutes and seconds need their signs, since "44 15" is two angles. */
const ANGLE = String.raw`([-+]?)${NUMBER} ?(?:°(?: ?${NUMBER} ?'(?: ?${NUMBER} ?")?)?)?`
const BETWEEN = '(?: ?[,;/] ?| )'
const SPELLINGS = [
  new RegExp(`^(?<first>${ANGLE} ?[NSEW]?)${BETWEEN}(?<second>${ANGLE} ?[NSEW]?)$`),
  new RegExp(`^(?<first>${ANGLE} ?[NSEW])(?<second>${ANGLE} ?[NSEW])$`),
  new RegExp(`^(?<first>[NSEW] ?${ANGLE})${BETWEEN}?(?<second>[NSEW] ?${ANGLE})$`),
]

function normalised(typed: string): string {
  const text = typed
    .trim()
    .toUpperCase()
    .replace(/\s+/g, ' ')
    .replace(/[−–]/g, '-')
    .replaceAll('º', '°')
    .replace(/[′’]/g, "'")
    .replace(/[″”]|''/g, '"')
  // Commas between digits are decimal signs where something else parts the two numbers.
  const withPoints = text.replace(/(?<=\d),(?=\d)/g, '.')
  return !text.includes('.') && /[ ;/,]/.test(withPoints) ? withPoints : text
}

function angleOf(text: string): { degrees: number; axis: keyof Place | undefined } {
  const letter = /[NSEW]/.exec(text)?.[0]
  const [, sign, degrees = '', minutes = '0', seconds = '0'] = new RegExp(ANGLE).exec(text)!
  const isSound = Number(minutes) < 60 && Number(seconds) < 60 && !(letter && sign)
  const size = isSound ? Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600 : NaN
  const isNegative = sign === '-' || letter === 'S' || letter === 'W'
  return {
    degrees: isNegative ? -size : size,
    axis: (letter && ('NS'.includes(letter) ? 'latitude' : 'longitude')) || undefined,
  }
}

/** Latitude first, unless N, S, E or W say otherwise. */
export function parsePlace(typed: string): Place | undefined {
  const text = normalised(typed)
  const parts = SPELLINGS.map((spelling) => spelling.exec(text)?.groups).find(Boolean)
  if (!parts) return undefined
  const first = angleOf(parts.first!)
  const second = angleOf(parts.second!)
  if (first.axis && first.axis === second.axis) return undefined
  const isSwapped = first.axis === 'longitude' || second.axis === 'latitude'
  const latitude = (isSwapped ? second : first).degrees
  const longitude = (isSwapped ? first : second).degrees
  if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360)) return undefined
  return { latitude, longitude: wrapped(longitude) }
}

const wrapped = (longitude: number): number =>
  Math.abs(longitude) <= 180 ? longitude : longitude - 360 * Math.round(longitude / 360)

/** For the address. */
export const placeText = ({ latitude, longitude }: Place): string =>
  [latitude, wrapped(longitude)].map((degrees) => Number(degrees.toFixed(5))).join()

/** In km. "1,000" could be one kilometre or a thousand. */
export function parseHalfWidth(typed: string): number | undefined {
  const number = /^(\d+(?:\.\d*|,\d{1,2})?|\.\d+) ?(?:km)?$/i.exec(typed.trim())?.[1]
  const width = Number(number?.replace(',', '.'))
  return width > 0 ? width : undefined
}

export interface ProfileLine {
  from: Place | undefined
  to: Place | undefined
  halfWidthKm: number | undefined
}

export const profileLineIn = (params: URLSearchParams): ProfileLine => ({
  from: parsePlace(params.get('a') ?? ''),
  to: parsePlace(params.get('b') ?? ''),
  halfWidthKm: parseHalfWidth(params.get('width') ?? String(DEFAULT_HALF_WIDTH_KM)),
})

/** As a figure writes it. */
export function placeName({ latitude, longitude }: Place): string {
  const degrees = (value: number): number => Number(Math.abs(value).toFixed(3))
  return `${degrees(latitude)}°${latitude < 0 ? 'S' : 'N'}, ${degrees(longitude)}°${longitude < 0 ? 'W' : 'E'}`
}
