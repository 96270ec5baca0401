/** The velocity field of a stored adjustment, for files and for GraphQL. */
import {
  deformationOf,
  velocityPeriodAt,
  VelocityField,
  type Deformation,
  type Epoch,
  type FieldSource,
} from '../../solver/internal.js'
import type { Estimate, Results } from '../catalogue/results.js'
import type { Threads } from '../threads/threads.js'

/** The strain of so few takes less time than a thread needs to start. */
const MOST_SITES_WITHOUT_THREAD = 100

type RowReader = (estimate: Estimate) => ReturnType<FieldSource['covarianceRows']>

export function fieldSourceOf(
  results: Results,
  rowsOf: RowReader = (one) => results.covarianceRowsOf(one),
): FieldSource {
  const { summary, estimates } = results
  return {
    frame: summary.frame,
    referenceEpoch: summary.referenceEpoch,
    sites: estimates,
    covarianceRows: (code) => rowsOf(estimates.get(code)!),
    firstVelocityOf(code) {
      const { arrays, velocityCovariance } = estimates.get(code)!
      return { group: arrays.covariance.group, offset: arrays.covariance.offset, covariance: velocityCovariance }
    },
  }
}

/** What the adjustment stored, if that rests on just these sites and on the velocities that they have at this epoch. */
export async function deformationAt(
  threads: Threads,
  results: Results,
  sites: readonly Estimate[],
  epoch: Epoch,
  rowsOf?: RowReader,
): Promise<Deformation> {
  const stored = results.findings.deformation
  const storedEpoch = stored.epoch ? Date.parse(stored.epoch) : -Infinity
  const isAsStored = (site: Estimate): boolean =>
    velocityPeriodAt(site, epoch).start === velocityPeriodAt(site, storedEpoch).start
  if (sites.length === results.estimates.size && sites.every(isAsStored)) return stored
  const field = await VelocityField.of(fieldSourceOf(results, rowsOf), { epoch })
  const points = await field.pointsOf(sites)
  const settings = results.summary.settings.deformation
  if (points.length <= MOST_SITES_WITHOUT_THREAD) return deformationOf(points, epoch, settings)
  return threads.run('deformation', [points, epoch, settings])
}
