/** The noise of sites that cannot tell their own, where it does not come from the network's stations. */
import type { FullSettings } from '../../domain/settings.js'
import { vector3, type Vector3 } from '../../geodesy/vector.js'

/** East, north and up, in m/yr^0.25 and m/√yr. */
export interface AssumedNoise {
  flicker: Vector3
  randomWalk: Vector3
}

/** Of ordinary monuments in regional solutions. docs/noise.md states them. */
export const USUAL_NOISE: AssumedNoise = {
  flicker: [0.003, 0.003, 0.01],
  randomWalk: [0.0005, 0.0005, 0.001],
}

/** Undefined where the user states none. A kind of noise that is left out beside the other is zero. */
export function statedNoise({ assumedNoise: { flickerMm, randomWalkMm } }: FullSettings): AssumedNoise | undefined {
  const given = [flickerMm, randomWalkMm].flatMap(({ horizontal, vertical }) => [horizontal, vertical])
  if (given.every((amplitude) => amplitude === undefined)) return undefined
  const inMetres = ({ horizontal = 0, vertical = 0 }): Vector3 => vector3((a) => (a < 2 ? horizontal : vertical) / 1000)
  return { flicker: inMetres(flickerMm), randomWalk: inMetres(randomWalkMm) }
}
