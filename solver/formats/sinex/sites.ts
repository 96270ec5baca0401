/** What SITE/ID and SOLUTION/EPOCHS add to a parameter. */
import type { Epoch } from '../../geodesy/time.js'
import type { SiteLabel } from '../../records.js'
import type { Row, Sinex } from './blocks.js'
import { epochIn, keyOf, parseSegmentKey, type Parameter, type SegmentKey } from './parameters.js'

/** Returns a function that labels a parameter's site. The approximate coordinates in SITE/ID are not used. */
export function readSiteLabels(sinex: Sinex): (parameter: Parameter) => SiteLabel {
  const details = new Map<string, Pick<SiteLabel, 'domes' | 'description'>>()
  for (const { text } of sinex.rows('SITE/ID')) {
    const [, key = text.slice(0, 8), domes] = /^\s*(\S.{0,14}?)\s+(\d{5}[MS]\d{3})\s/.exec(`${text} `) ?? []
    const [code = '', point = '-'] = key.trim().split(/\s+/)
    const description = /^.{18} . (.{1,22})/.exec(text)?.[1]?.trim()
    details.set(keyOf(parseSegmentKey(`${code} ${point} -`)), { domes, description: description || undefined })
  }
  return ({ site, pointCode }) => ({
    site,
    pointCode: pointCode || undefined,
    ...details.get(keyOf({ site, pointCode, segment: '' })),
  })
}

export interface Interval extends SegmentKey {
  start: Epoch | null
  end: Epoch | null
  /** The rest of the line. */
  rest: string
  row: Row
}

const INTERVAL = /^\s*(\S.{0,30}?)\s[A-Z -]\s(\d{2,4}:\d{3}:\d{5})\s+(\d{2,4}:\d{3}:\d{5})(?:\s+(.*))?$/i

/** The rows of SOLUTION/EPOCHS or SOLUTION/DISCONTINUITY. */
export function readIntervals(sinex: Sinex, label: string): Interval[] {
  return sinex.rows(label).map((row) => {
    const [, key, start = '', end = '', rest = ''] = INTERVAL.exec(row.text) ?? []
    if (key === undefined) throw row.error(`This line of ${label} does not give a site, a start and an end`)
    return { ...parseSegmentKey(key), start: epochIn(row, start), end: epochIn(row, end), rest, row }
  })
}
