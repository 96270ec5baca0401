/**
 * A sharp edge in a series is a step, or one end of a stretch in which the site strays and from which it returns. Both are
 * judged on the years around the edge, which tell nearly as much as the whole series at a fraction of the work.
 */
import { DAY_MS, type Epoch } from '../../../../geodesy/time.js'
import { plus, type Vector3 } from '../../../../geodesy/vector.js'
import { addScaled } from '../../../../linalg/dense.js'
import { sum } from '../../../../linalg/small.js'
import { GlsFit } from '../../../../noise/gls-fit.js'
import { bestOf, firstFrom, type Step, type Stretch, type Test } from './findings.js'
import { HINTED_STEP_PENALTY, STRETCH_PENALTIES } from './penalties.js'
import { FEWEST_POINTS, independentOf, SiteFit } from './site-fit.js'

/** The points on each side of an edge that are looked at. */
const REACH_POINTS = 450
const LONGEST_LEVEL_MS = 180 * DAY_MS
/** The lengths that are tried for a stretch that grows, as under a failing antenna, or fades, as under melting snow. */
const SLOPED_DAYS = [10, 20, 40, 80, 150, 270]
const FEWEST_STRETCH_POINTS = 2
/** A site has returned if less than this share of its way is left. */
const RETURNED_SHARE = 0.5
/** A step is moved by at most so many points at a time. */
const MOVE_POINTS = 120

type StretchOutline = Omit<Stretch, keyof Test> & Pick<Test, 'penalty'>

/** The fit of the points around an epoch. `reopened` is a step of the whole fit that this one is to judge anew. */
export function fitAround(whole: SiteFit, epoch: Epoch, reopened?: { epoch: Epoch; regressor: number }): SiteFit {
  const centre = firstFrom(whole.epochs, epoch)
  const cut = (values: Float64Array): Float64Array =>
    values.subarray(Math.max(0, centre - REACH_POINTS), centre + REACH_POINTS)
  const epochs = cut(whole.epochs)
  const taken = whole.setting.taken.filter((other) => other !== reopened?.epoch)
  const ones = new Float64Array(epochs.length).fill(1)
  const steps = taken.map((other) => new Float64Array(epochs.length).fill(1, firstFrom(epochs, other)))
  // The whole fit's trend has taken up some of whatever is here.
  const functions = [ones, epochs.map((other) => (other - epoch) / DAY_MS), ...steps]
  const regressors = independentOf(functions).map((k) => functions[k]!)
  const components = whole.fits.map((fit) => {
    const values = fit.residuals()
    if (reopened) addScaled(values, fit.coefficients[reopened.regressor]!, fit.series.regressors[reopened.regressor]!)
    return { epochs, regressors, values: cut(values), variances: cut(fit.series.variances) }
  })
  return new SiteFit(components, { ...whole.setting, taken }, whole.scales)
}

/** The best step near an epoch, whether or not it is worth its penalty. */
export function stepNear(fit: SiteFit, epoch: Epoch): Step | undefined {
  const centre = firstFrom(fit.epochs, epoch)
  const best = indexOfLargest(fit.stepMerits(), centre - MOVE_POINTS, centre + MOVE_POINTS)
  return best === undefined ? undefined : fit.stepBefore(best)
}

/** Of the finite values from index `from` up to `to`. */
export function indexOfLargest(values: Float64Array, from = 0, to = Infinity): number | undefined {
  let best: number | undefined
  for (let i = Math.max(0, from); i < values.length && i <= to; i++)
    if (values[i]! > (best === undefined ? -Infinity : values[best]!)) best = i
  return best
}

/** The best stretch that begins or ends at about this epoch, whether or not it is worth its penalty. */
export function stretchAt(fit: SiteFit, epoch: Epoch): Stretch | undefined {
  const { epochs } = fit
  const edge = firstFrom(epochs, epoch)
  const outlines: StretchOutline[] = []
  const add = (first: number, end: number, shape: StretchOutline['shape']): void => {
    if (end - first < FEWEST_STRETCH_POINTS || first < FEWEST_POINTS || end > epochs.length - FEWEST_POINTS) return
    outlines.push({
      kind: 'exclude',
      epoch: fit.epochBefore(first),
      end: fit.epochAfter(end - 1),
      shape,
      penalty: STRETCH_PENALTIES[shape],
    })
  }
  const far = otherEdge(fit, edge)
  if (far !== undefined) {
    const near = otherEdge(fit, far) ?? edge
    add(Math.min(near, far), Math.max(near, far), 'level')
  }
  for (const days of SLOPED_DAYS) {
    add(firstFrom(epochs, epochs[edge - 1]! - days * DAY_MS), edge, 'growing')
    add(edge, firstFrom(epochs, epochs[edge]! + days * DAY_MS), 'fading')
  }
  return bestOf(fit.tried(outlines))
}

/** The stretch that two steps enclose, if the site is nearly back after the second. Two logged changes stay two steps. */
export function stretchBetween(one: Step, other: Step): Stretch | undefined {
  const first = one.epoch < other.epoch ? one : other
  const second = first === one ? other : one
  const squaresOf = (size: Vector3): number =>
    sum(size.map((value, a) => (value / Math.max(first.sigma[a]!, second.sigma[a]!)) ** 2))
  const left = squaresOf(plus(first.size, second.size))
  const hasReturned = left < RETURNED_SHARE ** 2 * Math.min(squaresOf(first.size), squaresOf(second.size))
  const areLogged = Math.max(first.penalty, second.penalty) === HINTED_STEP_PENALTY
  if (!hasReturned || areLogged || second.epoch - first.epoch > LONGEST_LEVEL_MS) return undefined
  return { ...first, kind: 'exclude', end: second.epoch, shape: 'level', penalty: STRETCH_PENALTIES.level }
}

/**
 * A level stretch is the difference of two steps. Its score and its information follow from those of the steps and from
 * their mixed information, which one more sweep gives for all other edges at once.
 */
function otherEdge(fit: SiteFit, edge: number): number | undefined {
  const { epochs } = fit
  const step = new Float64Array(epochs.length).fill(1, edge)
  const from = Math.max(FEWEST_POINTS, firstFrom(epochs, epochs[edge - 1]! - LONGEST_LEVEL_MS))
  const to = Math.min(epochs.length - FEWEST_POINTS, firstFrom(epochs, epochs[edge]! + LONGEST_LEVEL_MS))
  const squares = new Float64Array(epochs.length)
  fit.scans().forEach(({ sizes, cofactors }, a) => {
    const { residuals } = new GlsFit({ ...fit.fits[a]!.series, values: step }, fit.setting.models[a]!, true).weighted()
    let mixed = 0
    for (let i = epochs.length - 1; i >= from; i--) {
      mixed += residuals[i]!
      const information = 1 / cofactors[edge]! + 1 / cofactors[i]! - 2 * mixed
      const score = sizes[edge]! / cofactors[edge]! - sizes[i]! / cofactors[i]!
      if (information > 0) squares[i]! += score ** 2 / information / fit.scales[a]!
    }
  })
  squares.fill(-Infinity, Math.max(0, edge - FEWEST_STRETCH_POINTS + 1), edge + FEWEST_STRETCH_POINTS)
  return indexOfLargest(squares, from, to)
}
