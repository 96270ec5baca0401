/** Points on each side that give the level of a series there. A run of bad points shorter than half of this stands out. */
const REACH = 15
const FEWEST = 3

/**
 * Where a series runs at each point, from the medians before and after it. `level` is the point's own value, limited to
 * the range between the two, so that a jump is not blurred. `middle` is their mean, and serves to measure the scatter.
 */
export function localLevels(values: Float64Array): { level: Float64Array; middle: Float64Array } {
  const [before, after] = [trailingMedians(values), new Float64Array(values.length)]
  // The points after one are those before a later one, but for the last few.
  after.set(before.subarray(REACH + 1))
  const last = trailingMedians(values.subarray(-REACH - 1).toReversed()).reverse()
  after.set(last, values.length - last.length)
  const [level, middle] = [new Float64Array(values.length), new Float64Array(values.length)]
  values.forEach((value, i) => {
    const a = Number.isNaN(before[i]) ? after[i]! : before[i]!
    const b = Number.isNaN(after[i]) ? a : after[i]!
    if (Number.isNaN(a)) return
    level[i] = Math.min(Math.max(a, b), Math.max(Math.min(a, b), value))
    middle[i] = (a + b) / 2
  })
  return { level, middle }
}

/** Of the points before each; NaN where there are too few. The window is kept sorted. */
function trailingMedians(values: Float64Array): Float64Array {
  const window = new Float64Array(REACH + 1)
  let size = 0
  const medians = new Float64Array(values.length)
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!
    medians[i] = size < FEWEST ? NaN : (window[(size - 1) >> 1]! + window[size >> 1]!) / 2
    let at = size++
    for (; at > 0 && window[at - 1]! > value; at--) window[at] = window[at - 1]!
    window[at] = value
    if (size > REACH) {
      size--
      for (at = 0; at < size && window[at] !== values[i - REACH];) at++
      for (; at < size; at++) window[at] = window[at + 1]!
    }
  }
  return medians
}
