import type { Installation } from '../../domain/records.js'
import { MAX_AZIMUTH_DEGREES, MAX_ECCENTRICITY_M } from '../../domain/value-limits.js'

/** Each is undefined where the file leaves it blank, and NaN where it cannot be read. */
type MountingFields = Record<'east' | 'north' | 'up' | 'azimuth', number | undefined>

export const isEccentricity = (metres: number): boolean => Math.abs(metres) <= MAX_ECCENTRICITY_M

/** Files write an azimuth that they do not know as 999 or the like. */
export const azimuthOf = (degrees: number): number | undefined =>
  Math.abs(degrees) <= MAX_AZIMUTH_DEGREES ? degrees : undefined

/** How an antenna stands over its mark. Beside a height, a blank east or north is zero. */
export function mountingOf({
  east = 0,
  north = 0,
  up = NaN,
  azimuth = NaN,
}: MountingFields): Pick<Installation, 'eccentricity' | 'azimuth'> {
  return {
    eccentricity: Number.isNaN(east + north + up) ? undefined : [east, north, up],
    azimuth: azimuthOf(azimuth),
  }
}
