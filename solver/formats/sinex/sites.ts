/** What SITE/ID and SOLUTION/EPOCHS add to a parameter. */
import type { Epoch } from '../../geodesy/time.js'
import type { SiteLabel } from '../../domain/records.js'
import { remembering } from '../../support/remembering.js'
import { isData, type Row, type Sinex } from './blocks.js'
import { epochIn, parseSegmentKey, type SegmentKey } from './parameters.js'

const labelIn = remembering((start): SiteLabel | null => {
  const text = start.trimEnd()
  if (!isData(text)) return null
  const [, key = text.slice(0, 8), domes] = /^\s*(\S.{0,14}?)\s+(\d{5}[MS]\d{3})\s/.exec(`${text} `) ?? []
  const [code = '', point = '-'] = key.trim().split(/\s+/)
  const description = /^.{18} . (.{1,22})/.exec(text)?.[1]?.trim()
  const { site, pointCode } = parseSegmentKey(`${code} ${point} -`)
  return { site, pointCode: pointCode || undefined, domes, description: description || undefined }
})

/** Returns a function that labels a parameter's site. The approximate coordinates in SITE/ID are not used. */
export const readSiteLabels = (sinex: Sinex): ((key: SegmentKey) => SiteLabel) => labelsFrom(sinex.lines('SITE/ID'))

/** The same from the lines of SITE/ID. */
export function labelsFrom(lines: readonly string[]): (key: SegmentKey) => SiteLabel {
  const labels: SiteLabel[] = []
  const lastOfSite = new Map<string, SiteLabel>()
  lines.forEach((line) => {
    const label = labelIn(line.slice(0, 43))
    if (label) labels.push(label)
    if (label) lastOfSite.set(label.site, label)
  })
  return ({ site, pointCode }) => {
    const last = lastOfSite.get(site)
    if (last && (last.pointCode ?? '') === pointCode) return last
    const earlier = last && labels.findLast((label) => label.site === site && (label.pointCode ?? '') === pointCode)
    return earlier ?? { site, pointCode: pointCode || undefined }
  }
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
    const { site, pointCode, segment } = parseSegmentKey(key)
    return { site, pointCode, segment, start: epochIn(row, start), end: epochIn(row, end), rest, row }
  })
}
