/** Memory that is used again and again. A new matrix for each solution would cost more in page faults than in arithmetic. */
export class Room {
  private values = new Float64Array(0)

  /** Holds anything, and is valid until the next call. */
  of(length: number): Float64Array {
    if (length > this.values.length) this.values = new Float64Array(Math.ceil(1.1 * length))
    return this.values.subarray(0, length)
  }
}

const [SLAB, LARGEST_FROM_SLAB] = [16_384, 2500]
let slab: Float64Array = new Float64Array(0)
let used = 0
let lent = false

/**
 * For the dozens of short vectors that each solution needs for a moment. They are cut from a common slab, since memory of
 * its own costs an array more than its arithmetic does. One that is kept keeps the slab.
 */
export function briefRoom(length: number): Float64Array {
  if (lent ? used + length > slab.length : length > LARGEST_FROM_SLAB) return new Float64Array(length)
  if (used + length > slab.length) [slab, used] = [new Float64Array(SLAB), 0]
  return slab.subarray(used, (used += length))
}

export const briefZeros = (length: number): Float64Array => (lent ? briefRoom(length).fill(0) : briefRoom(length))

/** Has the brief arrays of some work cut from `room`, which can then be used again. They last until it is. */
export function briefly<Value>(room: Float64Array, work: () => Value): Value {
  const before = { slab, used, lent }
  slab = room
  used = 0
  lent = true
  try {
    return work()
  } finally {
    ;({ slab, used, lent } = before)
  }
}

export function briefCopy(values: Float64Array): Float64Array {
  const copy = briefRoom(values.length)
  copy.set(values)
  return copy
}
