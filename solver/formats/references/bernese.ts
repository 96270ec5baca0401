/** A Bernese coordinate (CRD) file with its velocity (VEL) file as a reference. */
import type { Reference, ReferenceSegment } from '../../domain/records.js'
import { frameNamed } from '../../geodesy/frames.js'
import { uncorrelated } from '../../linalg/blocks.js'
import { listOf } from '../../support/wording.js'
import type { InputFile } from '../input-file.js'
import { parseEnd, parseStart } from '../sinex/epochs.js'
import { usableRows } from '../unusable-rows.js'
import { readBerneseTable, readCoordinates, shortCodes, VEL_HEADER, type BerneseRow } from './bernese-table.js'

export function readBerneseReference(file: InputFile, velocityFile?: InputFile): Reference {
  const { rows, frame, epoch, simulated } = readCoordinates(file)
  const velocities = velocityFile ? velocitiesFor(rows, frame, velocityFile) : new Map<string, BerneseRow>()
  if (!velocityFile) file.warn('There is no VEL file with it, so it has positions only')
  const someFlagged = [...velocities.values()].some(({ isFlagged }) => isFlagged)
  const codeOf = shortCodes(rows.map(({ site }) => site))

  const entries = usableRows(file, rows, ({ site, domes, key, values: position, line, rest }) => {
    const velocity = velocities.get(key)
    if (velocity && someFlagged && !velocity.isFlagged)
      throw line.unusable('a velocity without a flag is an a priori value', site)
    const place = { file, line: line.number }
    const [startText, endText] = rest.filter((field) => field.includes(':'))
    const start = startText === undefined ? null : (parseStart(startText, place) ?? -Infinity)
    const end = endText === undefined ? undefined : (parseEnd(endText, start, place) ?? undefined)
    const segment: ReferenceSegment = {
      site: codeOf(site),
      domes,
      start,
      end,
      epoch,
      position,
      velocity: velocity?.values ?? null,
    }
    return { segment, sigmas: velocity ? (velocity.sigmas ?? [0, 0, 0]) : [] }
  })
  return {
    name: file.name,
    segments: entries.map(({ segment }) => segment),
    velocityCovariance: uncorrelated(entries.flatMap(({ sigmas }) => sigmas)),
    frame,
    simulated,
    warnings: [...file.warnings, ...(velocityFile?.warnings ?? [])],
  }
}

function velocitiesFor(positions: BerneseRow[], frame: string | undefined, file: InputFile): Map<string, BerneseRow> {
  const table = readBerneseTable(file, VEL_HEADER)
  const [own, wanted] = [table.frame, frame].map((name) => name && (frameNamed(name) ?? name))
  if (own && wanted && own !== wanted) {
    const cause = `The velocities are in ${own} and the positions in ${wanted}`
    if (frameNamed(own) && frameNamed(wanted)) throw file.error({ cause, remedy: 'Use a pair of files' })
    file.warn(`${cause}, and both are used as they stand`)
  }
  const velocities = new Map(table.rows.map((row) => [row.key, row]))
  const without = positions.filter(({ key }) => !velocities.has(key)).map(({ site }) => site)
  if (without.length > 0) file.warn(`The VEL file has no velocity for ${listOf(without)}`)
  return velocities
}
