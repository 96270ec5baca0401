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

/** The 1, 2 or 5 times a power of ten that is nearest to a positive value. */
export function roundNumber(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value))
  const leading = value / power
  return Number((power * (leading < 1.42 ? 1 : leading < 3.17 ? 2 : leading < 7.08 ? 5 : 10)).toPrecision(1))
}

/** The multiples of a step within a range. */
export const multiplesOf = (step: number, from: number, to: number): number[] =>
  Array.from({ length: Math.floor(to / step) - Math.ceil(from / step) + 1 }, (_, i) =>
    Number((step * (Math.ceil(from / step) + i)).toPrecision(6)),
  )
