import { graphql, type ResultOf } from '../client/graphql'
import { numbersIn } from '../ui/url-state'

export const STRAIN = graphql(`
  query Strain($adjustment: ID!, $epoch: DateTime) {
    velocityField(adjustment: $adjustment, epoch: $epoch) {
      epoch
      adjustment {
        id
      }
      strain {
        sites
        latitude
        longitude
        greatest
        greatestSigma
        least
        leastSigma
        azimuth
        azimuthSigma
        dilatation
        dilatationSigma
        shear
        shearSigma
      }
    }
  }
`)

export const PROFILE = graphql(`
  query Profile(
    $adjustment: ID
    $epoch: DateTime
    $frame: Frame
    $relativeTo: String
    $poleSites: [String!]
    $line: ProfileLineInput!
  ) {
    velocityField(
      adjustment: $adjustment
      epoch: $epoch
      frame: $frame
      relativeTo: $relativeTo
      poleSites: $poleSites
      assume: ITRF2020
    ) {
      profile(line: $line) {
        lengthKm
        points {
          code
          distanceKm
          offsetKm
          along
          alongSigma
          across
          acrossSigma
          up
          upSigma
        }
      }
    }
  }
`)

export type Strain = NonNullable<ResultOf<typeof STRAIN>['velocityField']>['strain'][number]
export type Profile = NonNullable<ResultOf<typeof PROFILE>['velocityField']>['profile']

export interface Place {
  latitude: number
  longitude: number
}

/** None, one or both. */
export const profileEndsIn = (params: URLSearchParams): Place[] =>
  ['a', 'b'].flatMap((key) => {
    const [latitude, longitude = 0] = numbersIn(params, key, 2) ?? []
    return latitude === undefined ? [] : { latitude, longitude }
  })

export const halfWidthIn = (params: URLSearchParams): number => Math.max(0.1, numbersIn(params, 'width')?.[0] ?? 50)
