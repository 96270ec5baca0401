/** The system's OpenBLAS. LAPACK counts by columns, so its lower triangle is our upper one. */
import type Koffi from 'koffi'
import { createRequire } from 'node:module'
import { rowLengthsOf, type Kernels } from './kernels.js'
import { mirrorUpper, packedLength, packSymmetric } from './symmetric.js'

const LIBRARIES: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['/opt/homebrew/opt/openblas/lib/libopenblas.dylib', '/usr/local/opt/openblas/lib/libopenblas.dylib'],
}
/** The enumerations of CBLAS. */
const ROW_MAJOR = 101
const AS_IT_IS = 111
const TRANSPOSED = 112
/** Up to this order the copy that LAPACK overwrites is kept for the next matrix, which saves page faults. */
const MAX_KEPT_ORDER = 2000

/** Null where the library or koffi is not installed. */
export function loadOpenBlas(): Kernels | null {
  for (const path of LIBRARIES[process.platform] ?? ['libopenblas.so.0']) {
    try {
      return kernelsOf((createRequire(import.meta.url)('koffi') as typeof Koffi).load(path))
    } catch {
      continue
    }
  }
  return null
}

function kernelsOf(library: ReturnType<typeof Koffi.load>): Kernels {
  const declared = (prototype: string) => library.func(prototype) as (...operands: unknown[]) => void
  const dgemm = declared(
    'void cblas_dgemm(int, int, int, int, int, int, double, void *, int, void *, int, double, void *, int)',
  )
  const lapackRoutine = (name: string) => {
    const routine = declared(`void ${name}(const char *, void *, void *, void *, void *, size_t)`)
    return (a: Float64Array, n: number): number => {
      const order = Int32Array.of(n)
      const info = new Int32Array(1)
      if (n > 0) routine('L', order, a, order, info, 1)
      return info[0]!
    }
  }
  const dpotrf = lapackRoutine('dpotrf_')
  const dpotri = lapackRoutine('dpotri_')
  const setThreads = declared('void openblas_set_num_threads(int)')
  // Nearly always, the adjustment's own threads fill the cores already.
  setThreads(1)
  let scratch = new Float64Array(0)

  function scratchOfOrder(n: number): Float64Array {
    if (n > MAX_KEPT_ORDER) return new Float64Array(n * n)
    if (scratch.length < n * n) scratch = new Float64Array(n * n)
    return scratch.subarray(0, n * n)
  }

  /** The factor in the upper triangle of the scratch, or the failing row. */
  function factorOf(a: Float64Array, n: number, tolerance: number): Float64Array | number {
    const u = scratchOfOrder(n)
    u.set(a)
    const failed = dpotrf(u, n) - 1
    for (let i = 0; i < n; i++)
      if (i === failed || !(u[i * n + i]! ** 2 > tolerance * Math.abs(a[i * n + i]!))) return i
    return u
  }

  return {
    name: 'OpenBLAS',

    onThreads(threads, work) {
      setThreads(threads)
      try {
        return work()
      } finally {
        setThreads(1)
      }
    },

    multiplyAdd(c, a, b, product) {
      const { m, n, k, alpha = 1, transposeA, transposeB } = product
      const [aRow, bRow, cRow] = rowLengthsOf(product)
      const aForm = transposeA ? TRANSPOSED : AS_IT_IS
      const bForm = transposeB ? TRANSPOSED : AS_IT_IS
      if (m * n * k > 0) dgemm(ROW_MAJOR, aForm, bForm, m, n, k, alpha, a, aRow, b, bRow, 1, c, cRow)
    },

    cholesky(a, n, tolerance) {
      const u = factorOf(a, n, tolerance)
      if (typeof u === 'number') return u
      for (let i = 0; i < n; i++) u.fill(0, i * n, i * n + i)
      a.set(u)
      return -1
    },

    invertCholesky(u, n) {
      dpotri(u, n)
      mirrorUpper(u, n)
    },

    packedInverse(a, n, tolerance, into = new Float64Array(packedLength(n))) {
      const u = factorOf(a, n, tolerance)
      if (typeof u === 'number') return u
      dpotri(u, n)
      return packSymmetric(u, n, into)
    },
  }
}
