/** A number with a real minus sign, or a dash for none. */
export function fixed(value: number | null | undefined, decimals = 2): string {
  if (value === null || value === undefined) return '–'
  return value
    .toFixed(decimals)
    .replace(/^-(?=[0.]+$)/, '')
    .replace('-', '−')
}

/** With one more decimal where the sigma would show as zero. */
export function withSigma(value: number, sigma: number, decimals = 2): string {
  const places = sigma > 0 && Number(sigma.toFixed(decimals)) === 0 ? decimals + 1 : decimals
  return `${fixed(value, places)} ± ${fixed(sigma, places)}`
}

export const day = (iso: string | null | undefined): string => iso?.slice(0, 10) ?? '–'

/** The date, with the time of day in UTC unless that is midnight. */
export const moment = (iso: string | null | undefined): string =>
  iso?.replace('T00:00:00Z', '').replace(/T(\d\d:\d\d).*/, ' $1') ?? '–'

export const count = (n: number, noun: string): string => `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`

/** MINIMUM_CONSTRAINTS as "minimum constraints". */
export const words = (name: string): string => name.toLowerCase().replaceAll('_', ' ')

export const AXES = ['east', 'north', 'up'] as const
export type Enu = Record<(typeof AXES)[number], number>

/** The 1, 2 or 5 times a power of ten that is nearest to a positive value. */
export function roundNumber(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value))
  const leading = value / power
  return Number((power * (leading < 1.42 ? 1 : leading < 3.17 ? 2 : leading < 7.08 ? 5 : 10)).toPrecision(1))
}

export const siteUrl = (code: string, adjustment?: string | null): string =>
  `/site/?${new URLSearchParams({ code, ...(adjustment && { adjustment }) }).toString()}`
