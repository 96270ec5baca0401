/** Beyond these, a value can only be a mistake. They hold alike for what a file has and for what a user types. */

/** A relaxation takes between a minute and some thousand years. */
export const MIN_TAU_DAYS = 0.001
export const MAX_TAU_DAYS = 1e6
/** Along each axis. Antennas on towers and beside telescopes stand tens of metres from their mark. */
export const MAX_ECCENTRICITY_M = 1000
export const MAX_AZIMUTH_DEGREES = 360
/** Along each axis. A column of coordinates that was taken for rates exceeds it. */
export const MAX_RATE_M_PER_YEAR = 100
/** In m or m/yr: more than the Earth's radius. Files do write 9999 for a value that is not known. */
export const MAX_SIGMA = 1e7
/** Of the height of a site, and of a term of its motion. */
export const MAX_DISPLACEMENT_M = 100_000

/** In characters: of a site's or a point's code, and of any free text. */
export const MAX_CODE_LENGTH = 64
export const MAX_TEXT_LENGTH = 2000
