import { expect, test } from 'vitest'
import { KernelModule } from './kernel-module.js'

const module = new KernelModule('kernels')
const scale = module.kernel('scale', { values: 'f64 inout', count: 'number', factor: 'number' })
const componentsAlong = module.kernel('componentsAlong', {
  components: 'f64 out',
  vectors: 'f64 in',
  axes: 'f64 in',
  sites: 'i32 in',
  count: 'number',
})

test('operands go by name, and a list of arrays is joined', () => {
  const components = new Float64Array(7).fill(NaN)
  const axes = [Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1), Float64Array.of(0, 0, 1, 0, -1, 0, 1, 0, 0)]
  const vectors = Float64Array.of(9, 1, 2, 3, 4, 5, 6).subarray(1)
  componentsAlong({ count: 2, sites: Int32Array.of(1, 0), axes, vectors, components })
  expect([...components]).toEqual([3, -2, 1, 4, 5, 6, 0])
})

test('a workspace starts as zeros, and outlasts a larger call and a workspace inside it', () => {
  module.withWorkspace({ first: 3 }, ({ first }) => first.fill(NaN))
  module.withWorkspace({ first: 3, second: 1 }, ({ first, second }) => {
    expect([...first, ...second]).toEqual([0, 0, 0, 0])
    first.set([1, 2, 3])
    const large = new Float64Array(1e6).fill(1)
    scale({ values: large, count: large.length, factor: 3 })
    module.withWorkspace({ inner: 3 }, ({ inner }) => scale({ values: inner.fill(7), count: 3, factor: 2 }))
    scale({ values: first.subarray(1), count: 2, factor: 2 })
    expect([...first, ...second, large.at(-1)]).toEqual([1, 4, 6, 0, 3])
  })
})
