/** Series that print latitude and longitude beside their coordinates say each position twice. */
import { DEGREE, toGeocentric, toGeodetic } from '../../geodesy/ellipsoid.js'
import { distance, norm, type Vector3 } from '../../geodesy/vector.js'
import type { Line } from '../lines.js'
import { parseNumber, printedStep } from '../numbers.js'

export interface PrintedPlace {
  latitude: number
  longitude: number
  /** Undefined where it is not to be compared. */
  height?: number
  /** The last printed digit of the angles, in degrees. */
  step: number
}

/** Latitude, longitude and height from this column on, if they are numbers. */
export function printedPlaceAt({ fields }: Line, column: number): PrintedPlace | undefined {
  const texts = fields.slice(column, column + 3)
  const [latitude = NaN, longitude = NaN, height = NaN] = texts.map(parseNumber)
  if (Number.isNaN(latitude + longitude + height)) return undefined
  return { latitude, longitude, height, step: Math.max(printedStep(texts[0]!), printedStep(texts[1]!)) }
}

/** How far the printed place is from the position, in metres; zero where its rounding explains that. */
export function discrepancyOf(position: Vector3, { latitude, longitude, height, step }: PrintedPlace): number {
  const apart = distance(position, toGeocentric({ latitude, longitude, height: height ?? toGeodetic(position).height }))
  return apart > step * DEGREE * norm(position) ? apart : 0
}
