const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ED][+-]?\d+)?$/i

/** A finite decimal number, with Fortran's D exponent too; NaN for any other text, the empty one included. */
export function parseNumber(text: string | undefined): number {
  if (text === undefined || !NUMBER.test(text)) return NaN
  const plain = Number(text)
  const value = Number.isNaN(plain) ? Number(text.replace(/D/i, 'E')) : plain
  return Number.isFinite(value) ? value : NaN
}
