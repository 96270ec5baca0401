/** Tells the numbers that can only be a mistake, alike in every format. */
import { MAX_AZIMUTH_DEGREES, MAX_ECCENTRICITY_M, MAX_RATE_M_PER_YEAR, MAX_SIGMA } from '../domain/value-limits.js'
import type { UnusableRow } from './unusable-rows.js'

export interface Located {
  unusable(cause: string, detail?: string): UnusableRow
}

export const isEccentricity = (metres: number): boolean => Math.abs(metres) <= MAX_ECCENTRICITY_M

/** Files write an azimuth that they do not know as 999 or the like. */
export const azimuthOf = (degrees: number): number | undefined =>
  Math.abs(degrees) <= MAX_AZIMUTH_DEGREES ? degrees : undefined

/** Throws an `UnusableRow` for a velocity that cannot be right. */
export function checkVelocity(row: Located, site: string, rates: readonly number[], sigmas: readonly number[]): void {
  if (rates.some((rate) => Math.abs(rate) > MAX_RATE_M_PER_YEAR))
    throw row.unusable(`a rate is over ${MAX_RATE_M_PER_YEAR} m/yr`, site)
  checkSigmas(row, site, sigmas)
}

export function checkSigmas(row: Located, site: string, sigmas: readonly number[]): void {
  if (sigmas.some((sigma) => sigma < 0)) throw row.unusable('a sigma is negative', site)
  if (sigmas.some((sigma) => sigma > MAX_SIGMA)) throw row.unusable('a sigma is far too large', site)
}
