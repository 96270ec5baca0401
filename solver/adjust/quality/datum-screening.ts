/** Finds the datum sites that disagree with the reference, by a transformation between the two over the other sites. */
import { helmertBasis, placesNeeded, shortcoming, type HelmertKinds } from '../../geodesy/helmert.js'
import { minus, vector3, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { Basis } from '../../linalg/basis.js'
import { dot } from '../../linalg/dense.js'
import { inverse3, quadratic3 } from '../../linalg/small.js'
import type { Datum } from '../constraints/datum.js'
import type { Estimates } from '../normals/estimates.js'
import type { Combination } from '../constraints/constraint.js'
import type { ReferenceSite } from '../constraints/reference-sites.js'

/** Of χ² with three degrees of freedom. */
const LIMIT = 25
/**
 * No site is expected to agree better than flicker noise and a reference allow: 2 mm, and 0.2 mm/yr or 1.2 mm over its
 * span. Heights are this many times worse.
 */
const POSITION_M = 0.002
const VELOCITY_M_PER_YEAR = 0.0002
const DRIFT_M = 0.0012
const VERTICAL = 3.5

export function disagreeingSites({ sites, method, parameters }: Datum, estimates: Estimates): ReferenceSite[] {
  const kinds = parameters || 'TRS'
  const moving = sites.filter(({ velocity }) => velocity?.coefficients.some(Boolean))
  const tests = [
    ...(method === 'minimum-constraints'
      ? [
          outliersAmong(
            sites.map(({ position }) => position),
            kinds,
            estimates,
            () => POSITION_M,
          ),
        ]
      : []),
    outliersAmong(
      moving.map(({ velocity }) => velocity!),
      kinds,
      estimates,
      ({ site }) => Math.max(VELOCITY_M_PER_YEAR, DRIFT_M / site.spanYears),
    ),
  ].flat()
  const bad = sites.filter((match) => tests.some(({ site }) => site === match.site))
  const rest = sites.filter((match) => !bad.includes(match)).map(({ site }) => site.apriori)
  return shortcoming(kinds, rest) === null ? bad : []
}

/** Up to a third are taken out in turn, and the last that fails decides, since one bad site can hide another. */
function outliersAmong(
  all: Combination[],
  kinds: HelmertKinds,
  estimates: Estimates,
  sigmaOf: (one: Combination) => number,
): Combination[] {
  const removed: Combination[] = []
  let failing = 0
  while (
    removed.length < Math.max(1, Math.floor(all.length / 3)) &&
    all.length - removed.length > placesNeeded(kinds)
  ) {
    const over = all.filter((one) => !removed.includes(one))
    const scaled = (xyzOf: (one: Combination, i: number) => Vector3): Float64Array => {
      const values = new Float64Array(3 * over.length)
      over.forEach((one, i) => {
        const enu = estimates.frameOf(one.site).toEnu(xyzOf(one, i))
        for (let a = 0; a < 3; a++) values[3 * i + a] = enu[a]! / sigmaOf(one) / (a === 2 ? VERTICAL : 1)
      })
      return values
    }
    const basis = new Basis()
    for (const column of helmertBasis(
      kinds,
      over.map(({ site }) => site.apriori),
    ).vectors)
      basis.add(
        scaled((_, i) => vectorAt(column, i)),
        0,
      )
    const { rest } = basis.project(
      scaled(({ site, coefficients, target }) => minus(estimates.combine(site, coefficients), target)),
    )

    const squares = over.map((_, i) => {
      const redundancy = new Float64Array(9).map((_, e) =>
        basis.vectors.reduce(
          (share, q) => share - q[3 * i + Math.floor(e / 3)]! * q[3 * i + (e % 3)]!,
          e % 4 === 0 ? 1 : 0,
        ),
      )
      const inverse = inverse3(redundancy)
      return inverse
        ? quadratic3(
            inverse,
            vector3((a) => rest[3 * i + a]!),
          )
        : 0
    })
    const worst = Math.max(...squares)
    const scatter = Math.max(1, (dot(rest, rest) - worst) / (rest.length - 3 - basis.vectors.length))
    removed.push(over[squares.indexOf(worst)]!)
    if (worst > LIMIT * scatter) failing = removed.length
  }
  return removed.slice(0, failing)
}
