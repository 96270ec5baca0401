/** Reads a file through as an adjustment would, and keeps what the catalogue records of it. */
import { renamed } from '../../solver/adjust/selection.js'
import { weightOf } from '../../solver/adjust/weights.js'
import { readBytes } from '../../solver/file-system.js'
import { InputFile } from '../../solver/formats/input-file.js'
import { readEvents, readReference, readSolution, roleOf } from '../../solver/formats/read.js'
import { spanOf } from '../../solver/geodesy/time.js'
import type { Point } from '../../solver/index.js'
import { fromSiteEvent } from '../catalogue/event-records.js'
import { sha256Of } from '../catalogue/file-store.js'
import { isSelected, type Content, type Described, type Source } from '../catalogue/import/types.js'
import { storable } from '../catalogue/rows.js'

export function describeFile(source: Source): Described {
  const bytes = readBytes(source.path, source.name)
  const file = new InputFile(source.name, bytes)
  const sha256 = sha256Of(bytes)
  const contentSha256 = file.bytes.equals(bytes) ? sha256 : sha256Of(file.bytes)
  return { ...source, sha256, contentSha256, bytes: bytes.length, ...storable(read(file, source)) }
}

function read(file: InputFile, { name, options }: Source): { content: Content; warnings: string[] } {
  const role = options.role ?? roleOf(file)
  if (role === 'events') {
    const { events, warnings } = readEvents(name, file.bytes)
    return { content: { role, events: events.map(fromSiteEvent) }, warnings }
  }
  if (role === 'reference') {
    const { segments, warnings = [] } = readReference(name, file.bytes)
    return { content: { role, siteCodes: [...new Set(segments.map(({ site }) => site))].sort() }, warnings }
  }

  const solution = readSolution(name, file.bytes, options)
  const points = renamed(solution.points, options.rename ?? {})
  weightOf(
    solution,
    points.flatMap(({ site }, p) => (isSelected(options, site) ? p : [])),
  )
  const monuments = new Map<string, Point>()
  for (const point of points) {
    const key = `${point.site} ${point.pointCode}`
    if (!monuments.has(key)) monuments.set(key, point)
  }
  const { first: firstEpoch, last: lastEpoch, mean: epoch } = spanOf(points.map((point) => point.epoch))
  const layout = solution.layout === 'series' ? 'SERIES' : 'NETWORK'
  const { simulated = false, warnings = [] } = solution
  return {
    content: {
      role,
      layout,
      epoch,
      firstEpoch,
      lastEpoch,
      points: points.length,
      simulated,
      sites: [...monuments.values()],
    },
    warnings,
  }
}
