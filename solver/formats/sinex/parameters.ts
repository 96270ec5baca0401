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

/** The texts of a row. */
type Fields = Record<'index' | 'type' | 'key' | 'epoch' | 'unit' | 'constraint' | 'value' | 'sigma', string>

/** The columns that the standard leaves blank between the fields, counted from 0. */
const GAPS = [6, 13, 26, 39, 44, 46, 68]

const SPACE = 32
const LARGEST_INDEX = 999_999

function inStandardColumns(text: string): Fields | undefined {
  for (const column of GAPS) if (text.charCodeAt(column) !== SPACE) return undefined
  if (text[29] !== ':' || (text.length > 80 && text[80] !== ' ')) return undefined
  return {
    index: text.slice(0, 6),
    type: text.slice(7, 13).trim(),
    key: text.slice(14, 26),
    epoch: text.slice(27, 39),
    unit: text.slice(40, 44).trim(),
    constraint: text[45]!,
    value: text.slice(47, 68),
    sigma: text.slice(69, 80),
  }
}

const IN_ANY_COLUMNS =
  /^\s*(\d{1,6})\s+(\S+)\s+(\S.{0,40}?)?\s(\d{2,4}:\d{3}:\d{5})\s+(.{0,8}?)\s*(?:\b(\d)\s+)?([+-]?[\d.*]\S*|NaN)(?:\s+(\S+))?$/i

function inAnyColumns(text: string): Fields | undefined {
  const [, index, type = '', key = '', epoch = '', unit = '', constraint = '', value = '', sigma = ''] =
    IN_ANY_COLUMNS.exec(text) ?? []
  return index === undefined ? undefined : { index, type, key, epoch, unit, constraint, value, sigma }
}

/** `Number` reads nearly all of them, and twice as fast. It takes blanks for zero, and knows no exponent with a D. */
function numberIn(text: string): number {
  const value = Number(text)
  return value !== 0 && Number.isFinite(value) ? value : parseNumber(text.trim())
}

export function readParameters(sinex: Sinex, label: string): Parameter[] {
  const parameters: Parameter[] = []
  // The rows of a site follow each other, and most sites share an epoch.
  let above: Fields | undefined
  for (const row of sinex.rows(label)) {
    const fields = inStandardColumns(row.text) ?? inAnyColumns(row.text)
    const index = Number(fields?.index)
    if (!fields || !Number.isInteger(index) || index < 0 || index > LARGEST_INDEX) {
      sinex.file.leaveOut({ line: row.line, cause: `a line of ${label} is not a parameter with an epoch and a value` })
      continue
    }
    const last = parameters.at(-1)
    const { site, pointCode, segment } = last && fields.key === above?.key ? last : parseSegmentKey(fields.key)
    parameters.push({
      index,
      type: fields.type.toUpperCase(),
      site,
      pointCode,
      segment,
      epoch: last && fields.epoch === above?.epoch ? last.epoch : parseEpochField(fields.epoch, row),
      unit: fields.unit === 'm' ? 'm' : fields.unit.toLowerCase(),
      constraint: fields.constraint,
      value: numberIn(fields.value),
      sigma: numberIn(fields.sigma),
      row,
    })
    above = fields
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
