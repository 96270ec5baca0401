/** What SITE/ID and SOLUTION/EPOCHS add to a parameter. */
import type { SiteLabel } from '../../domain/records.js'
import { siteCode } from '../../geodesy/site-code.js'
import type { Epoch } from '../../geodesy/time.js'
import { addTo } from '../../support/group-by.js'
import { quoted } from '../../support/wording.js'
import { UnusableRow } from '../unusable-rows.js'
import type { Row, Sinex } from './blocks.js'
import { parseEnd, parseStart } from './epochs.js'
import { parsePointCode, parseSegmentKey, type SegmentKey } from './segment-key.js'

const WITH_DOMES = /^\s*(\S+)(?:\s+(\S{1,2}))?\s+(\d{5}[MS]\d{3})(?!\S)/
const WITHOUT_DOMES = /^\s*(\S*)(?: {1,2}(\S{1,2})(?!\S))?/

function labelIn({ text }: Row): SiteLabel {
  const fields = WITH_DOMES.exec(text) ?? WITHOUT_DOMES.exec(text)!
  const description = text[18] === ' ' && text[20] === ' ' ? text.slice(21, 43).trim() : ''
  return {
    site: siteCode(fields[1]!),
    pointCode: parsePointCode(fields[2] ?? '') || undefined,
    domes: fields[3],
    description: description || undefined,
  }
}

/** Returns a function that labels a parameter's site. The approximate coordinates in SITE/ID are not used. */
export function readSiteLabels(sinex: Sinex): (key: SegmentKey) => SiteLabel {
  const bySite = new Map<string, SiteLabel[]>()
  for (const row of sinex.rows('SITE/ID')) {
    const label = labelIn(row)
    addTo(bySite, label.site, label)
  }
  return ({ site, pointCode }) =>
    bySite.get(site)?.findLast((label) => (label.pointCode ?? '') === pointCode) ?? {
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

/** A row of SOLUTION/EPOCHS, of SOLUTION/DISCONTINUITY or of equipment. Throws an `UnusableRow` for any other. */
export function intervalIn(row: Row): Interval {
  const [, key, startText = '', endText = '', rest = ''] = INTERVAL.exec(row.text) ?? []
  if (key === undefined)
    throw row.unusable('the line does not give a site, a start and an end', quoted(row.text.trim()))
  const { site, pointCode, segment } = parseSegmentKey(key)
  const start = parseStart(startText, row)
  return { site, pointCode, segment, start, end: parseEnd(endText, start, row), rest, row }
}

/** Of a block that only describes the estimates, so that even many bad rows in it do not put the file in doubt. */
export function readIntervals(sinex: Sinex, label: string): Interval[] {
  const intervals: Interval[] = []
  for (const row of sinex.rows(label)) {
    try {
      intervals.push(intervalIn(row))
    } catch (error) {
      if (!(error instanceof UnusableRow)) throw error
      sinex.file.leaveOut(error.problem)
    }
  }
  return intervals
}
