/** The covariance of the reported parameters, in the order in which the result lists them. */
import { InputError } from '../../support/errors.js'
import { isoOf } from '../../geodesy/time.js'
import { MAX_ORDER } from '../../linalg/kernels.js'
import type { CovarianceRows, FullCovariance } from '../../domain/result.js'
import type { EstimatedComponent, Estimates } from '../normals/estimates.js'
import { isReported, type Model, type SiteModel } from '../model/model.js'
import type { Term } from '../model/terms.js'

const reportedTerms = (site: SiteModel): Term[] =>
  site.terms.filter(isReported).sort((a, b) => Number(a.role === 'event') - Number(b.role === 'event'))

function gather(to: Float64Array, factor: number, from: Float64Array, places: readonly number[]): void {
  for (let j = 0; j < places.length; j++) to[j] = factor * from[places[j]!]!
}

/** Returns a function that cuts one site's rows out of its part's covariance. */
export function covarianceRowsOf(
  estimates: Estimates<EstimatedComponent>,
  varianceFactor: number,
): (site: string) => CovarianceRows {
  const cuts = new Map<string, () => CovarianceRows>()
  estimates.components.forEach(({ component, cofactor }, group) => {
    const unknowns: number[] = []
    for (const site of component.sites) {
      const own = reportedTerms(site).flatMap((term) =>
        [0, 1, 2].map((a) => component.offsetOf(site) + 3 * site.terms.indexOf(term) + a),
      )
      const offset = unknowns.push(...own) - own.length
      cuts.set(site.code, () => {
        const columns = unknowns.length
        const values = new Float64Array(own.length * columns)
        own.forEach((row, i) =>
          gather(values.subarray(i * columns), varianceFactor, cofactor.subarray(row * component.size), unknowns),
        )
        return { group, offset, columns, values }
      })
    }
  })
  return (site) => {
    const cut = cuts.get(site)
    if (!cut) throw new InputError({ cause: `${site} is not in the adjustment`, remedy: 'Name a site of the result' })
    return cut()
  }
}

export function fullCovariance(model: Model, rowsOf: (site: string) => CovarianceRows): FullCovariance {
  const parameters = [...model.sites.values()].flatMap((site) =>
    reportedTerms(site).flatMap((term) =>
      (['X', 'Y', 'Z'] as const).map((axis) => ({ site: site.code, term: labelOf(term), axis })),
    ),
  )
  const n = parameters.length
  if (n > MAX_ORDER) {
    throw new InputError({
      cause: `The full covariance would have ${n} rows, and the limit is ${MAX_ORDER}`,
      remedy: 'Adjust without it, or choose fewer "sites"',
    })
  }
  // Sites are in order of code both here and within a group, so a group's columns fill up from left to right.
  const matrix = new Float64Array(n * n)
  const places: number[][] = []
  let row = 0
  for (const code of model.sites.keys()) {
    const { group, columns, values } = rowsOf(code)
    const known = (places[group] ??= [])
    for (let i = 0; i < values.length / columns; i++, row++) {
      known.push(row)
      known.forEach((column, j) => (matrix[row * n + column] = matrix[column * n + row] = values[i * columns + j]!))
    }
  }
  return { parameters, matrix }
}

function labelOf(term: Term): string {
  if (term.role === 'event') return `${term.event.kind} ${isoOf(term.event.epoch)}`
  return 'periodDays' in term ? `${term.role} ${term.periodDays}` : term.role
}
