/** The system's OpenBLAS. LAPACK counts by columns, so its lower triangle is our upper one. */
import type Koffi from 'koffi'
import { createRequire } from 'node:module'
import { rowLengthsOf, type Kernels } from './kernels.js'
import { Room } from './room.js'
import { mirrorUpper, packedLength, packSymmetric } from './symmetric.js'

const LIBRARIES: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['/opt/homebrew/opt/openblas/lib/libopenblas.dylib', '/usr/local/opt/openblas/lib/libopenblas.dylib'],
}
const [ROW_MAJOR, AS_IT_IS, TRANSPOSED] = [101, 111, 112]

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
  const [dpotrf, dpotri] = ['dpotrf_', 'dpotri_'].map((name) => {
    const routine = declared(`void ${name}(const char *, void *, void *, void *, void *, size_t)`)
    return (a: Float64Array, n: number): number => {
      const [order, info] = [Int32Array.of(n), new Int32Array(1)]
      if (n > 0) routine('L', order, a, order, info, 1)
      return info[0]!
    }
  })
  const setThreads = declared('void openblas_set_num_threads(int)')
  // Nearly always, the adjustment's own threads fill the cores already.
  setThreads(1)
  const room = new Room()

  /** The factor in the upper triangle of a copy, or the failing row. */
  function factorOf(a: Float64Array, n: number, tolerance: number): Float64Array | number {
    const u = n > 2000 ? new Float64Array(n * n) : room.of(n * n)
    u.set(a)
    const failed = dpotrf!(u, n) - 1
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
      const [aForm, bForm] = [transposeA ? TRANSPOSED : AS_IT_IS, transposeB ? TRANSPOSED : AS_IT_IS]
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
      dpotri!(u, n)
      mirrorUpper(u, n)
    },

    packedInverse(a, n, tolerance) {
      const u = factorOf(a, n, tolerance)
      if (typeof u === 'number') return u
      dpotri!(u, n)
      return packSymmetric(u, n, u.subarray(0, packedLength(n)))
    },
  }
}
