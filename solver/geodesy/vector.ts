import { ranked } from '../linalg/small.js'

export type Vector3 = [number, number, number]

export const vector3 = (element: (axis: number) => number): Vector3 => [element(0), element(1), element(2)]

/** The vector at position `index` of an array of X, Y, Z triples. */
export const vectorAt = (values: ArrayLike<number>, index: number): Vector3 => [
  values[3 * index]!,
  values[3 * index + 1]!,
  values[3 * index + 2]!,
]

export const plus = (a: Vector3, b: Vector3, factor = 1): Vector3 => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
]

export const minus = (a: Vector3, b: Vector3): Vector3 => plus(a, b, -1)

export const norm = (a: Vector3): number => Math.sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2])

export const distance = (a: Vector3, b: Vector3): number => norm(minus(a, b))

/** The median of each axis; of an even number, the lower middle one. */
export function medianOf(vectors: readonly Vector3[]): Vector3 {
  const values = new Float64Array(vectors.length)
  return vector3((axis) => {
    for (let i = 0; i < values.length; i++) values[i] = vectors[i]![axis]!
    return ranked(values, (values.length - 1) >> 1)
  })
}

export const inner = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]

export const cross = (a: Vector3, b: Vector3): Vector3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
]

export const scaled = (vector: Vector3, factor: number): Vector3 => plus([0, 0, 0], vector, factor)

export const unit = (vector: Vector3): Vector3 => scaled(vector, 1 / norm(vector))
