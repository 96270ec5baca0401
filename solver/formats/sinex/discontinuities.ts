/** SOLUTION/DISCONTINUITY (soln.snx): P records give steps, V records velocity changes and X records exclusions. */
import type { SiteEvent } from '../../domain/records.js'
import { groupBy } from '../../support/group-by.js'
import { listOf } from '../../support/wording.js'
import { usableEvents } from '../unusable-events.js'
import type { Row, Sinex } from './blocks.js'
import { intervalIn, type Interval } from './sites.js'

export function readDiscontinuities(sinex: Sinex): { events: SiteEvent[]; sites: string[] } {
  if (!sinex.block('SOLUTION/DISCONTINUITY')) {
    throw sinex.file.error({
      cause: 'This SINEX file has no SOLUTION/DISCONTINUITY block',
      remedy: 'Under "events", name a discontinuity list or an events CSV',
    })
  }
  const intervals = usableEvents(sinex.file, sinex.rows('SOLUTION/DISCONTINUITY'), recordIn, siteIn)
  const events: SiteEvent[] = []
  const chains = new Map<string, { kind: 'step' | 'velocity'; segments: Interval[] }>()
  const unknown: string[] = []
  for (const interval of intervals) {
    const { site, pointCode, start, end } = interval
    const record = recordOf(interval)
    if (record === 'X') {
      events.push({ ...labelOf(interval), kind: 'exclude', epoch: start ?? -Infinity, end: end ?? Infinity })
    } else if (record === 'P' || record === 'V') {
      const key = `${site} ${pointCode} ${record}`
      const chain = chains.get(key) ?? { kind: record === 'P' ? 'step' : 'velocity', segments: [] }
      chain.segments.push(interval)
      chains.set(key, chain)
    } else unknown.push(`${record} at ${site}`)
  }

  for (const { kind, segments } of chains.values()) {
    const starts = new Set(segments.flatMap(({ start }) => start ?? []))
    // A last segment that ends is followed by one that the list leaves out.
    const lastEnd = segments.reduce((last, { end }) => Math.max(last, end ?? Infinity), -Infinity)
    if (lastEnd < Infinity) starts.add(lastEnd)
    const byEnd = groupBy(segments, ({ end }) => end)
    for (const epoch of starts) {
      // The remark that explains a discontinuity stands on the segment that it ends.
      const ended = byEnd.get(epoch)?.[0]
      events.push({ ...labelOf(ended ?? { ...segments[0]!, rest: '' }), kind, epoch })
    }
  }

  if (unknown.length > 0) sinex.warnings.push(`Records other than P, V and X are not used: ${listOf(unknown)}`)
  return { events, sites: [...new Set(intervals.map(({ site }) => site))] }
}

function recordIn(row: Row): Interval {
  const interval = intervalIn(row)
  const { site, start, end } = interval
  if (start !== null && end !== null && end < start) throw row.error(`This segment of ${site} ends before it starts`)
  if (recordOf(interval) === '') throw row.error(`This segment of ${site} is not marked P, V or X after its end`)
  return interval
}

const siteIn = ({ text }: Row): string => text.trim().split(/\s/)[0]!

const recordOf = ({ rest }: Interval): string => /^[A-Z](?=\s|$)/i.exec(rest)?.[0].toUpperCase() ?? ''

const labelOf = ({ site, pointCode, rest }: Interval) => ({
  site,
  pointCode: pointCode || undefined,
  cause: rest.replace(/^.\s*-?\s*/, '') || undefined,
  fromGlobalList: true,
})
