/** The logarithmic motion that follows an earthquake's step. */
import type { Epoch } from '../../../../geodesy/time.js'
import type { Vector3 } from '../../../../geodesy/vector.js'
import { bestOf, firstFrom, meritOf, type Relaxation } from './findings.js'
import { RELAXATION_PENALTY } from './penalties.js'
import type { SiteFit } from './site-fit.js'

/** A step that is smaller than this across has no relaxation that could be told from noise. */
const LARGE_STEP_M = 0.008
/** Slower relaxations cannot be told from a change of velocity. */
const TAU_DAYS = [1, 2, 4, 8, 16, 32, 64, 128, 256]
const FINER_FACTORS = [0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.4]
/** A great earthquake may need a fast and a slow relaxation, whose times differ at least by this factor. */
const MOST_PER_STEP = 2
const DISTINCT_TIMES = 10
const FEWEST_POINTS_AFTER = 10

/** The best further relaxation after a step, whether or not it is worth its penalty. `others` are in the fit. */
export function relaxationAfter(
  fit: SiteFit,
  { epoch, size }: { epoch: Epoch; size: Vector3 },
  others: readonly Relaxation[],
): Relaxation | undefined {
  const own = others.filter((other) => other.epoch === epoch)
  const pointsAfter = fit.epochs.length - firstFrom(fit.epochs, epoch)
  if (Math.hypot(size[0], size[1]) < LARGE_STEP_M || own.length >= MOST_PER_STEP || pointsAfter < FEWEST_POINTS_AFTER)
    return undefined
  const isDistinct = (tauDays: number): boolean =>
    own.every((other) => Math.max(other.tauDays / tauDays, tauDays / other.tauDays) >= DISTINCT_TIMES)
  const bestAmong = (times: number[]): Relaxation | undefined => {
    const outlines = times
      .filter(isDistinct)
      .map((tauDays) => ({ kind: 'log' as const, epoch, tauDays, penalty: RELAXATION_PENALTY }))
    // The ground goes on the way that it has jumped. A site that comes back has strayed.
    return bestOf(
      fit.tried(outlines).filter((one) => own.length > 0 || one.size[0] * size[0] + one.size[1] * size[1] > 0),
    )
  }
  const coarse = bestAmong(TAU_DAYS)
  if (!coarse || meritOf(coarse) <= 0) return coarse
  return bestAmong(FINER_FACTORS.map((factor) => Number((factor * coarse.tauDays).toPrecision(3))))
}
