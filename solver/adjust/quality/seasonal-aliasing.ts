/** An epoch site has no seasonal terms, so campaigns in different seasons turn its seasonal motion into velocity. */
import { DAY_MS, YEAR_DAYS, type Epoch } from '../../geodesy/time.js'
import { distance, plus, vector3, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { Basis } from '../../linalg/basis.js'
import { sum } from '../../linalg/small.js'
import type { SeasonalAliasing } from '../../domain/result.js'
import type { Estimates } from '../normals/estimates.js'
import { freeTerms, hasVelocity, isReported, sampled, termIndex, type Model, type SiteModel } from '../model/model.js'
import type { Warnings } from '../../support/warnings.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

const STATIONS = 5
/** Nearer stations count as this far, so that one monument's own wobble does not decide. */
const NEAREST_M = 20_000
/** Loading by water and air is alike over about this distance. */
const FARTHEST_M = 1_000_000
/** An annual wave changes by three quarters of its amplitude within this time. */
const SAME_SEASON_DAYS = 45

/** The seasonal motion of the permanent stations around each epoch site, weighted by their inverse squared distance. */
export class SeasonalField {
  private readonly around = new Map<SiteModel, { station: SiteModel; weight: number }[]>()

  constructor(
    private readonly model: Model,
    private readonly estimates: Estimates,
  ) {
    const sites = [...model.sites.values()]
    const stations = sites.filter(({ terms }) => terms.some((term) => term.role === 'sin' && isReported(term)))
    for (const site of sites.filter(({ kind }) => kind === 'epoch')) {
      const nearest = stations
        .map((station) => ({ station, metres: distance(station.apriori, site.apriori) }))
        .filter(({ metres }) => metres < FARTHEST_M)
        .sort((a, b) => a.metres - b.metres)
        .slice(0, STATIONS)
      const weights = nearest.map(({ metres }) => Math.max(metres, NEAREST_M) ** -2)
      this.around.set(
        site,
        nearest.map(({ station }, i) => ({ station, weight: weights[i]! / sum(weights) })),
      )
    }
  }

  /** What to subtract from a campaign's coordinates; undefined for a solution without epoch sites. */
  correctionsOf({ labels, epochs }: WeightedSolution): Float64Array | undefined {
    const sites = labels.map(({ site }) => this.model.sites.get(site)!)
    if (!sites.some((site) => this.around.has(site))) return undefined
    return Float64Array.from(
      sites.flatMap((site, p) => this.estimates.frameOf(site).toXyz(this.motionEnu(site, epochs[p]!))),
    )
  }

  aliasingAt(site: SiteModel, corrected: boolean, warnings: Warnings): SeasonalAliasing | null {
    const around = this.around.get(site)
    if (!around || !hasVelocity({ ...site, terms: freeTerms(site) })) return null
    const days = site.epochs
      .map((epoch) => (((epoch / DAY_MS) % YEAR_DAYS) + YEAR_DAYS) % YEAR_DAYS)
      .sort((a, b) => a - b)
    const spreadDays =
      YEAR_DAYS - days.reduce((gap, day, i) => Math.max(gap, (days[i + 1] ?? days[0]! + YEAR_DAYS) - day), 0)

    const basis = new Basis()
    for (const term of freeTerms(site)) basis.add(sampled(site, term, [...site.epochs.keys()]), 0)
    const motion = Array.from(site.epochs, (epoch) => this.motionEnu(site, epoch))
    const biasOf = (axis: number): number =>
      basis.coefficients(basis.project(Float64Array.from(motion, (enu) => enu[axis]!)).coordinates)[
        termIndex(site, 'velocity')
      ]!
    const some = around.length > 0
    if (spreadDays > SAME_SEASON_DAYS && !(corrected && some)) {
      const remedy = some
        ? '. "correctEpochSites" under "seasonal" takes out that of the permanent stations around'
        : ''
      warnings.add(
        `Its campaigns fall in different seasons, so seasonal motion biases its velocity${remedy}`,
        site.code,
      )
    }
    return {
      spreadDays,
      velocityBiasEnu: some ? vector3(biasOf) : null,
      stations: around.map(({ station }) => station.code),
      corrected: corrected && some,
    }
  }

  /** East goes to east and up to up, however far the station is. */
  private motionEnu(site: SiteModel, epoch: Epoch): Vector3 {
    let motion: Vector3 = [0, 0, 0]
    for (const { station, weight } of this.around.get(site) ?? []) {
      const values = this.estimates.valuesOf(station)
      const frame = this.estimates.frameOf(station)
      station.terms.forEach((term, k) => {
        if (!('periodDays' in term) || !isReported(term)) return
        motion = plus(
          motion,
          frame.toEnu(vectorAt(values, k)),
          weight * term.at(epoch, { name: '', kind: 'permanent', relative: false }),
        )
      })
    }
    return motion
  }
}
