import { fixed } from '../../drawing/numbers'

export { fixed }

/** With one more decimal where the sigma would show as zero. */
export function withSigma(value: number, sigma: number, decimals = 2): string {
  const places = sigma > 0 && Number(sigma.toFixed(decimals)) === 0 ? decimals + 1 : decimals
  return `${fixed(value, places)} ± ${fixed(sigma, places)}`
}

export const day = (iso: string | null | undefined): string => iso?.slice(0, 10) ?? '–'

/** For a field of a form: all of it, but a midnight as its date. */
export const editable = (iso: string | null | undefined): string => iso?.replace('T00:00:00Z', '') ?? ''

/** The date, with the time of day in UTC unless that is midnight. */
export const moment = (iso: string | null | undefined): string => editable(iso).replace(/T(\d\d:\d\d).*/, ' $1') || '–'

/** When something holds whose start or end may be open. */
export const period = (start: string | null, end: string | null): string =>
  [start && `from ${moment(start)}`, end && `until ${moment(end)}`].filter(Boolean).join(' ') || 'throughout'

export const count = (n: number, noun: string): string => `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`

/** MINIMUM_CONSTRAINTS as "minimum constraints". */
export const words = (name: string): string => name.toLowerCase().replaceAll('_', ' ')

export const AXES = ['east', 'north', 'up'] as const
export type Enu = Record<(typeof AXES)[number], number>
