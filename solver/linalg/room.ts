/** Memory that is used again and again. A new matrix for each solution would cost more in page faults than in arithmetic. */
export class Room {
  private values = new Float64Array(0)

  /** Holds anything, and is valid until the next call. */
  of(length: number): Float64Array {
    if (length > this.values.length) this.values = new Float64Array(Math.ceil(1.1 * length))
    return this.values.subarray(0, length)
  }
}

/** Zeros that other threads can see. */
export const sharedZeros = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length))
