/** The blocks that list parameters, and the grouping of their rows into X, Y, Z triples. */
import { isOnEarth } from '../../geodesy/ellipsoid.js'
import { siteCode } from '../../geodesy/site-code.js'
import type { Epoch } from '../../geodesy/time.js'
import { vector3, type Vector3 } from '../../geodesy/vector.js'
import { quoted } from '../../wording.js'
import { parseSinexEpoch } from '../dates.js'
import { parseNumber } from '../numbers.js'
import { remembering } from '../remembering.js'
import type { Row, Sinex } from './blocks.js'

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

const epochOf = remembering((text) => (/^(0+|2000):000:00000$/.test(text) ? null : parseSinexEpoch(text)))

/** An epoch field: null for 00:000:00000, which means open or unknown. */
export function epochIn(row: Row, text: string): Epoch | null {
  const epoch = epochOf(text)
  if (Number.isNaN(epoch)) throw row.error(`${quoted(text)} is not an epoch of the form YY:DDD:SSSSS`)
  return epoch
}

const PARAMETER = /^\s*(\d{1,6})\s+(\S+)\s+(\S.{0,40}?)?\s(\d{2,4}:\d{3}:\d{5})\s(.*)$/
const VALUES = /^(.{0,8}?)\s*(\b\d\s+)?([+-]?[\d.]\S*)(?:\s+(\S+))?$/

const POSITION =
  /^ [ \d]{4}\d STA[XYZ] {3}\S.{11} \d\d:\d{3}:\d{5} m {4}\d [ -]\d?\.\d{14,15}[Ee][+-]\d\d \d?\.\d+[Ee][+-]\d\d$/

/** Nearly every line is a coordinate in the standard's columns, and can be cut up without a search. */
function inStandardColumns(row: Row): Parameter | null {
  const { text } = row
  if (text[68] !== ' ' || !POSITION.test(text)) return null
  const [index, { site, pointCode, segment }] = [Number(text.slice(1, 6)), parseSegmentKey(text.slice(14, 26))]
  if (Number.isNaN(index)) return null
  const type = text[10] === 'X' ? 'STAX' : text[10] === 'Y' ? 'STAY' : 'STAZ'
  const epoch = epochIn(row, text.slice(27, 39))
  const value = Number(text.slice(47, 68))
  const sigma = Number(text.slice(69))
  return { index, type, site, pointCode, segment, epoch, unit: 'm', constraint: text[45]!, value, sigma, row }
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
  const seen = new Set<number>()
  return sinex.rows(label).map((row) => {
    const parameter = inStandardColumns(row) ?? inAnyColumns(row, label)
    if (seen.has(parameter.index)) throw row.error(`Parameter number ${parameter.index} occurs twice in ${label}`)
    seen.add(parameter.index)
    return parameter
  })
}

const UNITS = { STA: /^m$/, VEL: /^m\/(y|yr|a)$/ }

/** The positions (STA) or velocities (VEL) among the parameters, in the order in which they first appear. */
export function triplesOf(parameters: readonly Parameter[], quantity: 'STA' | 'VEL'): Triple[] {
  const groups = new Map<string, (Parameter | undefined)[]>()
  const types = ['X', 'Y', 'Z'].map((axis) => quantity + axis)
  const epochs = new Map<Epoch | null, number>()
  let [last, group]: [Parameter | undefined, (Parameter | undefined)[]] = [undefined, []]
  for (const parameter of parameters) {
    const { type, site, unit, row } = parameter
    const axis = types.indexOf(type)
    if (axis < 0) continue
    if (unit !== last?.unit && !UNITS[quantity].test(unit)) {
      throw row.error(`${type} of ${site} has the unit ${quoted(unit)}`, 'SINEX requires m and m/y; convert the values')
    }
    const { pointCode, segment, epoch } = parameter
    if (site !== last?.site || pointCode !== last.pointCode || segment !== last.segment || epoch !== last.epoch) {
      if (/^-*$/.test(site)) throw row.error(`${type} has no site code`)
      if (!epochs.has(epoch)) epochs.set(epoch, epochs.size)
      const key = `${keyOf(parameter)} ${epochs.get(epoch)!}`
      groups.set(key, (group = groups.get(key) ?? [undefined, undefined, undefined]))
    }
    last = parameter
    if (group[axis]) throw row.error(`${type} of ${site} is given twice for one epoch`)
    group[axis] = parameter
  }
  return [...groups.values()].map(([x, y, z]) => {
    if (x && y && z) return [x, y, z]
    const { site, row } = (x ?? y ?? z)!
    throw row.error(`${site} has no ${types[x ? (y ? 2 : 1) : 0]} at this epoch`)
  })
}

export const valuesOf = (triple: Triple): Vector3 => vector3((axis) => triple[axis]!.value)

export function positionOf(triple: Triple): Vector3 {
  const position = valuesOf(triple)
  const { site, row } = triple[0]
  if (!isOnEarth(position)) throw row.error(`${site} is not on the Earth's surface at ${position.join(', ')} m`)
  return position
}

const identityOf = (parameter: Parameter): string => `${parameter.type} ${keyOf(parameter)}`

/** Finds a parameter of one block in another, whose numbering and even epochs may differ. */
export function matcher(candidates: readonly Parameter[]): (wanted: Parameter) => Parameter | undefined {
  const byIdentity = new Map<string, Parameter[]>()
  for (const candidate of candidates) {
    const identity = identityOf(candidate)
    byIdentity.set(identity, [...(byIdentity.get(identity) ?? []), candidate])
  }
  return (wanted) => {
    const same = byIdentity.get(identityOf(wanted)) ?? []
    if (same.length < 2) return same[0]
    const dated = same.filter(({ epoch }) => epoch === wanted.epoch)
    return dated.find(({ index }) => index === wanted.index) ?? dated[0]
  }
}
