/** How the app names an event. */
import { fixed, moment, period, type Enu } from '../ui/format'
import type { SiteEvent } from './site-data'

export type Kind = SiteEvent['kind']
export type Shape = Pick<SiteEvent, 'kind' | 'epoch' | 'end' | 'tauDays'> & Partial<Pick<SiteEvent, 'degree'>>

export const KINDS: Record<Kind, { name: string; meaning: string }> = {
  STEP: { name: 'Step', meaning: 'A lasting offset, as from a new antenna.' },
  PULSE: { name: 'Pulse', meaning: 'An offset that is gone again at the end.' },
  RAMP: { name: 'Ramp', meaning: 'An offset that grows until the end, and then stays.' },
  VELOCITY: { name: 'Velocity change', meaning: 'Another velocity from the epoch on.' },
  POLYNOMIAL: { name: 'Polynomial', meaning: 'The years since the epoch, to a power.' },
  LOG: { name: 'Logarithmic', meaning: 'Relaxation as ln(1 + Δt/τ), as after an earthquake.' },
  EXP: { name: 'Exponential', meaning: 'Relaxation as 1 − exp(−Δt/τ).' },
  EXCLUDE: {
    name: 'Exclusion',
    meaning: 'The data until the end are left out. Leave a date empty for an open interval.',
  },
}

export const ALL_SITES = '*'

/** The root of the χ² with three degrees of freedom that noise stays below at 95 %. */
const SIGNIFICANT = 2.8

export function kindOf({ kind, tauDays, degree }: Shape): string {
  const details = [tauDays && `τ = ${Number(tauDays.toPrecision(4))} d`, degree && `degree ${degree}`]
  return [KINDS[kind].name, ...details].filter(Boolean).join(', ')
}

export function datesOf({ kind, epoch, end }: Shape): string {
  if (epoch && end) return `${moment(epoch)} to ${moment(end)}`
  if (kind !== 'EXCLUDE') return moment(epoch)
  if (epoch) return `${period(epoch, null)} on`
  return end ? period(null, end) : 'all data'
}

/** Null for an event of one site. */
export function reachOf({ siteCode, epicentre }: Partial<Pick<SiteEvent, 'siteCode' | 'epicentre'>>): string | null {
  if (siteCode !== ALL_SITES) return null
  if (!epicentre) return 'all sites'
  return `the sites within ${epicentre.radiusKm} km of ${fixed(epicentre.latitude)}°, ${fixed(epicentre.longitude)}°`
}

/** The figure of the test that all three components pass or fail together, with the limit where one decided. */
export function testOf(significance: number, limit: number | null, insignificant = false): string {
  const needed = insignificant ? SIGNIFICANT : limit
  // Rounded up, a failed test could show the very figure that it needed.
  const shown = insignificant ? Math.floor(10 * significance) / 10 : significance
  return `${fixed(shown, 1)}σ${needed === null ? '' : `, needs ${fixed(needed, 1)}σ`}`
}

/** Of a change of velocity in mm/yr. */
export function effectOf({ east, north, up }: Enu): string {
  if (Math.hypot(east, north, up) < 0.005) return 'Hardly moves the velocity'
  return `Moves the velocity by ${fixed(Math.hypot(east, north))} mm/yr across, ${fixed(Math.abs(up))} up`
}

export const amplitudeUnitOf = ({ kind, degree }: Shape): string =>
  kind === 'VELOCITY' ? ' /yr' : degree ? ` /yr^${degree}` : ''
