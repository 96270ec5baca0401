/** The velocities of an adjustment or of a published field, as a continuous field takes them. */
import type { FieldData } from '../../domain/continuous-field.js'
import type { SiteResult } from '../../domain/result.js'
import { toGeocentric } from '../../geodesy/ellipsoid.js'
import { isoOf } from '../../geodesy/time.js'
import { velocityCovariance, type SiteVelocity } from '../horizontal-field.js'
import { publishedVectors, type NamedField } from '../published-field.js'
import { velocityState } from '../site-state.js'
import { sitesNamed, type FieldOptions, type VelocityField } from '../velocity-field.js'
import { crossBlockAt } from './component.js'

/** The covariance between more sites takes too long to read, and they are taken as independent. */
export const MOST_CORRELATED_SITES = 500

export async function adjustedFieldData(
  field: VelocityField,
  sites: readonly SiteResult[],
  simulated: boolean,
): Promise<FieldData> {
  const moving = sites.filter(({ velocity }) => velocity)
  const isCorrelated = moving.length <= MOST_CORRELATED_SITES
  const crossCovariance = isCorrelated ? new Float64Array(crossBlockAt(moving.length, 0)) : undefined
  const velocities: SiteVelocity[] = []
  for (const [i, site] of moving.entries()) {
    if (!crossCovariance) {
      velocities.push(withoutRows(await field.absoluteVelocityOf(site)))
      continue
    }
    const point = await field.pointOf(site)
    velocities.forEach((earlier, j) => crossCovariance.set(velocityCovariance(point, earlier), crossBlockAt(i, j)))
    velocities.push(withoutRows(point))
  }
  return {
    sites: velocities.map((velocity) => {
      const { enu, covarianceEnu } = velocityState(velocity)
      return { code: velocity.code, position: velocity.position, enu, covarianceEnu, hasVertical: true }
    }),
    crossCovariance,
    heldFixed: field.heldFixed,
    frame: field.label,
    epoch: isoOf(field.epoch),
    simulated,
  }
}

/** All sites' rows together would be the whole covariance. */
function withoutRows({ code, position, velocity, covariance, terms }: SiteVelocity): SiteVelocity {
  return { code, position, velocity, covariance, terms }
}

export interface PublishedOptions extends Pick<FieldOptions, 'frame' | 'epoch'> {
  /** The keys of those to take. Default: all. */
  sites?: readonly string[]
}

/** Without a frame it is as published, and without an epoch each site has its latest velocity. */
export function publishedFieldData(
  field: NamedField & { simulated: boolean },
  { frame, epoch, sites }: PublishedOptions = {},
): FieldData {
  const { label, vectors } = publishedVectors(field, frame, epoch)
  const byKey = new Map(vectors.map((vector) => [vector.key, vector]))
  return {
    sites: (sites ? sitesNamed(byKey, sites, field.name) : vectors).map(
      ({ key, latitude, longitude, height, state }) => ({
        code: key,
        position: toGeocentric({ latitude, longitude, height }),
        enu: state.enu,
        covarianceEnu: state.covarianceEnu,
        hasVertical: !state.isHorizontal,
      }),
    ),
    frame: label,
    epoch: epoch === undefined ? null : isoOf(epoch),
    simulated: field.simulated,
  }
}
