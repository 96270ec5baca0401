import { displacement } from './helmert.js'
import type { Vector3 } from './vector.js'

/** Eurasia's rotation in the ITRF2020 plate motion model, in mas/yr. */
const EURASIA_MAS_PER_YEAR: Vector3 = [-0.085, -0.519, 0.753]

/** In m/yr, without the model's origin rate bias. */
export const eurasianRotation = (position: Vector3): Vector3 =>
  displacement({ translation: [0, 0, 0], rotationMas: EURASIA_MAS_PER_YEAR, scalePpb: 0 }, position)
