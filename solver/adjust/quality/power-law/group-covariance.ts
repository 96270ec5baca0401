/** The covariance of a group's estimates: J·Z·Jᵀ for the stations' own fits, and what the other observations add. */
import { mirrorUpper } from '../../../linalg/symmetric.js'
import type { Component } from '../../normals/components.js'
import type { Group } from './groups.js'
import type { Response } from './response.js'

/** Where each unknown of a member stands among those of its group. */
export const indicesIn = (whole: Component, { solved }: Response): number[] =>
  solved.component.sites.flatMap((site) =>
    Array.from({ length: 3 * site.terms.length }, (_, i) => whole.offsetOf(site) + i),
  )

/** Turns Z into the covariance, in place. */
export function propagate({ whole, members }: Group, covariance: Float64Array): Float64Array {
  const n = whole.size
  const responding = members.filter(({ isIdentity }) => !isIdentity)
  if (responding.length === 0) return covariance
  for (const member of responding) applyToRows(member, indicesIn(whole, member), covariance, n)
  transpose(covariance, n)
  for (const member of responding) {
    const indices = indicesIn(whole, member)
    applyToRows(member, indices, covariance, n)
    const own = member.ownCovariance()
    indices.forEach((row, i) => {
      for (let j = 0; j < indices.length; j++) covariance[row * n + indices[j]!]! += own[i * indices.length + j]!
    })
  }
  return mirrorUpper(covariance, n)
}

function applyToRows(member: Response, indices: number[], matrix: Float64Array, n: number): void {
  if (indices.length === n) {
    member.applyTo(matrix)
    return
  }
  const rows = new Float64Array(indices.length * n)
  indices.forEach((row, i) => rows.set(matrix.subarray(row * n, (row + 1) * n), i * n))
  member.applyTo(rows)
  indices.forEach((row, i) => matrix.set(rows.subarray(i * n, (i + 1) * n), row * n))
}

function transpose(matrix: Float64Array, n: number): void {
  for (let i = 0; i < n; i++) {
    for (let j = i + 1; j < n; j++) {
      const upper = matrix[i * n + j]!
      matrix[i * n + j] = matrix[j * n + i]!
      matrix[j * n + i] = upper
    }
  }
}
