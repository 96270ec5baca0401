import { graphql, type ResultOf } from '../client/graphql'
import { OCCUPATION } from '../occupations/occupation-data'

export const DATASET = graphql(
  `
    query Dataset($id: ID!, $adjustment: ID!, $isAdjusted: Boolean!) {
      dataset(id: $id) {
        id
        kind
        name
        description
        firstEpoch
        lastEpoch
        siteCodes
        solutionCount
        solutions(first: 1) {
          nodes {
            simulated
          }
        }
        campaignFit(adjustment: $adjustment) @include(if: $isAdjusted) {
          name
          varianceFactor
          wrms {
            east
            north
            up
          }
          points
          rejectedPoints
          concerns
          occupations {
            ...OccupationFields
            estimate {
              kind
              latitude
              longitude
              isDatumSite
            }
          }
          outliers {
            site
            epoch
            solution
            component
            test
            residual {
              east
              north
              up
            }
          }
          trial {
            id
            status
            error
          }
        }
      }
      inUse: solutions(dataset: $id, inUse: true, first: 0) {
        totalCount
      }
      adjustment(id: $adjustment) @include(if: $isAdjusted) {
        id
        isCurrent
        summary {
          simulated
        }
        campaignFits {
          name
        }
      }
    }
  `,
  [OCCUPATION],
)

export type DatasetData = ResultOf<typeof DATASET>
export type Dataset = NonNullable<DatasetData['dataset']>
export type CampaignFit = NonNullable<Dataset['campaignFit']>
