/** The correlation between the noise of different sites, and what the stations therefore tell of an epoch site's. */
import { commonKinds, helmertBasis } from '../../../geodesy/helmert.js'
import { LocalFrame } from '../../../geodesy/local-frame.js'
import { distance, inner, vectorAt } from '../../../geodesy/vector.js'
import { dot, invert, times } from '../../../linalg/dense.js'
import { median } from '../../../linalg/small.js'
import {
  decayOver,
  fitSharedNoise,
  observedCorrelation,
  type SharedNoise,
  type StationPairs,
} from '../../../noise/shared-noise.js'
import type { SiteModel } from '../../model/model.js'
import type { WeightedSolution } from '../../observations/load-solutions.js'
import type { SiteFits, Station } from './site-fits.js'
import { annualDensity, trueLaw } from './usual-noise.js'

/** An epoch site's noise is predicted from so many of the nearest tie stations. */
const NEIGHBOURS = 8
/** A station with less redundancy is in solutions with a transformation. */
const TRANSFORMED = 0.999

/** An epoch site's noise on one day as a sum over that of some stations. */
export interface Kriging {
  weights: Map<SiteModel, number>
  /** The share of its variance that they leave. */
  unexplained: number
}

export class NetworkCorrelation {
  /** East, north and up. */
  private readonly shared: (SharedNoise | null)[]
  private readonly indexOf: Map<SiteModel, number>

  constructor(
    private readonly fits: SiteFits,
    solutions: readonly WeightedSolution[],
  ) {
    const { stations } = fits
    this.indexOf = new Map(stations.map(({ series }, i) => [series.site, i]))
    this.shared = [0, 1, 2].map((axis) => fitSharedNoise(pairsOf(stations, axis, absorbed(stations, solutions, axis))))
  }

  /** Zero for a site that shares none, or cannot tell. */
  loadingOf(site: SiteModel, axis: number): number {
    return this.shared[axis]?.loadings[this.indexOf.get(site) ?? -1] ?? 0
  }

  /** Of two different sites. */
  between(site: SiteModel, other: SiteModel, axis: number): number {
    const loadings = this.loadingOf(site, axis) * this.loadingOf(other, axis)
    return loadings && loadings * decayOver(distance(site.apriori, other.apriori), this.shared[axis]!)
  }

  /** The epoch site is taken to share as much as the median station does. */
  krige(site: SiteModel, tieStations: readonly SiteModel[], axis: number): Kriging {
    const shared = this.shared[axis]
    const nearest = tieStations
      .filter((station) => this.loadingOf(station, axis) > 0)
      .sort((a, b) => distance(a.apriori, site.apriori) - distance(b.apriori, site.apriori))
      .slice(0, NEIGHBOURS)
    if (!shared || nearest.length === 0) return { weights: new Map(), unexplained: 1 }

    const loading = median(shared.loadings)
    const withSite = Float64Array.from(
      nearest,
      (station) => loading * this.loadingOf(station, axis) * decayOver(distance(station.apriori, site.apriori), shared),
    )
    const inverse = Float64Array.from(
      nearest.flatMap((a) => nearest.map((b) => (a === b ? 1 : this.between(a, b, axis)))),
    )
    invert(inverse, nearest.length)
    const weights = times(inverse, withSite)
    const sizeBeside = (station: SiteModel): number => {
      const law = trueLaw(this.fits.stations[this.indexOf.get(station)!]!, axis)
      return Math.sqrt(annualDensity(this.fits.usual.laws[axis]!) / annualDensity(law))
    }
    return {
      weights: new Map(nearest.map((station, i) => [station, weights[i]! * sizeBeside(station)])),
      unexplained: 1 - dot(weights, withSite),
    }
  }
}

function pairsOf(
  stations: readonly Station[],
  axis: number,
  absorbedShare: (i: number, j: number) => number,
): StationPairs {
  const count = stations.length
  const pairs = {
    correlations: new Float64Array(count * count),
    months: new Float64Array(count * count),
    distances: new Float64Array(count * count),
  }
  stations.forEach((a, i) => {
    stations.slice(0, i).forEach((b, j) => {
      const { value, months } = observedCorrelation(a.components[axis]!.innovations, b.components[axis]!.innovations)
      const kept = Math.sqrt(a.series.redundancy[axis]! * b.series.redundancy[axis]!)
      const correlation = kept * value + absorbedShare(i, j)
      const metres = distance(a.series.site.apriori, b.series.site.apriori)
      for (const e of [i * count + j, j * count + i]) {
        pairs.correlations[e] = correlation
        pairs.months[e] = months
        pairs.distances[e] = metres
      }
    })
  })
  return pairs
}

/**
 * Transformations give even independent noise a negative correlation in the residuals. Returns a function that gives its
 * size for two stations: their element of the projector on the transformations.
 */
function absorbed(stations: readonly Station[], solutions: readonly WeightedSolution[], axis: number) {
  const transformations = solutions.flatMap(({ kind, helmert }) => (kind === 'permanent' && helmert ? helmert : []))
  const members = stations.filter(({ series }) => series.redundancy[axis]! < TRANSFORMED)
  const positions = members.map(({ series }) => series.site.apriori)
  const vectors = members.length > 0 ? helmertBasis(commonKinds([...new Set(transformations)]), positions).vectors : []
  const rows = stations.map((station) => {
    const member = members.indexOf(station)
    const direction = new LocalFrame(station.series.site.apriori).axes[axis]!
    return Float64Array.from(vectors, (vector) => (member < 0 ? 0 : inner(direction, vectorAt(vector, member))))
  })
  return (i: number, j: number): number => dot(rows[i]!, rows[j]!)
}
