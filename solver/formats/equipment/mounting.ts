import type { Installation } from '../../domain/records.js'
import { azimuthOf } from '../plausible-values.js'

/** Each is undefined where the file leaves it blank, and NaN where it cannot be read. */
type MountingFields = Record<'east' | 'north' | 'up' | 'azimuth', number | undefined>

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
