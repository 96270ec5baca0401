/** The text tables of the ITRF and the EPN (SSC): a line for each segment's position, and one below it for its velocity. */
import { isOnEarth } from '../../geodesy/ellipsoid.js'
import { frameIn } from '../../geodesy/frames.js'
import { DOMES, siteCode } from '../../geodesy/site-code.js'
import type { Epoch } from '../../geodesy/time.js'
import { norm, type Vector3 } from '../../geodesy/vector.js'
import { uncorrelated } from '../../linalg/blocks.js'
import type { Reference, ReferenceSegment } from '../../domain/records.js'
import { quoted } from '../../support/wording.js'
import { parseEpoch } from '../../geodesy/dates.js'
import type { InputFile } from '../input-file.js'
import { linesOf, type Line } from '../lines.js'

export const SSC_HEADER = /^\s*DOMES\s+NB/im

const DECIMAL = /^[+-]?\d*\.\d+$/

export function readSsc(file: InputFile): Reference {
  const lines = linesOf(file)
  const header = lines.findIndex(({ text }) => SSC_HEADER.test(text))
  const title = lines
    .slice(0, header)
    .map(({ text }) => text)
    .join('\n')
  const epoch = parseEpoch(/EPOCH\s+(?:OF\s+)?(\d{4}(?:\.\d+)?)/i.exec(title)?.[1] ?? '')

  const segments: ReferenceSegment[] = []
  const sigmas: number[] = []
  for (const line of lines.slice(header + 1)) {
    const { fields } = line
    // Site names have any number of words, so the numbers are found by their look.
    const first = fields.findIndex((_, i) => i > 0 && [0, 1, 2].every((k) => DECIMAL.test(fields[i + k] ?? '')))
    if (first < 0 && !/^\s*\d{5}|\d\.\d+\s+-?\d*\.\d/.test(line.text)) continue
    if (first < 0 || fields.length < first + 6) throw line.error('The row lacks three values and their three sigmas')
    const values = line.vectorAt(first)
    const last = segments.at(-1)
    if (first > 2 && norm(values) > 10) segments.push(segmentOf(line, first, values, epoch))
    else if (last && !last.velocity && norm(values) < 10 && (last.domes ?? fields[0]) === fields[0]) {
      last.velocity = values
      sigmas.push(...line.vectorAt(first + 3))
    } else throw line.error('This row is neither a position nor the velocity of the position above it')
  }
  if (segments.length === 0) throw file.error({ cause: 'The table has no sites', remedy: 'Check that it is whole' })
  const still = segments.find(({ velocity }) => !velocity)
  if (still && sigmas.length > 0)
    file.warn(`${still.site} has no line with its velocity, so the file may have been cut off`)
  return {
    name: file.name,
    segments,
    velocityCovariance: uncorrelated(sigmas),
    frame: frameIn(title),
    warnings: file.warnings,
  }
}

function segmentOf(line: Line, first: number, position: Vector3, titleEpoch: Epoch): ReferenceSegment {
  const { fields } = line
  const site = siteCode(fields[first - 1]!)
  if (!isOnEarth(position)) throw line.error(`${site} is not on the Earth's surface at ${position.join(', ')} m`)
  const dates = fields.slice(first + 6).filter((field) => field.includes(':'))
  const [start, end, epoch = titleEpoch] = dates.map((text) => {
    const parsed = /^0+:000:0+$/.test(text) ? undefined : parseEpoch(text)
    if (Number.isNaN(parsed)) throw line.error(`${quoted(text)} is not an epoch of the form YY:DDD:SSSSS`)
    return parsed
  })
  if (Number.isNaN(epoch)) {
    throw line.error('Neither the row nor the title gives the epoch of the positions', 'Add a title "AT EPOCH 2010.0"')
  }
  return {
    ...{ site, epoch, position, end },
    domes: DOMES.exec(fields[0]!)?.[0],
    description: fields.slice(1, first - 2).join(' ') || undefined,
    start: dates.length === 0 ? null : (start ?? -Infinity),
    velocity: null,
  }
}
