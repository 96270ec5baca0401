/**
 * Kernels for the sums Σ f·g·P of weights P times pairs of functions, which make up partial normal equations. Their operands
 * are described in assembly/product-sums.ts and assembly/triples.ts.
 */
import { linalgModule } from './back-ends/linalg-module.js'

/** Writes a site's three rows of Σ_k coefficients[k]·M_kl, for all l side by side. */
export const mixProductRows = linalgModule.kernel('mixProductRows', {
  rows: 'f64 inout',
  productSums: 'f64 in',
  coefficients: 'f64 in',
  functionCount: 'number',
  n: 'number',
  firstRow: 'number',
  width: 'number',
})

/** Adds a batch of packed weights to the rows of the functions that belong to one site only. */
export const addOwnRows = linalgModule.kernel('addOwnRows', {
  sums: 'f64 inout',
  batch: 'f64 in',
  shared: 'f64 in',
  own: 'f64 in',
  ownSlots: 'i32 in',
  work: 'scratch',
  n: 'number',
  batchSize: 'number',
  sharedCount: 'number',
  ownCount: 'number',
  functionLength: 'number',
})

/** Writes, for each row, some sparse combinations of its triples of X, Y and Z. */
export const combineTriples = linalgModule.kernel('combineTriples', {
  combined: 'f64 inout',
  rows: 'f64 in',
  ends: 'i32 in',
  offsets: 'i32 in',
  multiples: 'f64 in',
  rowCount: 'number',
  width: 'number',
  first: 'number',
  last: 'number',
})
