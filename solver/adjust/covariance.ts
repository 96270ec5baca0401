import { InputError } from '../errors.js'
import { isoOf } from '../geodesy/time.js'
import { MAX_ORDER } from '../linalg/kernels.js'
import type { Estimates } from './estimates.js'
import { isReported, type Model } from './model.js'
import type { FullCovariance } from './result.js'
import type { Term } from './terms.js'

/** The covariance of every reported parameter, in the order in which the result lists them. */
export function fullCovariance(model: Model, estimates: Estimates, varianceFactor: number): FullCovariance {
  const triples = [...model.sites.values()].flatMap((site) =>
    site.terms
      .filter(isReported)
      .map((term, k) => ({ site, term, k }))
      .sort((a, b) => Number(a.term.role === 'event') - Number(b.term.role === 'event')),
  )
  const n = 3 * triples.length
  if (n > MAX_ORDER) {
    throw new InputError({
      cause: `The full covariance would have ${n} rows, and the limit is ${MAX_ORDER}`,
      remedy: 'Adjust without it, or choose fewer "sites"',
    })
  }
  const matrix = new Float64Array(n * n)
  triples.forEach((row, i) => {
    for (let j = i; j < triples.length; j++) {
      const block = estimates.cofactorOf(row.site, row.k, triples[j]!.site, triples[j]!.k)
      block.forEach((cofactor, e) => {
        const [r, c] = [3 * i + Math.floor(e / 3), 3 * j + (e % 3)]
        matrix[r * n + c] = matrix[c * n + r] = varianceFactor * cofactor
      })
    }
  })
  const parameters = triples.flatMap(({ site, term }) =>
    (['X', 'Y', 'Z'] as const).map((axis) => ({ site: site.code, term: labelOf(term), axis })),
  )
  return { parameters, matrix }
}

function labelOf(term: Term): string {
  if (term.role === 'event') return `${term.event.kind} ${isoOf(term.event.epoch)}`
  return 'periodDays' in term ? `${term.role} ${term.periodDays}` : term.role
}
