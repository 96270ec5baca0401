/** What a result says of deformation, in the adjustment's frame. */
import { LocalFrame } from '../geodesy/local-frame.js'
import type { Deformation, SiteResult } from '../domain/result.js'
import type { FullSettings } from '../domain/settings.js'
import { Rotation } from './euler-pole.js'
import { velocityCovariance, type FieldPoint } from './horizontal-field.js'
import { profileOf } from './profile.js'
import { strainOf } from './strain.js'

export function deformationOf(
  sites: readonly SiteResult[],
  rowsOf: (site: string) => FieldPoint['rows'],
  { poleSites, profiles }: FullSettings['deformation'],
): Deformation {
  const points = sites.flatMap(({ code, position, velocity }) =>
    velocity ? { code, position, velocity, rows: rowsOf(code) } : [],
  )
  const states = () =>
    points.map((point) => {
      const local = new LocalFrame(point.position)
      const covarianceEnu = local.covarianceToEnu(velocityCovariance(point, point.rows))
      return { ...point, state: { xyz: point.velocity, enu: local.toEnu(point.velocity), covarianceEnu } }
    })
  return {
    eulerPole: Rotation.fit(points.filter(({ code }) => poleSites?.includes(code) ?? true))?.pole ?? null,
    strain: strainOf(points),
    profiles: profiles.map((line) => profileOf(line, states())),
  }
}
