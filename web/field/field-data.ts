import { graphql, type ResultOf, type VariablesOf } from '../client/graphql'
import type { MapSite } from '../map/scene'
import { numbersIn } from '../ui/url-state'

/** Where the adjustment's settings name no known frame, it is taken to be ITRF2020, and the page says so. */
export const FIELD = graphql(`
  query Field($adjustment: ID, $epoch: DateTime, $frame: Frame, $relativeTo: String, $poleSites: [String!]) {
    velocityField(
      adjustment: $adjustment
      epoch: $epoch
      frame: $frame
      relativeTo: $relativeTo
      poleSites: $poleSites
      assume: ITRF2020
    ) {
      frame
      epoch
      eulerPole {
        latitude
        longitude
        rate
        rateSigma
        rms
        sigmaRatio
        ellipse {
          semiMajor
          semiMinor
          azimuth
        }
        rotation {
          x
          y
          z
        }
        rotationSigma {
          x
          y
          z
        }
      }
      frameIsAssumed
      adjustment {
        id
        isCurrent
        summary {
          simulated
          knownFrame
          referenceEpoch
        }
      }
      vectors {
        code
        latitude
        longitude
        velocity {
          east
          north
          up
          sigma {
            east
            north
            up
          }
          ellipse {
            semiMajor
            semiMinor
            azimuth
            correlation
          }
        }
        estimate {
          kind
          isDatumSite
          spanYears
          velocityCount
          hasNonlinearMotion
          velocityPeriod(epoch: $epoch) {
            start
            end
          }
          noise {
            fromNetwork
          }
        }
        site {
          name
          description
          domes
          country
        }
      }
    }
    campaigns {
      id
      name
      siteCodes
    }
    publishedFields {
      id
      name
      frame
      knownFrame
    }
  }
`)

export type Frame = NonNullable<VariablesOf<typeof FIELD>['frame']>
export type VelocityField = NonNullable<ResultOf<typeof FIELD>['velocityField']>
export type Campaign = ResultOf<typeof FIELD>['campaigns'][number]

export type Layer = ResultOf<typeof FIELD>['publishedFields'][number]

type Vector = VelocityField['vectors'][number]

export interface FieldSite extends MapSite {
  vector: Vector['velocity']
  velocityCount: number
  /** A published field tells none of these. */
  period?: Vector['estimate']['velocityPeriod']
  isNonlinear?: boolean
  spanYears?: number
  about?: Vector['site']
}

export const sitesOf = ({ vectors }: VelocityField): FieldSite[] =>
  vectors.map(({ code, latitude, longitude, velocity, estimate, site }) => ({
    code,
    latitude,
    longitude,
    velocityCount: estimate.velocityCount,
    period: estimate.velocityPeriod,
    isNonlinear: estimate.hasNonlinearMotion,
    kind: estimate.kind,
    isDatum: estimate.isDatumSite,
    vector: velocity,
    spanYears: estimate.spanYears,
    about: site,
  }))

/** The parameters that filter, besides the search. */
export const FILTERS = ['kind', 'campaign', 'span', 'sigma'] as const

/** Without letter case and accents, so that "strbske" finds Štrbské. */
const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replaceAll('ł', 'l')

export function filterSites(sites: FieldSite[], params: URLSearchParams, campaigns: Campaign[]): FieldSite[] {
  const text = plain(params.get('q')?.trim() ?? '')
  const kind = params.get('kind')
  const campaign = campaigns.find(({ id }) => id === params.get('campaign'))
  const observed = campaign && new Set(campaign.siteCodes)
  const span = numbersIn(params, 'span')?.[0] ?? 0
  const sigma = numbersIn(params, 'sigma')?.[0]
  return sites.filter(
    (site) =>
      (text === '' || plain([site.code, ...Object.values(site.about ?? {})].join(' ')).includes(text)) &&
      (!kind || (kind === 'DATUM' ? site.isDatum : site.kind === kind)) &&
      (observed?.has(site.code) ?? true) &&
      (site.spanYears ?? Infinity) >= span &&
      (sigma === undefined || (site.vector !== null && site.vector.ellipse.semiMajor <= sigma)),
  )
}
