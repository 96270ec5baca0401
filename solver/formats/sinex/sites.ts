/** What SITE/ID and SOLUTION/EPOCHS add to a parameter. */
import type { Epoch } from '../../geodesy/time.js'
import type { SiteLabel } from '../../records.js'
import { remembering } from '../remembering.js'
import type { Row, Sinex } from './blocks.js'
import { epochIn, parseSegmentKey, type Parameter, type SegmentKey } from './parameters.js'

const labelIn = remembering((text): SiteLabel => {
  const [, key = text.slice(0, 8), domes] = /^\s*(\S.{0,14}?)\s+(\d{5}[MS]\d{3})\s/.exec(`${text} `) ?? []
  const [code = '', point = '-'] = key.trim().split(/\s+/)
  const description = /^.{18} . (.{1,22})/.exec(text)?.[1]?.trim()
  const { site, pointCode } = parseSegmentKey(`${code} ${point} -`)
  return { site, pointCode: pointCode || undefined, domes, description: description || undefined }
})

/** Returns a function that labels a parameter's site. The approximate coordinates in SITE/ID are not used. */
export function readSiteLabels(sinex: Sinex): (parameter: Parameter) => SiteLabel {
  const labels = new Map<string, SiteLabel[]>()
  sinex.rows('SITE/ID').forEach(({ text }) => {
    const label = labelIn(text.slice(0, 43))
    if (!labels.get(label.site)?.unshift(label)) labels.set(label.site, [label])
  })
  return ({ site, pointCode }) =>
    labels.get(site)?.find((label) => (label.pointCode ?? '') === pointCode) ?? {
      site,
      pointCode: pointCode || undefined,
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
    return { ...parseSegmentKey(key), start: epochIn(row, start), end: epochIn(row, end), rest, row }
  })
}
