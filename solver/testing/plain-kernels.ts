import { stridesOf, type Kernels } from '../linalg/kernels.js'
import { packedLength, packSymmetric } from '../linalg/symmetric.js'

/** The textbook loops, against which the fast kernels are checked. */
export const plainKernels: Kernels = {
  name: 'plain',

  multiplyAdd(c, a, b, product) {
    const { m, n, k, alpha = 1 } = product
    const { aRow, aColumn, bRow, bColumn, cRow } = stridesOf(product)
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < n; j++) {
        let sum = 0
        for (let p = 0; p < k; p++) sum += a[i * aRow + p * aColumn] * b[p * bRow + j * bColumn]
        c[i * cRow + j] += alpha * sum
      }
    }
  },

  cholesky(a, n, tolerance) {
    const u = new Float64Array(n * n)
    for (let i = 0; i < n; i++) {
      for (let j = i; j < n; j++) {
        let sum = a[i * n + j]
        for (let p = 0; p < i; p++) sum -= u[p * n + i] * u[p * n + j]
        if (j === i && !(sum > tolerance * Math.abs(a[i * n + i]))) return i
        u[i * n + j] = j === i ? Math.sqrt(sum) : sum / u[i * n + i]
      }
    }
    a.set(u)
    return -1
  },

  invertCholesky(u, n) {
    const inverse = new Float64Array(n * n)
    for (let column = 0; column < n; column++) {
      const x = inverse.subarray(column * n, (column + 1) * n)
      x[column] = 1
      for (let i = 0; i < n; i++) {
        for (let p = 0; p < i; p++) x[i] -= u[p * n + i] * x[p]
        x[i] /= u[i * n + i]
      }
      for (let i = n - 1; i >= 0; i--) {
        for (let p = i + 1; p < n; p++) x[i] -= u[i * n + p] * x[p]
        x[i] /= u[i * n + i]
      }
    }
    u.set(inverse)
  },

  packedInverse(a, n, tolerance) {
    const u = a.slice()
    const failed = this.cholesky(u, n, tolerance)
    if (failed >= 0) return failed
    this.invertCholesky(u, n)
    return packSymmetric(u, n, new Float64Array(packedLength(n)))
  },
}
