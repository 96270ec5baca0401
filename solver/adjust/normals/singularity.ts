/** Puts a singular system into words: which parameters of which sites are free, and which solutions let them be. */
import { InputError } from '../../support/errors.js'
import { dateOf } from '../../geodesy/time.js'
import { norm, plus, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { listOf } from '../../support/wording.js'
import { designOf, type Model } from '../model/model.js'
import type { SingularComponent } from './solve.js'
import type { Term } from '../model/terms.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

/** Below this share of the largest, an element of the null vector is rounding. */
const NOTICEABLE = 1e-3

export function explainSingularity(
  { component, nullVector }: SingularComponent,
  solutions: readonly WeightedSolution[],
  model: Model,
): InputError {
  const floor = NOTICEABLE * nullVector.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
  const free = component.sites.flatMap((site) =>
    site.terms
      .filter((_, k) => norm(vectorAt(nullVector, component.offsetOf(site) / 3 + k)) > floor)
      .map((term) => ({ code: site.code, term })),
  )
  const absorbing = solutions.filter((solution) => {
    const { sites, functions, starts } = designOf(solution, model)
    return sites.some((site, p) => {
      if (!component.has(site)) return false
      const moved = site.terms.reduce<Vector3>(
        (sum, _, k) => plus(sum, vectorAt(nullVector, component.offsetOf(site) / 3 + k), functions[starts[p]! + k]),
        [0, 0, 0],
      )
      return norm(moved) > floor
    })
  })

  const codes = new Set(free.map(({ code }) => code))
  const what = `The data do not determine the ${listOf(
    free.map(({ term }) => describe(term)),
    4,
  )} of ${listOf(codes)}`
  const files = listOf(
    absorbing.map(({ name }) => name),
    4,
  )
  const through = absorbing.some(({ nullSpace }) => nullSpace.length > 0)
    ? 'transformation or free datum'
    : 'transformation'
  const cause = files === '' ? what : `${what}: the ${through} of ${files} absorbs them`
  if (codes.size === component.sites.length) {
    return new InputError({
      cause: `The datum is incomplete. ${cause}`,
      remedy:
        'Use "minimum-constraints" with a reference, or include solutions without a transformation from several years',
    })
  }
  const mend = free.some(({ term }) => term.role === 'event') ? 'Remove the event, or add' : 'Add'
  return new InputError({
    cause: `${cause}, having too few sites in common with the rest whose motion is known from elsewhere`,
    remedy: `${mend} permanent tie sites to these solutions, or give their input fewer kinds in "helmert"`,
  })
}

function describe(term: Term): string {
  if (term.role === 'event') return `${term.event.kind} of ${dateOf(term.event.epoch)}`
  return 'periodDays' in term ? `${term.periodDays}-day term` : term.role
}
