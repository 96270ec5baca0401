/** A longer array gets memory of its own, which is then collected. */
const MAX_KEPT_LENGTH = 8 << 20

/**
 * Memory for one matrix after another. A new array for each of many large matrices would make the engine collect all its
 * garbage after every few of them.
 */
export class ReusedArray {
  private kept = new Float64Array(0)

  /** The array holds whatever was left in it, and takes the place of the one that was handed out before. */
  readonly allocate = (length: number): Float64Array => {
    if (length > MAX_KEPT_LENGTH) return new Float64Array(length)
    if (length > this.kept.length) this.kept = new Float64Array(length)
    return this.kept.subarray(0, length)
  }
}
