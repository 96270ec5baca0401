import { graphql, type ResultOf } from '../client/graphql'

export const OTHER_ENDS = graphql(`
  query OtherEnds($adjustment: ID!) {
    velocityField(adjustment: $adjustment) {
      vectors {
        code
        latitude
        longitude
      }
    }
  }
`)

export const BASELINE = graphql(`
  query Baseline($code: String!, $from: String!, $adjustment: ID!, $epoch: DateTime) {
    site(code: $code) {
      estimate(adjustment: $adjustment) {
        baseline(from: $from, epoch: $epoch) {
          length
          lengthRate
          lengthRateSigma
          rate {
            east
            north
            up
            sigma {
              east
              north
              up
            }
            frame
          }
          times
          rejected
          fromCampaign
          observed {
            east
            north
            up
            length
          }
          model {
            east
            north
            up
            length
          }
          sigma {
            east
            north
            up
            length
          }
        }
      }
    }
  }
`)

export type Baseline = NonNullable<NonNullable<ResultOf<typeof BASELINE>['site']>['estimate']>['baseline']
