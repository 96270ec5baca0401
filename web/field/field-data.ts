/**
 * An adjustment's sites, and their velocities in one view. They are asked for apart, so that the sites stay on the map
 * while a view loads or fails.
 */
import { useMemo } from 'react'
import { graphql, type ResultOf, type VariablesOf } from '../client/graphql'
import { currentOf, useQuery } from '../client/request'
import type { MapSite } from '../../drawing/map/scene'
import { moment } from '../ui/format'

export const VECTOR = graphql(`
  fragment Vector on Velocity @_unmask {
    east
    north
    up
    hasVertical
    sigma {
      east
      north
      up
    }
    ellipse {
      semiMajor
      semiMinor
      azimuth
    }
  }
`)

export const NETWORK = graphql(`
  query Network($adjustment: ID) {
    velocityField(adjustment: $adjustment) {
      adjustment {
        id
        isCurrent
        settings {
          credit
        }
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
        estimate {
          kind
          isDatumSite
          spanYears
          velocityCount
          hasNonlinearMotion
          velocityFromTie
          noise {
            fromNetwork
          }
        }
        site {
          name
          description
          domes
          country
          countryName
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
      canBeDatum
    }
  }
`)

/** Where the adjustment's settings name no known frame, it is taken to be ITRF2020, and the page says so. */
const VELOCITIES = graphql(
  `
    query Velocities($adjustment: ID!, $epoch: DateTime, $frame: Frame, $relativeTo: String, $poleSites: [String!]) {
      velocityField(
        adjustment: $adjustment
        epoch: $epoch
        frame: $frame
        relativeTo: $relativeTo
        poleSites: $poleSites
        assume: ITRF2020
      ) {
        frame
        baseFrame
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
        vectors {
          code
          velocity {
            ...Vector
          }
          estimate {
            velocityPeriod(epoch: $epoch) {
              start
              end
            }
          }
        }
      }
    }
  `,
  [VECTOR],
)

export type View = VariablesOf<typeof VELOCITIES>
export type Frame = NonNullable<View['frame']>
export type Network = NonNullable<ResultOf<typeof NETWORK>['velocityField']>
export type Velocities = NonNullable<ResultOf<typeof VELOCITIES>['velocityField']>
export type Campaign = ResultOf<typeof NETWORK>['campaigns'][number]
export type Layer = ResultOf<typeof NETWORK>['publishedFields'][number]

export interface FieldSite extends MapSite {
  /** Null too while the velocities load. */
  vector: ResultOf<typeof VECTOR> | null
  velocityCount: number
  about: Partial<Network['vectors'][number]['site']>
  /** A published field tells none of these. */
  period?: Velocities['vectors'][number]['estimate']['velocityPeriod']
  isNonlinear?: boolean
  velocityFromTie?: boolean
  spanYears?: number
}

/** Undefined where a published field gives no sigma, or no vertical to have one. */
export const statedSigma = ({ kind, vector }: FieldSite, sigma: number | undefined): number | undefined =>
  sigma === 0 && (kind === 'PUBLISHED' || !vector?.hasVertical) ? undefined : sigma

export interface AdjustedField {
  sites: FieldSite[]
  /** Undefined until those of this very view have come. */
  velocities: Velocities | undefined
  error: Error | undefined
  /** What the vectors are, in words. */
  caption: string
}

export const captionWithout = (error: Error | undefined): string =>
  error ? 'The velocities could not be loaded' : 'Loading the velocities…'

export function useAdjustedField(network: Network | null, view: Omit<View, 'adjustment'>): AdjustedField {
  const query = useQuery(VELOCITIES, network && { ...view, adjustment: network.adjustment.id })
  const velocities = currentOf(query)?.velocityField ?? undefined
  const sites = useMemo(() => (network ? sitesOf(network, velocities) : []), [network, velocities])
  const caption = velocities ? `${velocities.frame}, at ${moment(velocities.epoch)}` : captionWithout(query.error)
  return { sites, velocities, error: query.error, caption }
}

function sitesOf(network: Network, velocities: Velocities | undefined): FieldSite[] {
  const byCode = new Map(velocities?.vectors.map((vector) => [vector.code, vector]))
  return network.vectors.map(({ code, latitude, longitude, estimate, site }) => ({
    code,
    latitude,
    longitude,
    kind: estimate.kind,
    isDatum: estimate.isDatumSite,
    vector: byCode.get(code)?.velocity ?? null,
    velocityCount: estimate.velocityCount,
    period: byCode.get(code)?.estimate.velocityPeriod,
    isNonlinear: estimate.hasNonlinearMotion,
    velocityFromTie: estimate.velocityFromTie,
    spanYears: estimate.spanYears,
    about: site,
  }))
}
