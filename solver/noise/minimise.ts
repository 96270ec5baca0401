/** The minimum of a smooth function of one variable, in few evaluations. */

export interface LineSearch {
  lowest: number
  highest: number
  /** The distance of the first trials from the start. */
  stride: number
  tolerance: number
}

const MOST_PARABOLAS = 12

/** Walks downhill until the middle one of three trials is the best, closes in by parabolas, and returns the best trial. */
export function minimiseAlongLine<Trial extends { cost: number }>(
  trial: (x: number) => Trial,
  start: number,
  { lowest, highest, stride, tolerance }: LineSearch,
): Trial {
  const at = (wanted: number): { x: number; cost: number; result: Trial } => {
    const x = Math.max(lowest, Math.min(highest, wanted))
    const result = trial(x)
    return { x, cost: result.cost, result }
  }
  const centre = Math.max(lowest + 2 * stride, Math.min(highest - 2 * stride, start))
  let left = at(centre - stride)
  let middle = at(centre)
  let right = at(centre + stride)
  while (left.cost < middle.cost && left.x > lowest) {
    right = middle
    middle = left
    left = at(3 * middle.x - 2 * right.x)
  }
  while (right.cost < middle.cost && right.x < highest) {
    left = middle
    middle = right
    right = at(3 * middle.x - 2 * left.x)
  }
  for (let i = 0; i < MOST_PARABOLAS && middle.cost <= Math.min(left.cost, right.cost); i++) {
    const leftWidth = middle.x - left.x
    const rightWidth = right.x - middle.x
    const rise = (right.cost - middle.cost) * leftWidth
    const fall = (left.cost - middle.cost) * rightWidth
    const step = (fall * rightWidth - rise * leftWidth) / (2 * (rise + fall))
    if (!(Math.abs(step) > tolerance / 2)) break
    const next = at(middle.x + step)
    if (next.cost < middle.cost) {
      if (step < 0) right = middle
      else left = middle
      middle = next
    } else if (step < 0) left = next
    else right = next
  }
  return [left, right].reduce((best, other) => (other.cost < best.cost ? other : best), middle).result
}
