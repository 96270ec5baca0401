/** The covariance of the errors of the stations' own fits, within each station and between those that share noise. */
import { DAY_MS } from '../../../geodesy/time.js'
import { invert, kernels, submatrix } from '../../../linalg/dense.js'
import type { MatrixStore } from '../../../storage/matrix-store.js'
import type { Component } from '../../normals/components.js'
import type { Estimates } from '../../normals/estimates.js'
import type { NetworkCorrelation } from './network-correlation.js'
import type { PermanentSeries } from './permanent-series.js'
import type { SiteFit, SiteFits, Station } from './site-fits.js'

interface Context {
  fits: SiteFits
  correlation: NetworkCorrelation
  estimates: Estimates
  store: MatrixStore
}

/** Over all unknowns of these sites. It is zero for the terms that no permanent data determine. */
export function stationCovariance(group: Component, context: Context): Float64Array {
  const { fits, correlation, estimates, store } = context
  const n = group.size
  const covariance = new Float64Array(n * n)

  /** Adds the covariance of two sites' terms along one local axis of each. */
  const add = (
    first: PermanentSeries,
    second: PermanentSeries,
    axis: number,
    valueOf: (i: number, j: number) => number,
  ) => {
    const along = estimates.frameOf(first.site).axes[axis]!
    const alongOther = estimates.frameOf(second.site).axes[axis]!
    const corner = group.offsetOf(first.site) * n + group.offsetOf(second.site)
    first.terms.forEach((k, i) => {
      second.terms.forEach((l, j) => {
        const value = valueOf(i, j)
        for (let a = 0; a < 3; a++)
          for (let b = 0; b < 3; b++)
            covariance[corner + (3 * k + a) * n + 3 * l + b]! += along[a]! * value * alongOther[b]!
      })
    })
  }

  for (let axis = 0; axis < 3; axis++) {
    for (const site of group.sites) {
      const fit = fits.sites.get(site)!
      const own = ownCovariance(fit, axis)
      add(fit.series, fit.series, axis, (i, j) => own[i * fit.series.terms.length + j]!)
    }
    const sharing = fits.stations.filter(
      ({ series }) => group.has(series.site) && correlation.loadingOf(series.site, axis) > 0,
    )
    forEachPair(sharing, axis, store, (first, second, productOf) => {
      const factor =
        correlation.between(first.site, second.site, axis) /
        Math.sqrt(first.redundancy[axis]! * second.redundancy[axis]!)
      add(first, second, axis, (i, j) => factor * productOf(i, j))
      add(second, first, axis, (j, i) => factor * productOf(i, j))
    })
  }
  return covariance
}

/**
 * The fit's covariance Q is that of the residuals' noise, of which the transformations have left the share ρ. They also
 * bring the other sites' noise in, with (1 − ρ)/ρ times the variance. That cancels in the terms which all stations have,
 * but not in what a station's events add to Q.
 */
function ownCovariance({ series, components, redundancy }: SiteFit, axis: number): Float64Array {
  const { covariance } = components[axis]!
  const share = redundancy[axis]!
  const k = series.terms.length
  const events = [...series.terms.keys()].filter((i) => series.site.terms[series.terms[i]!]!.role === 'event')
  const total = covariance.map((value) => value / share)
  if (events.length === 0 || share === 1) return total

  // Events add Q·ₑ Qₑₑ⁻¹ Qₑ· to the covariance of a fit without them.
  const e = events.length
  const inverse = submatrix(covariance, k, events)
  invert(inverse, e)
  const rows = Float64Array.from(events.flatMap((i) => [...covariance.subarray(i * k, (i + 1) * k)]))
  const solved = new Float64Array(e * k)
  kernels.multiplyAdd(solved, inverse, rows, { m: e, n: k, k: e })
  kernels.multiplyAdd(total, rows, solved, { m: k, n: k, k: e, alpha: (1 - share) / share ** 2, transposeA: true })
  return total
}

/** Gives for each two stations the products of their gains, summed over the days that they have in common. */
function forEachPair(
  stations: readonly Station[],
  axis: number,
  store: MatrixStore,
  take: (first: PermanentSeries, second: PermanentSeries, productOf: (i: number, j: number) => number) => void,
): void {
  if (stations.length < 2) return
  const { columns, width } = dayColumns(stations)
  const firstRows = [0]
  for (const { series } of stations) firstRows.push(firstRows.at(-1)! + series.terms.length)
  const height = firstRows.at(-1)!
  const gains = new Float64Array(height * width)
  stations.forEach(({ series, components }, s) => {
    const own = store.load(components[axis]!.gains)
    const length = series.epochs.length
    for (let i = 0; i < series.terms.length; i++)
      for (let t = 0; t < length; t++) gains[(firstRows[s]! + i) * width + columns[s]![t]!] = own[i * length + t]!
  })

  const products = new Float64Array(height * height)
  for (let top = 0; top < height; top += STRIP_ROWS) {
    const strip = { m: Math.min(STRIP_ROWS, height - top), n: height - top, k: width, transposeB: true }
    const rows = gains.subarray(top * width)
    kernels.multiplyAdd(products.subarray(top * (height + 1)), rows, rows, {
      ...strip,
      rowLengths: [width, width, height],
    })
  }
  stations.forEach((first, s) => {
    for (let other = s + 1; other < stations.length; other++)
      take(
        first.series,
        stations[other]!.series,
        (i, j) => products[(firstRows[s]! + i) * height + firstRows[other]! + j]!,
      )
  })
}

/** Only the upper triangle of the products is needed, and is worked out in strips. */
const STRIP_ROWS = 256

/** A column for each day that any station has, and more for a day on which one has several points. */
function dayColumns(stations: readonly Station[]): { columns: Int32Array[]; width: number } {
  const columnsOfDay = new Map<number, number[]>()
  let width = 0
  const columns = stations.map(({ series: { epochs } }) => {
    let repeat = 0
    return Int32Array.from(epochs, (epoch, t) => {
      const day = Math.floor(epoch / DAY_MS)
      repeat = t > 0 && day === Math.floor(epochs[t - 1]! / DAY_MS) ? repeat + 1 : 0
      const known = columnsOfDay.get(day) ?? []
      if (known.length === repeat) {
        columnsOfDay.set(day, known)
        known.push(width++)
      }
      return known[repeat]!
    })
  })
  return { columns, width }
}
