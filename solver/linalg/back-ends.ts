/** Chooses the kernels for each operation: OpenBLAS where it is installed and wins, and else WebAssembly. */
import { InputError } from '../support/errors.js'
import type { Kernels } from './kernels.js'
import { loadOpenBlas } from './openblas-kernels.js'
import { wasmKernels } from './back-ends/wasm-kernels.js'

/** Below this order the library saves less than loading it and calling it cost. */
const MIN_OPENBLAS_ORDER = 384

/** `wasm` or `openblas` takes that one for every size. */
const FORCED = process.env.EPOCHFRAME_KERNELS ?? ''

let openBlas: Kernels | null | undefined

export function backEndFor(order: number): Kernels {
  if (FORCED === 'wasm' || (FORCED === '' && order < MIN_OPENBLAS_ORDER)) return wasmKernels
  if (openBlas === undefined) openBlas = loadOpenBlas()
  if (FORCED === '') return openBlas ?? wasmKernels
  if (FORCED === 'openblas' && openBlas) return openBlas
  throw new InputError({
    cause: `EPOCHFRAME_KERNELS is "${FORCED}", and there are no such kernels on this machine`,
    remedy: 'Unset it, set it to "wasm", or install OpenBLAS and set it to "openblas"',
  })
}

export const kernels: Omit<Kernels, 'name'> = {
  multiplyAdd(c, a, b, product) {
    const { m, n, k } = product
    // A product goes by its two larger sizes, since a thin one still sweeps a whole matrix.
    backEndFor(Math.sqrt(Math.max(m * n, m * k, n * k))).multiplyAdd(c, a, b, product)
  },
  cholesky: (a, n, tolerance) => backEndFor(n).cholesky(a, n, tolerance),
  invertCholesky: (u, n) => backEndFor(n).invertCholesky(u, n),
  packedInverse: (a, n, tolerance, into) => backEndFor(n).packedInverse(a, n, tolerance, into),
}
