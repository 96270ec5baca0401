/** Numbers as they are written and chosen for axes and scales. */

/** A number with a real minus sign, or a dash for none. */
export function fixed(value: number | null | undefined, decimals = 2): string {
  if (value === null || value === undefined) return '–'
  return value
    .toFixed(decimals)
    .replace(/^-(?=[0.]+$)/, '')
    .replace('-', '−')
}

/** The 1, 2 or 5 times a power of ten that is nearest to a positive value. */
export function roundNumber(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value))
  const leading = value / power
  return Number((power * (leading < 1.42 ? 1 : leading < 3.17 ? 2 : leading < 7.08 ? 5 : 10)).toPrecision(1))
}

/** The multiples of a step within a range. */
export const multiplesOf = (step: number, from: number, to: number): number[] =>
  Array.from({ length: Math.floor(to / step) - Math.ceil(from / step) + 1 }, (_, i) =>
    Number((step * (Math.ceil(from / step) + i)).toPrecision(12)),
  )

/** Round values within a range: about so many, and two at least, since one tells no scale. */
export function ticksWithin(from: number, to: number, count: number): number[] {
  const step = roundNumber((to - from) / Math.max(2, count))
  const ticks = multiplesOf(step, from, to)
  return ticks.length < 2 && to > from ? multiplesOf(roundNumber(step / 2), from, to) : ticks
}

/** With a real minus sign, and as many decimals as it has. */
export const signed = (value: number): string => String(value).replace('-', '−')

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value))
