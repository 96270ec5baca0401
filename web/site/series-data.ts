import { graphql, type ResultOf } from '../client/graphql'

export const SERIES = graphql(`
  query Series($code: String!, $adjustment: ID, $detrended: Boolean, $samples: Int) {
    site(code: $code) {
      estimate(adjustment: $adjustment) {
        series(detrended: $detrended) {
          times
          fromCampaign
          rejected
          rejectedComponents {
            row
            component
          }
          solutionIds
          excluded {
            times
            observed {
              east
              north
              up
            }
            residual {
              east
              north
              up
            }
          }
          observed {
            east
            north
            up
          }
          residual {
            east
            north
            up
          }
          sigma {
            east
            north
            up
          }
        }
        curve(detrended: $detrended, samples: $samples) {
          times
          model {
            east
            north
            up
          }
        }
      }
    }
  }
`)

export type Series = NonNullable<NonNullable<ResultOf<typeof SERIES>['site']>['estimate']>['series']
