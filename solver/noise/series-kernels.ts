/** Calls the kernels of assembly/index.ts, which sweep along one series. */
import { sum } from '../linalg/small.js'
import { wasmModule } from '../wasm.js'

type Exports = Record<'filter' | 'flickerTimes' | 'localLevels' | 'scanSteps', (...operands: number[]) => number>

/** An array, several one after the other, or so many zeros. */
type Operand = Float64Array | Float64Array[] | number

const instanceWith = wasmModule('noise')

const lengthOf = (operand: Operand): number =>
  typeof operand === 'number' ? operand : Array.isArray(operand) ? sum(operand.map(lengthOf)) : operand.length

/** The kernel gets the addresses of the operands, and then the scalars. What it leaves in those is valid until the next call. */
export function sweepWith<const Operands extends Operand[]>(
  kernel: keyof Exports,
  operands: Operands,
  ...scalars: number[]
): { value: number; arrays: { [Place in keyof Operands]: Float64Array } } {
  // Each starts on a pair, and a kernel may read one number beyond it.
  const roomOf = (operand: Operand): number => 8 * ((lengthOf(operand) | 1) + 1)
  const { wasm, buffer, base } = instanceWith(sum(operands.map(roomOf)))
  let next = base
  const arrays = operands.map((operand) => {
    const array = new Float64Array(buffer, next, lengthOf(operand))
    next += roomOf(operand)
    if (typeof operand === 'number') return array.fill(0)
    let at = 0
    for (const part of Array.isArray(operand) ? operand : [operand]) array.set(part, (at += part.length) - part.length)
    return array
  })
  const value = (wasm as Exports)[kernel](...arrays.map(({ byteOffset }) => byteOffset), ...scalars)
  return { value, arrays: arrays as { [Place in keyof Operands]: Float64Array } }
}
