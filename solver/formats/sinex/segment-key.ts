import { siteCode } from '../../geodesy/site-code.js'

/** The columns that tie a row to a site and one of its segments. */
export interface SegmentKey {
  site: string
  /** Empty where blank. */
  pointCode: string
  /** The solution number without leading zeros; empty where blank. */
  segment: string
}

export const keyOf = ({ site, pointCode, segment }: SegmentKey): string => `${site} ${pointCode} ${segment}`

export function parsePointCode(text: string): string {
  const code = text.trim().toUpperCase()
  return code.includes('-') ? code.replaceAll('-', '') : code
}

const keyFrom = (site: string, pointCode: string, segment: string): SegmentKey => ({
  site: siteCode(site),
  pointCode: parsePointCode(pointCode),
  segment: segment.slice(segment.search(/[^\s0-]|$/)).trim(),
})

/** Reads `CODE PT SOLN`: by columns where it has the standard width, since the point code may be blank. */
export function parseSegmentKey(text: string): SegmentKey {
  if (text.length === 12 && text[4] === ' ' && text[7] === ' ')
    return keyFrom(text.slice(0, 4), text.slice(5, 7), text.slice(8))
  const [site = '', second = '', third] = text.trim().split(/\s+/)
  return third === undefined ? keyFrom(site, '', second) : keyFrom(site, second, third)
}
