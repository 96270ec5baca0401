/** Such as GOPE00CZE. */
export const LONG_NAME = /^\w{4}\d\d[A-Z]{3}$/
/** Such as 11502M002. */
export const DOMES = /^\d{5}[MS]\d{3}$/

/** The one spelling of a site's code: `gope` and the nine-character name `GOPE00CZE` are both `GOPE`. */
export function siteCode(name: string): string {
  const code = name.trim().toUpperCase()
  return code.length === 9 && LONG_NAME.test(code) ? code.slice(0, 4) : code
}

/** Orders codes and file names the same way in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0)
