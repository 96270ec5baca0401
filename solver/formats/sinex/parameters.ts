/** The blocks that list parameters, and the grouping of their rows into X, Y, Z triples. */
import { isOnEarth } from '../../geodesy/ellipsoid.js'
import { siteCode } from '../../geodesy/site-code.js'
import type { Epoch } from '../../geodesy/time.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { groupBy } from '../../support/group-by.js'
import { quoted } from '../../support/wording.js'
import { parseSinexEpoch } from '../../geodesy/dates.js'
import { parseNumber } from '../numbers.js'
import { remembering } from '../../support/remembering.js'
import type { Row, Sinex } from './blocks.js'
import { readCoordinateLines } from './standard-columns.js'

/** The columns that tie a row to a site and one of its segments. */
export interface SegmentKey {
  site: string
  /** Empty where blank. */
  pointCode: string
  /** The solution number without leading zeros; empty where blank. */
  segment: string
}

export interface Parameter extends SegmentKey {
  /** The number by which the matrices refer to it. */
  index: number
  type: string
  /** Null where the file writes 00:000:00000. */
  epoch: Epoch | null
  unit: string
  constraint: string
  value: number
  /** NaN where the column is missing. */
  sigma: number
  row: Row
}

export type Triple = [Parameter, Parameter, Parameter]

export const keyOf = ({ site, pointCode, segment }: SegmentKey): string => `${site} ${pointCode} ${segment}`

/** Reads `CODE PT SOLN`: by columns where it has the standard width, since the point code may be blank. */
export const parseSegmentKey = remembering((text): SegmentKey => {
  const standard = text.length === 12 && text[4] === ' ' && text[7] === ' '
  const words = standard ? [text.slice(0, 4), text.slice(5, 7), text.slice(8)] : text.trim().split(/\s+/)
  const [site = '', pointCode = '', segment = ''] = words.length === 2 ? [words[0], '', words[1]] : words
  return {
    site: siteCode(site),
    pointCode: pointCode.replace(/[\s-]/g, '').toUpperCase(),
    segment: segment.replace(/^[\s0-]+/, '').trim(),
  }
})

/** Null for an open one, and NaN for what is none. */
export const epochOf = remembering((text) => (/^(0+|2000):000:00000$/.test(text) ? null : parseSinexEpoch(text)))

/** An epoch field: null for 00:000:00000, which means open or unknown. */
export function epochIn(row: Row, text: string): Epoch | null {
  const epoch = epochOf(text)
  if (Number.isNaN(epoch)) throw row.error(`${quoted(text)} is not an epoch of the form YY:DDD:SSSSS`)
  return epoch
}

const PARAMETER = /^\s*(\d{1,6})\s+(\S+)\s+(\S.{0,40}?)?\s(\d{2,4}:\d{3}:\d{5})\s(.*)$/
const VALUES = /^(.{0,8}?)\s*(\b\d\s+)?([+-]?[\d.]\S*)(?:\s+(\S+))?$/

/** `numbers` are those of its line, from `at` on. */
function inStandardColumns(row: Row, numbers: Float64Array, at: number, above: Parameter | undefined): Parameter {
  const { text } = row
  const same = numbers[at + 3] === 1 ? above : undefined
  const { site, pointCode, segment } = same ?? parseSegmentKey(text.slice(14, 26))
  return {
    index: numbers[at]! | 0,
    type: text[10] === 'X' ? 'STAX' : text[10] === 'Y' ? 'STAY' : 'STAZ',
    site,
    pointCode,
    segment,
    epoch: same ? same.epoch : epochIn(row, text.slice(27, 39)),
    unit: 'm',
    constraint: text[45]!,
    value: numbers[at + 1]!,
    sigma: numbers[at + 2]!,
    row,
  }
}

function inAnyColumns(row: Row, label: string): Parameter {
  const [, index, type = '', key = '', epoch = '', rest = ''] = PARAMETER.exec(row.text) ?? []
  const [, unit = '', constraint = '', valueText, sigmaText] = VALUES.exec(rest) ?? []
  if (valueText === undefined) throw row.error(`This line of ${label} is not a parameter with an epoch and a value`)
  const [value, sigma] = [parseNumber(valueText), parseNumber(sigmaText)]
  if (Number.isNaN(value)) throw row.error(`${quoted(valueText)} is not a number`)
  const { site, pointCode, segment } = parseSegmentKey(key)
  return {
    index: Number(index),
    type: type.toUpperCase(),
    site,
    pointCode,
    segment,
    epoch: epochIn(row, epoch),
    unit: unit.trim().toLowerCase(),
    constraint: constraint.trim(),
    value,
    sigma,
    row,
  }
}

export function readParameters(sinex: Sinex, label: string): Parameter[] {
  const block = sinex.block(label)
  if (!block) return []
  const numbers = readCoordinateLines(sinex.file.bytes, block)
  const parameters: Parameter[] = []
  // Numbers that ascend cannot repeat.
  let seen: Set<number> | undefined
  let above: Parameter | undefined
  sinex.rows(label).forEach((row) => {
    const at = 4 * row.index
    const parameter = numbers[at] ? inStandardColumns(row, numbers, at, above) : inAnyColumns(row, label)
    if (above && parameter.index <= above.index) seen ??= new Set(parameters.map(({ index }) => index))
    if (seen?.has(parameter.index)) throw row.error(`Parameter number ${parameter.index} occurs twice in ${label}`)
    seen?.add(parameter.index)
    parameters.push((above = parameter))
  })
  return parameters
}

const UNITS = { STA: /^m$/, VEL: /^m\/(y|yr|a)$/ }

/** The positions (STA) or velocities (VEL) among the parameters, in the order in which they first appear. */
export function triplesOf(parameters: readonly Parameter[], quantity: 'STA' | 'VEL'): Triple[] {
  const types = ['X', 'Y', 'Z'].map((axis) => quantity + axis)
  const groups = new Groups()
  let last: Parameter | undefined
  let group: Group = []
  parameters.forEach((parameter) => {
    const { type, site, unit, row } = parameter
    const axis = types.indexOf(type)
    if (axis < 0) return
    if (unit !== last?.unit && !UNITS[quantity].test(unit)) {
      throw row.error(`${type} of ${site} has the unit ${quoted(unit)}`, 'SINEX requires m and m/y; convert the values')
    }
    if (!last || !isOfSamePoint(parameter, last)) group = groups.of(parameter)
    last = parameter
    if (group[axis]) throw row.error(`${type} of ${site} is given twice for one epoch`)
    group[axis] = parameter
  })
  return groups.all.map((group) => {
    const lacking = group.indexOf(undefined)
    if (lacking < 0) return group as Triple
    const { site, row } = group.find(Boolean)!
    throw row.error(`${site} has no ${types[lacking]} at this epoch`)
  })
}

type Group = (Parameter | undefined)[]

const isOfSamePoint = (a: Parameter, b: Parameter): boolean =>
  a.site === b.site && a.pointCode === b.pointCode && a.segment === b.segment && a.epoch === b.epoch

class Groups {
  readonly all: Group[] = []
  /** Nearly every site has one, and then needs no key. */
  private readonly firstOfSite = new Map<string, Group>()
  private readonly others = new Map<string, Group>()

  of(parameter: Parameter): Group {
    const { site, type, epoch, row } = parameter
    const first = this.firstOfSite.get(site)
    if (first && isOfSamePoint(first.find(Boolean)!, parameter)) return first
    if (/^-*$/.test(site)) throw row.error(`${type} has no site code`)
    const key = first ? `${keyOf(parameter)} ${epoch}` : site
    const among = first ? this.others : this.firstOfSite
    let group = first && among.get(key)
    if (group) return group
    among.set(key, (group = [undefined, undefined, undefined]))
    this.all.push(group)
    return group
  }
}

export const valuesOf = (triple: Triple): Vector3 => [triple[0].value, triple[1].value, triple[2].value]

export function positionOf(triple: Triple): Vector3 {
  const position = valuesOf(triple)
  const { site, row } = triple[0]
  if (!isOnEarth(position)) throw row.error(`${site} is not on the Earth's surface at ${position.join(', ')} m`)
  return position
}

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
