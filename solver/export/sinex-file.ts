/** Writes parameters as a SINEX file with a regular covariance. */
import type { CovarianceRows } from '../domain/result.js'
import { FRAME_REMARK } from '../formats/sinex/remarks.js'
import { MATRIX_LABEL, matrixLines, SINEX_END, sinexStart, type SinexHeading } from '../formats/sinex/write.js'
import { isoOf, spanOf } from '../geodesy/time.js'
import { InputError } from '../support/errors.js'
import type { Sum, WrittenSite } from './sinex-parameters.js'
import type { View } from './view.js'

const MOST_PARAMETERS = 99_999

/** In m², (m/yr)² or yr². */
const USUAL_ADDED_VARIANCE = 1e-12
const LEAST_ADDED_VARIANCE = 1e-16
const GREATEST_ADDED_SHARE = 1e-3
/** Of a large variance, enough to outlast its rounding to 15 digits. */
const LEAST_ADDED_SHARE = 1e-10

/**
 * The datum is exact, segments share a velocity and relaxation times were given, so the true covariance is singular and no
 * reader could invert it. A little more on its diagonal loosens all three, and changes no sigma by more than 0.05 %.
 */
function regularVariance(variance: number, sum: Sum): number {
  if (sum.length === 0) return USUAL_ADDED_VARIANCE
  const added = Math.min(USUAL_ADDED_VARIANCE, GREATEST_ADDED_SHARE * variance)
  return variance + Math.max(added, LEAST_ADDED_VARIANCE, LEAST_ADDED_SHARE * variance)
}

export function headingOf(view: View, comments: string[]): SinexHeading {
  const { first, last } = spanOf(
    view.sites.flatMap(({ site }) => [Date.parse(site.firstEpoch), Date.parse(site.lastEpoch)]),
  )
  const stated = [FRAME_REMARK + view.frame, `Reference epoch: ${isoOf(view.epoch)}`]
  return { agency: 'EPF', description: view.title, comments: [...stated, ...comments], start: first, end: last }
}

function rowOf(sum: Sum, { columns, values }: CovarianceRows): Float64Array {
  const row = new Float64Array(columns)
  for (const [place, factor] of sum) for (let j = 0; j < columns; j++) row[j]! += factor * values[place * columns + j]!
  return row
}

const applied = (sum: Sum, row: Float64Array, offset: number): number =>
  sum.reduce((total, [place, factor]) => total + factor * row[offset + place]!, 0)

/** In pieces, since the matrix of a large network is longer than a string can be. */
export async function* sinexFile(
  view: View,
  sites: readonly WrittenSite[],
  { comments, withMatrix }: { comments: string[]; withMatrix: boolean },
): AsyncGenerator<string> {
  const estimates = sites.flatMap(({ parameters }) => parameters.map(({ estimate }) => estimate))
  if (estimates.length > MOST_PARAMETERS) {
    throw new InputError({
      cause: `SINEX holds ${MOST_PARAMETERS} parameters, and these are ${estimates.length}`,
      remedy: 'Choose fewer sites',
    })
  }
  const places: Pick<CovarianceRows, 'group' | 'offset'>[] = []
  const variances: number[] = []
  for (const { site, parameters } of sites) {
    const rows = await view.source.covarianceRows(site.code)
    places.push({ group: rows.group, offset: rows.offset })
    variances.push(...parameters.map(({ sum }) => regularVariance(applied(sum, rowOf(sum, rows), rows.offset), sum)))
  }
  const segments = sites.flatMap((site) => site.segments)
  yield sinexStart(headingOf(view, comments), segments, estimates, (i) => variances[i]!)
  if (withMatrix && estimates.length > 0) yield* matrixBlock(view, sites, places, variances)
  yield SINEX_END
}

async function* matrixBlock(
  view: View,
  sites: readonly WrittenSite[],
  places: readonly Pick<CovarianceRows, 'group' | 'offset'>[],
  variances: readonly number[],
): AsyncGenerator<string> {
  yield `+${MATRIX_LABEL}\n`
  let index = 0
  for (const { site, parameters } of sites) {
    const rows = await view.source.covarianceRows(site.code)
    for (const { sum } of parameters) {
      const row = rowOf(sum, rows)
      const values = new Float64Array(index + 1)
      let at = 0
      for (const [s, other] of sites.entries()) {
        const { group, offset } = places[s]!
        const count = group === rows.group ? Math.min(other.parameters.length, values.length - at) : 0
        for (let k = 0; k < count; k++) values[at + k] = applied(other.parameters[k]!.sum, row, offset)
        at += other.parameters.length
      }
      values[index] = variances[index]!
      yield matrixLines(index, values)
      index++
    }
  }
  yield `-${MATRIX_LABEL}\n`
}
