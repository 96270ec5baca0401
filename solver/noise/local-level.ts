import { runningLevels } from './series-kernels.js'

/** Points on each side that give the level of a series there. A run of bad points shorter than half of this stands out. */
const REACH = 15
const FEWEST = 3

/**
 * Where a series runs at each point, from the medians before and after it. `level` is the point's own value, limited to
 * the range between the two, so that a jump is not blurred. `middle` is their mean, and serves to measure the scatter.
 */
export const localLevels = (values: Float64Array): { level: Float64Array; middle: Float64Array } =>
  runningLevels(values, REACH, FEWEST)
