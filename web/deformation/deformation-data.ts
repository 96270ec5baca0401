import { graphql, type ResultOf } from '../client/graphql'

export const STRAIN = graphql(`
  query Strain($adjustment: ID!, $epoch: DateTime, $sites: [String!]) {
    velocityField(adjustment: $adjustment, epoch: $epoch, sites: $sites) {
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
    $adjustment: ID!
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
