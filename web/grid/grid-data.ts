import type { VariablesOf } from 'gql.tada'
import { graphql, type ResultOf } from '../client/graphql'

export const GRID = graphql(`
  query Grid(
    $adjustment: ID
    $published: ID
    $epoch: DateTime
    $frame: Frame
    $assume: TerrestrialFrame
    $relativeTo: String
    $poleSites: [String!]
    $sites: [String!]
    $box: BoundingBox
  ) {
    continuousField(
      adjustment: $adjustment
      published: $published
      epoch: $epoch
      frame: $frame
      assume: $assume
      relativeTo: $relativeTo
      poleSites: $poleSites
      sites: $sites
    ) {
      siteCount
      horizontal {
        correlationLengthKm
        leaveOneOutRms
        nearestNeighbourRms
        rejected {
          code
        }
      }
      vertical {
        correlationLengthKm
        leaveOneOutRms
        nearestNeighbourRms
        rejected {
          code
        }
      }
      grid(box: $box) {
        spacing
        nodes {
          latitude
          longitude
          horizontal {
            east
            north
            eastSigma
            northSigma
          }
          vertical {
            up
            upSigma
          }
          strain {
            dilatation
            dilatationSigma
            shear
            shearSigma
          }
        }
      }
    }
  }
`)

/** The adjustment or the published field that is interpolated, as the map shows it. */
export type GridSource = Omit<VariablesOf<typeof GRID>, 'box'>
export type ContinuousField = NonNullable<ResultOf<typeof GRID>['continuousField']>
export type Grid = ContinuousField['grid']
export type GridNode = Grid['nodes'][number]
