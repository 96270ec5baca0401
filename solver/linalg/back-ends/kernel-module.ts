/**
 * The one way to call a WebAssembly kernel. A kernel is declared once, with its parameters in the order of its
 * AssemblyScript source, and is then an ordinary function of named arrays and numbers:
 *
 *     const scale = new KernelModule('kernels').kernel('scale', { values: 'f64 inout', count: 'number', factor: 'number' })
 *     scale({ values, count: values.length, factor: 2 })
 *
 * The kernel gets the address of a copy of each array, aligned to 16 bytes. It may touch one number beyond an array, and
 * may read up to `OVERREACH_BYTES` beyond it. The caller never sees an address.
 */
import { compiledModule } from './compiled-module.js'
import { byteLengthOf, WasmInstance, type ArrayOperand } from './wasm-instance.js'

/**
 * What the caller passes for each kind of parameter. An `in` array is only read. An `out` array starts as zeros and is
 * copied back, and an `inout` array is copied both ways. A list of arrays stands for those arrays one after the other.
 */
interface OperandTypes {
  'f64 in': Float64Array | readonly Float64Array[]
  'f64 out': Float64Array
  'f64 inout': Float64Array | readonly Float64Array[]
  'i32 in': Int32Array
  'i32 out': Int32Array
  'u8 in': Uint8Array
  'u8 out': Uint8Array
  /** The caller gives a count, and the kernel gets so many f64 zeros for its own use. */
  scratch: number
  number: number
  boolean: boolean
}

type Signature = Record<string, keyof OperandTypes>
type Operands<Declared extends Signature> = { [Name in keyof Declared]: OperandTypes[Declared[Name]] }
type Operand = OperandTypes[keyof OperandTypes]

interface Parameter {
  name: string
  kind: 'array' | 'scratch' | 'scalar'
  isRead: boolean
  isWritten: boolean
}

/** An instance, and the first address in it that a call may use. */
interface FreeMemory {
  instance: WasmInstance
  start: number
}

const OVERREACH_BYTES = 128
/** WebAssembly memory never shrinks, so larger operands get an instance of their own, which is then collected. */
const MAX_KEPT_BYTES = 160 << 20
/** A workspace leaves half its own size free for the other operands of a call, within these bounds. */
const MIN_SPARE_BYTES = 400_000
const MAX_SPARE_BYTES = 4_000_000

/** With one more number, and rounded up to the alignment. */
const paddedBytes = (byteLength: number): number => 16 * Math.ceil((byteLength + 8) / 16)

function parameterOf(name: string, type: keyof OperandTypes): Parameter {
  const direction = type.split(' ')[1]
  if (!direction) return { name, kind: type === 'scratch' ? 'scratch' : 'scalar', isRead: false, isWritten: false }
  return { name, kind: 'array', isRead: direction !== 'out', isWritten: direction !== 'in' }
}

/** The memory that a call needs in an instance, for the operands that do not lie there already. */
function bytesToPlace(parameters: Parameter[], operands: Operand[], instance?: WasmInstance): number {
  let total = OVERREACH_BYTES
  for (let i = 0; i < parameters.length; i++) {
    const { kind } = parameters[i]!
    if (kind === 'scratch') total += paddedBytes(8 * (operands[i] as number))
    if (kind !== 'array') continue
    const array = operands[i] as ArrayOperand
    if (!instance?.addressOf(array)) total += paddedBytes(byteLengthOf(array))
  }
  return total
}

function callIn({ instance, start }: FreeMemory, name: string, parameters: Parameter[], operands: Operand[]): number {
  const passed: number[] = []
  let next = start
  for (let i = 0; i < parameters.length; i++) {
    const { kind, isRead } = parameters[i]!
    if (kind === 'scalar') {
      passed.push(Number(operands[i]))
      continue
    }
    const array = kind === 'array' ? (operands[i] as ArrayOperand) : null
    const byteLength = array ? byteLengthOf(array) : 8 * (operands[i] as number)
    const ownAddress = array && instance.addressOf(array)
    if (!isRead) instance.clear(ownAddress ?? next, byteLength)
    else if (ownAddress === null) instance.write(next, array!)
    passed.push(ownAddress ?? next)
    if (ownAddress === null) next += paddedBytes(byteLength)
  }
  const result = instance.call(name, passed)
  for (let i = 0; i < parameters.length; i++)
    if (parameters[i]!.isWritten && passed[i]! >= start) instance.read(passed[i]!, operands[i] as ArrayOperand)
  return result
}

export class KernelModule {
  private readonly compiled: () => WebAssembly.Module
  private readonly kept: Partial<Record<'calls' | 'workspace', WasmInstance>> = {}
  /** The memory after the arrays of the open workspace. It cannot grow, since that would empty them. */
  private besideWorkspace: FreeMemory | undefined

  /** The names of `.wasm` files that the build makes. The first that the engine accepts is loaded, at the first call. */
  constructor(...names: string[]) {
    this.compiled = compiledModule(...names)
  }

  /** The function returns what the kernel returns. */
  kernel<const Declared extends Signature>(name: string, signature: Declared): (named: Operands<Declared>) => number {
    const parameters = Object.entries(signature).map(([parameter, type]) => parameterOf(parameter, type))
    return (named) => {
      const operands = parameters.map((parameter): Operand => named[parameter.name]!)
      return callIn(this.memoryFor(parameters, operands), name, parameters, operands)
    }
  }

  /**
   * Lends `work` some arrays of zeros, of the given lengths, which this module's kernels use without copying them. That
   * pays for a large array that goes through many calls. `work` must be synchronous, and must not keep or return them.
   */
  withWorkspace<Name extends string, Result>(
    lengths: Record<Name, number>,
    work: (arrays: Record<Name, Float64Array>) => Result,
  ): Result {
    const names = Object.keys(lengths) as Name[]
    const arrays = {} as Record<Name, Float64Array>
    if (this.besideWorkspace) {
      // A workspace inside another gets ordinary arrays, which are copied like any other.
      for (const name of names) arrays[name] = new Float64Array(lengths[name])
      return work(arrays)
    }
    const bytes = names.reduce((total, name) => total + paddedBytes(8 * lengths[name]), 0)
    const spareBytes = Math.min(MAX_SPARE_BYTES, Math.max(MIN_SPARE_BYTES, bytes / 2))
    const instance = this.instanceWith(bytes + spareBytes, 'workspace')
    instance.clear(instance.base, bytes)
    let start = instance.base
    for (const name of names) {
      arrays[name] = instance.view(start, lengths[name])
      start += paddedBytes(8 * lengths[name])
    }
    this.besideWorkspace = { instance, start }
    try {
      return work(arrays)
    } finally {
      this.besideWorkspace = undefined
    }
  }

  /** Whether the kernels can use this array without copying it. */
  isInWorkspace(array: Float64Array): boolean {
    return Boolean(this.besideWorkspace?.instance.addressOf(array))
  }

  private memoryFor(parameters: Parameter[], operands: Operand[]): FreeMemory {
    const beside = this.besideWorkspace
    if (beside && beside.start + bytesToPlace(parameters, operands, beside.instance) <= beside.instance.end)
      return beside
    const instance = this.instanceWith(bytesToPlace(parameters, operands), 'calls')
    return { instance, start: instance.base }
  }

  private instanceWith(bytes: number, use: 'calls' | 'workspace'): WasmInstance {
    const isKept = bytes <= MAX_KEPT_BYTES
    const instance = (isKept ? this.kept[use] : undefined) ?? new WasmInstance(this.compiled())
    if (isKept) this.kept[use] = instance
    instance.reserveUpTo(instance.base + bytes)
    return instance
  }
}
