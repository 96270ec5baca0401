/** Numbers, dates and lists as the report prints them. */
import { vector3, type Vector3 } from '../../geodesy/vector.js'
import { sum } from '../../linalg/small.js'

export const NONE = '–'

/** Never "-0.0". */
export const fixed = (value: number | null | undefined, decimals: number): string =>
  value === null || value === undefined ? NONE : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '')

export const millimetres = (metres: number | undefined, decimals: number): string =>
  fixed(metres === undefined ? undefined : 1000 * metres, decimals)

/** Below this, in mm, a sigma is that of something held fixed. */
const NO_SIGMA_MM = 1e-4
const MOST_DECIMALS = 4

/** So many that none of these sigmas, which are in metres, is rounded to zero as millimetres. */
export function decimalsFor(sigmas: readonly number[], fewest: number): number {
  const smallest = sigmas.reduce((least, sigma) => (1000 * sigma > NO_SIGMA_MM ? Math.min(least, sigma) : least), 1)
  let decimals = fewest
  while (decimals < MOST_DECIMALS && Number(millimetres(smallest, decimals)) === 0) decimals++
  return decimals
}

/** Of each component. Null without vectors. */
export const rmsOf = (vectors: readonly Vector3[]): Vector3 | null =>
  vectors.length === 0
    ? null
    : vector3((axis) => Math.sqrt(sum(vectors.map((vector) => vector[axis]! ** 2)) / vectors.length))

/** Three digits, without an exponent for a large factor. */
export const factorText = (factor: number): string => (factor >= 100 ? factor.toFixed(0) : factor.toPrecision(3))

export const whole = (count: number): string => count.toLocaleString('en-GB')

/** "1 site", "1,200 sites" */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${whole(count)} ${count === 1 ? one : many}`

/** "A, B and C", of those that are there. */
export const inWords = (items: readonly (string | false | undefined)[]): string =>
  new Intl.ListFormat('en-GB').format(items.flatMap((item) => item || []))

export const day = (iso: string): string => iso.slice(0, 10)

/** With the time of day, unless that is midnight. */
export const moment = (iso: string): string =>
  iso.slice(11, 16) === '00:00' ? day(iso) : `${day(iso)} ${iso.slice(11, 16)}`

export const days = (first: string, last: string): string =>
  day(first) === day(last) ? day(first) : `${day(first)} to ${day(last)}`
