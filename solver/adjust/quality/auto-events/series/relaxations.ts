/** The logarithmic motion that follows an earthquake's step. */
import type { Epoch } from '../../../../geodesy/time.js'
import type { Vector3 } from '../../../../geodesy/vector.js'
import { bestOf, firstFrom, type Relaxation } from './findings.js'
import { RELAXATION_PENALTY } from './penalties.js'
import type { SiteFit } from './site-fit.js'

/** A step that is smaller than this across has no relaxation that could be told from noise. */
const LARGE_STEP_M = 0.008
/** Slower relaxations cannot be told from a change of velocity. */
const TAU_DAYS = [1, 2, 4, 8, 15, 30, 60, 120, 240, 480]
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
  const times = TAU_DAYS.filter((tauDays) =>
    own.every((other) => Math.max(other.tauDays / tauDays, tauDays / other.tauDays) >= DISTINCT_TIMES),
  )
  const outlines = times.map((tauDays) => ({ kind: 'log' as const, epoch, tauDays }))
  const tried = fit.tried(outlines, RELAXATION_PENALTY)
  // The ground goes on the way that it has jumped. A site that comes back has strayed.
  return bestOf(tried.filter((one) => own.length > 0 || one.size[0] * size[0] + one.size[1] * size[1] > 0))
}
