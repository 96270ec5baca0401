/** What the readers of published fields share. */
import type { Epoch } from '../../geodesy/time.js'
import { scaled, type Vector3 } from '../../geodesy/vector.js'
import type { PublishedVelocity } from '../../domain/records.js'
import { MAX_DISPLACEMENT_M } from '../../domain/value-limits.js'
import { frameAbove } from '../file-frame.js'
import type { PublishedField } from '../format.js'
import { saysSimulated, type InputFile } from '../input-file.js'
import { checkVelocity, type Located } from '../plausible-values.js'
import { METRES_PER } from '../tables/columns.js'

export interface VelocityRow {
  code: string
  longitude: number
  latitude: number
  height?: number
  start?: Epoch
  /** East, north and up, in m/yr. */
  rates: Vector3
  sigmas: Vector3
  /** East with north, east with up, north with up. */
  correlations?: Vector3
}

/** Throws an `UnusableRow` for a row that cannot be right. */
export function publishedVelocity(
  row: Located,
  { code, longitude, latitude, height = 0, start, rates, sigmas, correlations = [0, 0, 0] }: VelocityRow,
): PublishedVelocity {
  if (code === '') throw row.unusable('the site is empty')
  if (Math.abs(longitude) > 360 || Math.abs(latitude) > 90 || (longitude === 0 && latitude === 0))
    throw row.unusable('the place is not a longitude and a latitude', code)
  if (Math.abs(height) > MAX_DISPLACEMENT_M) throw row.unusable("the height is far from the Earth's surface", code)
  checkVelocity(row, code, rates, sigmas)
  if (correlations.some((value) => Math.abs(value) > 1)) throw row.unusable('a correlation is beyond 1', code)
  if ([...rates, ...sigmas].every((value) => value === 0)) throw row.unusable('velocity and sigmas are all zero', code)
  const [se, sn, su] = sigmas
  const en = correlations[0] * se * sn
  const eu = correlations[1] * se * su
  const nu = correlations[2] * sn * su
  return {
    code,
    latitude,
    longitude: longitude - 360 * Math.round(longitude / 360),
    height,
    start: start ?? null,
    enu: rates,
    covarianceEnu: Float64Array.of(se * se, en, eu, en, sn * sn, nu, eu, nu, su * su),
  }
}

/** A field of a text format, with what its title says. */
export function fieldOf(file: InputFile, velocities: PublishedVelocity[], title: readonly string[]): PublishedField {
  if (velocities.length === 0)
    throw file.error({ cause: 'The file has no velocities', remedy: 'Check that it is whole' })
  return { velocities, frame: frameAbove(file, title), simulated: title.some(saysSimulated), warnings: file.warnings }
}

export const fromMm = (vector: Vector3): Vector3 => scaled(vector, 0.001)

export const NO_VERTICAL = 'It has no vertical velocities, so only east and north are shown and compared'

/** No plate moves this fast in m/yr, and hardly any field is this slow throughout in mm/yr. */
const SLOWEST_FIELD_MM = 0.25

/**
 * Metres per unit of a table whose headings name none: what its title says, or else mm/yr with a warning. `rates` are
 * the horizontal ones as printed, and those that would suit m/yr better refuse the file.
 */
export function unitOfRates(file: InputFile, title: readonly string[], rates: readonly number[]): number {
  const mentions = title.join(' ').matchAll(/\b([mc]?m) ?(?:\/|per ) ?(?:yr?|year|a)\b/gi)
  const units = new Set(Array.from(mentions, ([, unit]) => unit!.toLowerCase()))
  const [stated] = units
  if (stated !== undefined && units.size === 1) return METRES_PER[stated]!
  const remedy = 'Put a line like "# mm/yr" or "# m/yr" above the table'
  if (!rates.some((rate) => Math.abs(rate) > SLOWEST_FIELD_MM))
    throw file.error({ line: 1, cause: 'The velocities have no unit, and are too small to be taken as mm/yr', remedy })
  file.warn(`The velocities have no unit, and are taken as mm/yr. ${remedy} to state it`)
  return 0.001
}
