/** The kernels of assembly/index.ts, which sweep along one series. They take processes and columns in pairs. */
import { KernelModule } from '../linalg/back-ends/kernel-module.js'

/** How an even number m of processes moves on along a series. */
export interface Transitions {
  /** The stationary variance of each process. */
  variances: Float64Array
  /** Rows of m decays and m growths of the variance. */
  table: Float64Array
  /** For each epoch, the row that leads to it. */
  rows: Int32Array
}

/** What the filter notes at each epoch, for the sweeps backwards. */
export interface FilterRecord {
  /** Of the innovation. */
  variances: Float64Array
  /** One for each process. */
  gains: Float64Array
  /** One for each column, and one more if their number is odd. */
  innovations: Float64Array
  columnCount: number
}

const NOTED = { notedVariances: 'f64 in', notedGains: 'f64 in', notedInnovations: 'f64 in' } as const
const TRANSITIONS = { table: 'f64 in', rows: 'i32 in' } as const
const SIZES = { n: 'number', m: 'number', c: 'number' } as const

const module = new KernelModule('noise')
const filterKernel = module.kernel('filter', {
  products: 'f64 out',
  notedVariances: 'f64 out',
  notedGains: 'f64 out',
  notedInnovations: 'f64 out',
  work: 'scratch',
  columns: 'f64 in',
  white: 'f64 in',
  variances: 'f64 in',
  ...TRANSITIONS,
  ...SIZES,
  recording: 'boolean',
})
const smoothKernel = module.kernel('smooth', {
  weighted: 'f64 out',
  work: 'scratch',
  ...NOTED,
  ...TRANSITIONS,
  ...SIZES,
})
const scanKernel = module.kernel('scanSteps', {
  sizes: 'f64 out',
  cofactors: 'f64 out',
  work: 'scratch',
  ...NOTED,
  ...TRANSITIONS,
  coefficients: 'f64 in',
  cofactor: 'f64 in',
  ...SIZES,
  k: 'number',
})
const timesKernel = module.kernel('processesTimes', {
  product: 'f64 out',
  work: 'scratch',
  x: 'f64 in',
  variances: 'f64 in',
  ...TRANSITIONS,
  n: 'number',
  m: 'number',
})
const levelsKernel = module.kernel('localLevels', {
  level: 'f64 out',
  middle: 'f64 out',
  window: 'scratch',
  values: 'f64 in',
  n: 'number',
  reach: 'number',
  fewest: 'number',
})

const even = (count: number): number => count + (count % 2)

/** Gives XᵀΣ⁻¹X for the columns X, and ln |Σ|. */
export function filter(
  { variances, table, rows }: Transitions,
  white: Float64Array,
  given: readonly Float64Array[],
  recording: boolean,
): { products: Float64Array; logDeterminant: number; record: FilterRecord | undefined } {
  const n = white.length
  const m = variances.length
  const c = even(given.length)
  const noted = recording ? n : 0
  const record = {
    variances: new Float64Array(noted),
    gains: new Float64Array(noted * m),
    innovations: new Float64Array(noted * c),
    columnCount: given.length,
  }
  const padded = new Float64Array(c * c)
  const logDeterminant = filterKernel({
    products: padded,
    notedVariances: record.variances,
    notedGains: record.gains,
    notedInnovations: record.innovations,
    work: m * (m + c + 3) + c,
    // Any column serves to make their number even.
    columns: c > given.length ? [...given, given[0]!] : given,
    white,
    variances,
    table,
    rows,
    n,
    m,
    c,
    recording,
  })
  const products = new Float64Array(given.length ** 2)
  for (let i = 0; i < given.length; i++)
    for (let j = 0; j < given.length; j++) products[i * given.length + j] = padded[Math.min(i, j) * c + Math.max(i, j)]!
  return { products, logDeterminant, record: recording ? record : undefined }
}

function backwardOperands({ variances, table, rows }: Transitions, record: FilterRecord) {
  return {
    notedVariances: record.variances,
    notedGains: record.gains,
    notedInnovations: record.innovations,
    table,
    rows,
    n: rows.length,
    m: variances.length,
    c: even(record.columnCount),
  }
}

/** The columns of Σ⁻¹X. */
export function smooth(transitions: Transitions, record: FilterRecord): Float64Array[] {
  const operands = backwardOperands(transitions, record)
  const { n, m, c } = operands
  const weighted = new Float64Array(n * c)
  smoothKernel({ ...operands, weighted, work: m * c })
  return Array.from({ length: record.columnCount }, (_, j) => weighted.subarray(j * n, (j + 1) * n))
}

/** The last column holds the values, and the others have been fitted to it with these coefficients. */
export function scanSteps(
  transitions: Transitions,
  record: FilterRecord,
  coefficients: Float64Array,
  cofactor: Float64Array,
): { sizes: Float64Array; cofactors: Float64Array } {
  const operands = backwardOperands(transitions, record)
  const { n, m, c } = operands
  const sizes = new Float64Array(n)
  const cofactors = new Float64Array(n)
  const work = (m + 2) * (m + 5) + c * (m + 1)
  scanKernel({ ...operands, sizes, cofactors, work, coefficients, cofactor, k: coefficients.length })
  return { sizes, cofactors }
}

/** The covariance of the stationary processes times x. */
export function processesTimes({ variances, table, rows }: Transitions, x: Float64Array): Float64Array {
  const m = variances.length
  const product = new Float64Array(x.length)
  timesKernel({ product, work: 2 * m, x, variances, table, rows, n: x.length, m })
  return product
}

/** As `localLevels` describes them, from the medians of `reach` values on each side, or of no fewer than `fewest`. */
export function runningLevels(
  values: Float64Array,
  reach: number,
  fewest: number,
): { level: Float64Array; middle: Float64Array } {
  const level = new Float64Array(values.length)
  const middle = new Float64Array(values.length)
  levelsKernel({ level, middle, window: 2 * (reach + 1), values, n: values.length, reach, fewest })
  return { level, middle }
}
