/** The headings that tables of coordinates and of velocities share, as patterns for a `quantityKey`. */

export const SIGMA_WORD = '(?:sig|sigma|sd|std|stdev|stddev|rms|err|error|unc)'
export const SIGMA_PREFIX = `(?:sigma)?(?:s|m|σ|${SIGMA_WORD})`
export const LENGTH_UNIT = '(km|mm|cm|m)?'

export const correlationOf = (a: string, b: string): string =>
  `(?:r|rho|cor|corr|correlation)(?:(?:${a})(?:${b})|(?:${b})(?:${a}))`

/** Whatever follows the name of an angle: its unit, the part of it that the column holds, or its direction. */
const ANGLE_SUFFIX =
  '((?:deg|dd?|dms|degminsec|degmin|d{2,3}m{2,}s*|rad|gon|min|m|sec|s)?(?:north|south|east|west|[nsew])?|ns|ew|hem(?:i|isphere)?|dir(?:ection)?|sign)'

export const SITE_AND_PLACE = {
  site: '(?:site|station|sta|stat|point|marker)(?:code|name|id)?|code|name|id',
  latitude: `(?:n|north|south)?lat(?:itude)?${ANGLE_SUFFIX}`,
  longitude: `(?:e|east|west)?lon(?:g|gitude)?${ANGLE_SUFFIX}`,
  height: `(?:h|height|ellipsoidalheight|ellipsoidheight|ellheight|hell|heightell)${LENGTH_UNIT}`,
  frame: '(?:ref|reference)?(?:frame|system)|crs',
  simulated: 'simulated',
}
