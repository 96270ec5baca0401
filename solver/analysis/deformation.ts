/** What velocities of one epoch say of deformation, in the adjustment's frame. */
import type { Deformation } from '../domain/result.js'
import type { FullSettings } from '../domain/settings.js'
import { isoOf, type Epoch } from '../geodesy/time.js'
import { Rotation } from './euler-pole.js'
import type { FieldPoint } from './horizontal-field.js'
import { profileOf } from './profile.js'
import { velocityState } from './site-state.js'
import { strainOf } from './strain.js'

export function deformationOf(
  points: readonly FieldPoint[],
  epoch: Epoch,
  { poleSites, profiles }: FullSettings['deformation'],
): Deformation {
  const states = () => points.map((point) => ({ ...point, state: velocityState(point) }))
  return {
    epoch: isoOf(epoch),
    eulerPole: Rotation.fit(points.filter(({ code }) => poleSites?.includes(code) ?? true))?.pole ?? null,
    strain: strainOf(points),
    profiles: profiles.map((line) => profileOf(line, states())),
  }
}
