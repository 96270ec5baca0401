/** One instance of a WebAssembly module, and copying between its memory and ordinary arrays. */

export const PAGE_BYTES = 65_536

/** A list of arrays stands for those arrays one after the other. */
export type ArrayOperand = Float64Array | Int32Array | Uint8Array | readonly Float64Array[]

/** What every module exports beside its kernels. */
interface CommonExports {
  memory: WebAssembly.Memory
  /** The first address that is free for operands. */
  operandBase(): number
}

export function byteLengthOf(operand: ArrayOperand): number {
  if (ArrayBuffer.isView(operand)) return operand.byteLength
  return operand.reduce((total, part) => total + part.byteLength, 0)
}

export class WasmInstance {
  /** The first address that is free for operands. */
  readonly base: number
  private readonly exports: WebAssembly.Exports
  private readonly memory: WebAssembly.Memory
  private bytes = new Uint8Array(0)
  private integers = new Int32Array(0)
  private numbers = new Float64Array(0)

  constructor(module: WebAssembly.Module) {
    this.exports = new WebAssembly.Instance(module).exports
    const common = this.exports as unknown as CommonExports
    this.memory = common.memory
    this.base = common.operandBase()
  }

  /** The address after the last that has been reserved. */
  get end(): number {
    return this.bytes.length
  }

  /** Makes the memory reach to this address. Growing it empties every view of it. */
  reserveUpTo(end: number): void {
    if (end <= this.end) return
    const missing = end - this.memory.buffer.byteLength
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES))
    this.bytes = new Uint8Array(this.memory.buffer)
    this.integers = new Int32Array(this.memory.buffer)
    this.numbers = new Float64Array(this.memory.buffer)
  }

  view(address: number, length: number): Float64Array {
    return this.numbers.subarray(address / 8, address / 8 + length)
  }

  /** The address of an operand that lies in this memory, and otherwise null. */
  addressOf(operand: ArrayOperand): number | null {
    // The offset is tested first, because asking a short array for its buffer makes the engine allocate one.
    const isHere = operand instanceof Float64Array && operand.byteOffset > 0 && operand.buffer === this.numbers.buffer
    return isHere ? operand.byteOffset : null
  }

  clear(address: number, byteLength: number): void {
    this.bytes.fill(0, address, address + byteLength)
  }

  write(address: number, operand: ArrayOperand): void {
    if (operand instanceof Float64Array) this.numbers.set(operand, address / 8)
    else if (operand instanceof Int32Array) this.integers.set(operand, address / 4)
    else if (operand instanceof Uint8Array) this.bytes.set(operand, address)
    else {
      let next = address / 8
      for (const part of operand) {
        this.numbers.set(part, next)
        next += part.length
      }
    }
  }

  read(address: number, into: ArrayOperand): void {
    if (into instanceof Float64Array) into.set(this.view(address, into.length))
    else if (into instanceof Int32Array) into.set(this.integers.subarray(address / 4, address / 4 + into.length))
    else if (into instanceof Uint8Array) into.set(this.bytes.subarray(address, address + into.length))
    else {
      let next = address
      for (const part of into) {
        this.read(next, part)
        next += part.byteLength
      }
    }
  }

  call(name: string, parameters: number[]): number {
    return (this.exports[name] as (...parameters: number[]) => number)(...parameters)
  }
}
