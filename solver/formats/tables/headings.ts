/** Headings as people write them, brought to one spelling. */

/** A heading without regard to case, blanks and punctuation. */
export function headingKey(heading: string): string {
  const key = heading.toLowerCase().replace(/[^a-z\d\x80-\uffff]/g, '')
  // The letters of all scripts take the engine milliseconds to load.
  return /\W/.test(key) ? key.replace(/[^\p{L}\p{N}]/gu, '') : key
}

const SPELLINGS: [RegExp, string][] = [
  [/_/g, ' '],
  [/(?<=\S\s*)[[(]?\b(?:1|one)[ -]?(?:σ|sigma)[\])]?/g, ' '],
  [/±|\+\/?-/g, ' sigma '],
  [/\b(?:standard|std\.?|st\.?) ?(?:deviation|dev|error)s?\b|\b(?:uncertaint(?:y|ies)|sigmas|errors)\b/g, ' sigma '],
  [/[°º]|\b(?:decimal |dec\.? ?)?deg(?:rees?)?\b/g, ' deg '],
  [/''|["″]|\b(?:arc ?)?sec(?:ond)?s?\b/g, ' sec '],
  [/['′’]|\b(?:arc ?)?min(?:ute)?s?\b/g, ' min '],
  [/\bradians?\b/g, ' rad '],
  [/\bmillimet(?:re|er)s?\b/g, ' mm '],
  [/\bcentimet(?:re|er)s?\b/g, ' cm '],
  [/\bkilomet(?:re|er)s?\b/g, ' km '],
  [/\bmet(?:re|er)s?\b/g, ' m '],
  [/\b(?:itrf|etrf|etrs|ig[sbc])[ -]?\d+\b|\bwgs[ -]?84\b|\bgrs[ -]?80\b/g, ' '],
  [/\b(?:coord(?:inate)?s?|positions?|geocentric|cartesian|ecef|geodetic|geographic|in|of|utc|gmt|gpst)\b/g, ' '],
]

const BRACKETED = /[[(][^\])]*[\])]/g

/** The key of a heading with its units in short form and at the end: "Sigma (millimetres) of X" is `sigmaxmm`. */
export function quantityKey(heading: string): string {
  const text = SPELLINGS.reduce(
    (sofar, [pattern, short]) => sofar.replace(pattern, short),
    heading.slice(0, 80).toLowerCase(),
  )
  return headingKey(text.replace(BRACKETED, '') + (text.match(BRACKETED) ?? []).join(''))
}

/** What may stand under a heading that has one column to itself: its unit or its format. */
const QUALIFIER =
  /^(?:[[(].*[\])]|[kcm]?m(?:\/(?:yr?|a|year))?|met(?:re|er)s?|deg(?:rees?)?|°|utc|[ymdhs][ymdhs./: -]+|-*)$/i

/** What a row of units has under a column that has none. */
const NO_UNIT = /^(?:-+|text|string|code|name|date)$/i

/** A heading is merged over the three axes at most, or over degrees, minutes, seconds and hemisphere. */
const widestMerge = (heading: string): number => (/^(?:lat|lon)/i.test(heading) ? 4 : 3)

/**
 * The headings of a header in two rows: units under the names, or a merged heading over its parts. Null where the two
 * rows cannot be that, as with a title above the header or data below it.
 */
export function joinedHeadings(upper: readonly string[], lower: readonly string[]): string[] | null {
  if (upper.slice(1).every((cell) => cell === '') || lower.every((cell) => cell === '')) return null
  if (lower.some((cell) => /^[+-]?[\d.]/.test(cell))) return null
  const headings: string[] = []
  let owner = -1
  for (let index = 0; index < Math.max(upper.length, lower.length); index++) {
    const below = (lower[index] ?? '').replace(upper[index] ? NO_UNIT : /^-+$/, '')
    if (upper[index]) owner = index
    else if (below === '' || index - owner >= widestMerge(upper[owner] ?? '')) owner = -1
    const above = upper[owner] ?? ''
    const isMerged = owner !== index || (!upper[index + 1] && Boolean(lower[index + 1]))
    if (!isMerged && below !== above && !QUALIFIER.test(below)) return null
    headings.push(below === above ? above : `${above} ${below}`.trim())
  }
  return headings
}
