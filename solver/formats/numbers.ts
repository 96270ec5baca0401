const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ED][+-]?\d+)?$/i

/** A finite decimal number, with Fortran's D exponent too; NaN for any other text, the empty one included. */
export function parseNumber(text: string | undefined): number {
  if (text === undefined || !NUMBER.test(text)) return NaN
  const plain = Number(text)
  const value = Number.isNaN(plain) ? Number(text.replace(/D/i, 'E')) : plain
  return Number.isFinite(value) ? value : NaN
}

/** The value of the last printed digit: 0.01 for 12.30, and 100 for 1.23E4. */
export function printedStep(text: string): number {
  const [, decimals = '', exponent = '0'] = /(?:\.(\d*))?(?:[ED]([+-]?\d+))?$/i.exec(text) ?? []
  return 10 ** (Number(exponent) - decimals.length)
}
