/** covariance.csv and proposed-events.csv. */
import type { FullCovariance, Result } from '../domain/result.js'
import { csvLines } from '../formats/csv.js'
import { provenance } from './cells.js'

/** One row for each parameter, with the columns in the same order. */
export function* covarianceTable({ parameters, matrix }: FullCovariance, result: Result): Generator<string> {
  const n = parameters.length
  const labels = parameters.map(({ site, term, axis }) => `${site} ${term} ${axis}`)
  yield csvLines([['site', 'term', 'axis', ...labels, 'frame', 'simulated']])
  for (const [i, { site, term, axis }] of parameters.entries()) {
    yield csvLines([[site, term, axis, ...matrix.subarray(i * n, (i + 1) * n), ...provenance(result)]])
  }
}

/** In the form of an events CSV. */
export function proposalTable({ proposedEvents, simulated }: Result): string {
  const rows = proposedEvents.map(({ site, epoch, kind, end, cause, evidence, velocityEffectEnu }) => {
    const size = evidence?.amplitudeEnu.map((metres) => (1000 * metres).toFixed(1)).join(' ')
    const effect = velocityEffectEnu?.map((rate) => (1000 * rate).toFixed(2)).join(' ')
    const details = [
      cause,
      size && `east north up ${size} mm`,
      evidence && `${evidence.significance.toFixed(1)} sigma`,
      evidence?.equipment,
      effect && `changes the velocity by ${effect} mm/yr`,
    ]
    return [site, epoch, kind, end, [...details, simulated && 'simulated'].filter(Boolean).join('; ')]
  })
  return csvLines([['site', 'epoch', 'kind', 'end', 'cause'], ...rows])
}
