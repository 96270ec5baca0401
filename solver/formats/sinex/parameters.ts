/** The blocks that list parameters: estimates, a priori values and the right side of normal equations. */
import type { Epoch } from '../../geodesy/time.js'
import { groupBy } from '../../support/group-by.js'
import { parseNumber } from '../numbers.js'
import type { Row, Sinex } from './blocks.js'
import { parseEpochField } from './epochs.js'
import { keyOf, parseSegmentKey, type SegmentKey } from './segment-key.js'

/** A row with a field that cannot be read is a parameter all the same, since the matrices have a row for it. */
export interface Parameter extends SegmentKey {
  /** The number by which the matrices refer to it. */
  index: number
  type: string
  /** Null where the file writes 00:000:00000, and NaN where it is no epoch. */
  epoch: Epoch | null
  unit: string
  constraint: string
  /** NaN where it is no number. */
  value: number
  /** NaN where it is no number, or the column is missing. */
  sigma: number
  row: Row
}

/** Both layouts give the same fields: number, type, site key, epoch, unit, constraint code, value and sigma. */
const IN_STANDARD_COLUMNS =
  /^([ \d]{5}\d) (\S+) *(?<=^.{14})(.{12}) (\S{12}) (\S*) *(?<=^.{45})([\d ]) +(\S+)(?: +(\S+))?/
const IN_ANY_COLUMNS =
  /^\s*(\d{1,6})\s+(\S+)\s+(\S.{0,40}?)?\s(\d{2,4}:\d{3}:\d{5})\s+(.{0,8}?)\s*(?:\b(\d)\s+)?([+-]?[\d.*]\S*|NaN)(?:\s+(\S+))?$/i

export function readParameters(sinex: Sinex, label: string): Parameter[] {
  const parameters: Parameter[] = []
  // The rows of a site follow each other, and most sites share an epoch.
  let keyText = ''
  let key = parseSegmentKey(keyText)
  let epochText = ''
  let epoch: Epoch | null = NaN
  for (const row of sinex.rows(label)) {
    const fields = IN_STANDARD_COLUMNS.exec(row.text) ?? IN_ANY_COLUMNS.exec(row.text)
    if (!fields) {
      sinex.file.leaveOut({ line: row.line, cause: `a line of ${label} is not a parameter with an epoch and a value` })
      continue
    }
    if (fields[3] !== keyText) {
      keyText = fields[3] ?? ''
      key = parseSegmentKey(keyText)
    }
    if (fields[4] !== epochText) {
      epochText = fields[4]!
      epoch = parseEpochField(epochText, row)
    }
    parameters.push({
      index: Number(fields[1]),
      type: fields[2]!.toUpperCase(),
      site: key.site,
      pointCode: key.pointCode,
      segment: key.segment,
      epoch,
      unit: fields[5]!.toLowerCase(),
      constraint: fields[6] ?? '',
      value: parseNumber(fields[7]),
      sigma: parseNumber(fields[8]),
      row,
    })
  }
  return parameters
}

export const isCoordinate = ({ type }: Parameter): boolean => type.startsWith('STA')

const identityOf = (parameter: Parameter): string => `${parameter.type} ${keyOf(parameter)}`

/** Finds a parameter of one block in another, whose numbering and even epochs may differ. */
export function matcher(candidates: readonly Parameter[]): (wanted: Parameter) => Parameter | undefined {
  const byIdentity = groupBy(candidates, identityOf)
  return (wanted) => {
    const same = byIdentity.get(identityOf(wanted)) ?? []
    if (same.length < 2) return same[0]
    const dated = same.filter(({ epoch }) => epoch === wanted.epoch)
    return dated.find(({ index }) => index === wanted.index) ?? dated[0]
  }
}
