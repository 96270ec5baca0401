/**
 * Neighbouring stations share part of their noise. The search takes that out, and then sees smaller steps. It serves the
 * search alone: the adjustment has the data as they are.
 */
import { DAY_MS } from '../../../geodesy/time.js'
import { distance } from '../../../geodesy/vector.js'
import { robustSigma } from '../../../linalg/small.js'
import type { SearchedSite } from './searched-sites.js'

const NEIGHBOURS = 24
/** With fewer, a neighbour's own noise and its small steps would weigh too much. */
const FEWEST_NEIGHBOURS = 5
/** A day's mean is drawn towards zero as if so many more neighbours had no residual. */
const SHRINKING_NEIGHBOURS = 2
/** In sigmas of its site: a residual counts as no larger than this. */
const CLIP = 3.5
/** How much a site shares is measured on changes over so many points, which is the time that tells a step. */
const LAG_POINTS = 10
const LEAST_CORRELATION = 0.2
const LARGEST_FACTOR = 1.5

/** One component of one site's residuals on a grid of days, in its sigmas. A day without a point has NaN. */
interface Daily {
  firstDay: number
  normalised: Float32Array
  sigma: number
}

const dayOf = (epoch: number): number => Math.floor(epoch / DAY_MS)

/** Returns each site's values less what it shares. `residuals` are those of its own search, for each component. */
export function withoutSharedNoise(
  sites: readonly SearchedSite[],
  residuals: readonly Float64Array[][],
): Float64Array[][] {
  if (sites.length <= FEWEST_NEIGHBOURS) return sites.map(({ series }) => series.values)
  const daily = sites.map(({ series }, s) => residuals[s]!.map((component) => dailyOf(series.epochs, component)))
  return sites.map((site, s) => {
    const neighbours = nearestTo(site, sites)
    return site.series.values.map((values, a) => {
      const mean = meanOf(
        neighbours.map((other) => daily[other]![a]!),
        site.series.epochs,
      )
      const factor = factorOf(residuals[s]![a]!, mean)
      return values.map((value, i) => value - factor * mean[i]!)
    })
  })
}

/** The indices of the nearest other sites that have data in its time. */
function nearestTo(site: SearchedSite, sites: readonly SearchedSite[]): number[] {
  const { epochs } = site.series
  const overlaps = ({ series }: SearchedSite): boolean =>
    series.epochs[0]! < epochs.at(-1)! && series.epochs.at(-1)! > epochs[0]!
  return sites
    .flatMap((other, index) =>
      other !== site && overlaps(other) ? { index, metres: distance(other.position, site.position) } : [],
    )
    .sort((a, b) => a.metres - b.metres)
    .slice(0, NEIGHBOURS)
    .map(({ index }) => index)
}

function dailyOf(epochs: Float64Array, residuals: Float64Array): Daily {
  const firstDay = dayOf(epochs[0]!)
  const sigma = robustSigma(residuals.filter((residual) => !Number.isNaN(residual)))
  const normalised = new Float32Array(dayOf(epochs.at(-1)!) - firstDay + 1).fill(NaN)
  residuals.forEach((residual, i) => {
    normalised[dayOf(epochs[i]!) - firstDay] = Math.max(-CLIP, Math.min(CLIP, residual / sigma))
  })
  return { firstDay, normalised, sigma }
}

/** The neighbours' weighted mean residual at each epoch. */
function meanOf(neighbours: readonly Daily[], epochs: Float64Array): Float64Array {
  const days = Int32Array.from(epochs, dayOf)
  const totals = new Float64Array(epochs.length)
  const weights = new Float64Array(epochs.length)
  const counts = new Int32Array(epochs.length)
  for (const { firstDay, normalised, sigma } of neighbours) {
    for (let i = 0; i < days.length; i++) {
      const day = days[i]! - firstDay
      if (day < 0 || day >= normalised.length || Number.isNaN(normalised[day])) continue
      totals[i]! += normalised[day]! / sigma
      weights[i]! += 1 / sigma ** 2
      counts[i]!++
    }
  }
  return totals.map((total, i) => {
    const count = counts[i]!
    return count === 0 ? 0 : ((total / weights[i]!) * count) / (count + SHRINKING_NEIGHBOURS)
  })
}

/** By regression. It is 0 for a site that shares nothing with those neighbours. */
function factorOf(residuals: Float64Array, mean: Float64Array): number {
  let mixed = 0
  let ownSquares = 0
  let meanSquares = 0
  for (let i = LAG_POINTS; i < residuals.length; i++) {
    const own = residuals[i]! - residuals[i - LAG_POINTS]!
    const shared = mean[i]! - mean[i - LAG_POINTS]!
    if (Number.isNaN(own)) continue
    mixed += own * shared
    ownSquares += own ** 2
    meanSquares += shared ** 2
  }
  const correlation = mixed / Math.sqrt(ownSquares * meanSquares)
  return correlation > LEAST_CORRELATION ? Math.min(LARGEST_FACTOR, mixed / meanSquares) : 0
}
