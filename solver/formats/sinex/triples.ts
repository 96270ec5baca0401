/** Parameters in threes: the X, Y and Z of a position or a velocity. */
import { isOnEarth } from '../../geodesy/ellipsoid.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { quoted } from '../../support/wording.js'
import { NOT_AN_EPOCH } from './epochs.js'
import type { Parameter } from './parameters.js'

export type Triple = [Parameter, Parameter, Parameter]
type Quantity = 'STA' | 'VEL'

const TYPES = { STA: ['STAX', 'STAY', 'STAZ'], VEL: ['VELX', 'VELY', 'VELZ'] }
const UNITS = { STA: ['m'], VEL: ['m/y', 'm/yr', 'm/a'] }

const isOfSamePoint = (a: Parameter, b: Parameter): boolean =>
  a.site === b.site && a.pointCode === b.pointCode && a.segment === b.segment && Object.is(a.epoch, b.epoch)

/** The rows of each position (STA) or velocity (VEL), in the order in which they first appear. */
export function groupsOf(parameters: readonly Parameter[], quantity: Quantity): Parameter[][] {
  const groups: Parameter[][] = []
  const bySite = new Map<string, Parameter[][]>()
  for (const parameter of parameters) {
    if (!TYPES[quantity].includes(parameter.type)) continue
    const last = groups.at(-1)
    if (last && isOfSamePoint(last[0]!, parameter)) {
      last.push(parameter)
      continue
    }
    const ofSite = bySite.get(parameter.site)
    const group = ofSite?.findLast((other) => isOfSamePoint(other[0]!, parameter))
    if (group) {
      group.push(parameter)
      continue
    }
    const first = [parameter]
    groups.push(first)
    if (ofSite) ofSite.push(first)
    else bySite.set(parameter.site, [first])
  }
  return groups
}

/** Throws an `UnusableRow` unless the group is one X, one Y and one Z that can be used. */
export function tripleOf(group: readonly Parameter[], quantity: Quantity): Triple {
  const first = group[0]!
  if (/^-*$/.test(first.site)) throw first.row.unusable('the site has no code', first.type)
  for (const { type, site, epoch, unit, value, row } of group) {
    if (Number.isNaN(epoch)) throw row.unusable(NOT_AN_EPOCH, site)
    if (Number.isNaN(value)) throw row.unusable('a value is not a number', `${type} of ${site}`)
    if (!UNITS[quantity].includes(unit))
      throw row.unusable('the unit is not the m or m/y of SINEX', `${type} of ${site} has the unit ${quoted(unit)}`)
  }
  const triple = TYPES[quantity].map((type) => {
    const parameter = group.find((candidate) => candidate.type === type)
    if (!parameter) throw first.row.unusable('one of X, Y and Z is missing', `${first.site} has no ${type}`)
    return parameter
  })
  if (group.length > 3) throw group[3]!.row.unusable('a value is given twice for one epoch', first.site)
  return triple as Triple
}

export const valuesOf = (triple: Triple): Vector3 => [triple[0].value, triple[1].value, triple[2].value]

export function positionOf(triple: Triple): Vector3 {
  const position = valuesOf(triple)
  const { site, row } = triple[0]
  if (!isOnEarth(position)) throw row.unusable("the position is not on the Earth's surface", site)
  return position
}

export function parametersOf(triples: readonly Triple[]): Parameter[] {
  const parameters: Parameter[] = []
  for (const triple of triples) parameters.push(triple[0], triple[1], triple[2])
  return parameters
}
