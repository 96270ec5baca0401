/** The one spelling of a site's code: `gope` and the nine-character name `GOPE00CZE` are both `GOPE`. */
export function siteCode(name: string): string {
  const code = name.trim().toUpperCase()
  return code.length === 9 && /^\w{4}\d\d[A-Z]{3}$/.test(code) ? code.slice(0, 4) : code
}

/** Orders codes and file names the same way in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0)
