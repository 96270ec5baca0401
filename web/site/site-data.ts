import { graphql, type ResultOf } from '../client/graphql'
import { EVIDENCE } from './evidence-fragment'

const POSITION = graphql(`
  fragment Position on Position @_unmask {
    epoch
    frame
    x
    y
    z
    latitude
    longitude
    height
    sigma {
      east
      north
      up
    }
  }
`)

export const SITE = graphql(
  `
    query Site($code: String!, $adjustment: ID, $epoch: DateTime) {
      site(code: $code) {
        code
        name
        description
        domes
        country
        kind
        simulated
        latitude
        longitude
        equipment {
          id
          kind
          model
          serialNumber
          firmware
          radome
          eccentricity {
            east
            north
            up
          }
          installedAt
          removedAt
        }
        events {
          id
          kind
          epoch
          end
          tauDays
          degree
          cause
          source
          state
          siteCode
          epicentre {
            latitude
            longitude
            radiusKm
          }
          kept
          velocityEffect {
            east
            north
            up
          }
          evidence {
            ...Evidence
          }
        }
        estimate(adjustment: $adjustment) {
          adjustment {
            id
            isCurrent
            summary {
              referenceEpoch
            }
          }
          isDatumSite
          points
          excludedPoints
          rejectedPoints
          overrideOutcomes {
            override {
              epoch
              verdict
              solution
            }
            solutionId
            outcome
          }
          outliers {
            epoch
            component
            solution
            solutionId
            test
            residual {
              east
              north
              up
            }
          }
          formalVelocitySigma {
            east
            north
            up
          }
          noise {
            fromNetwork
            assumed
            index {
              east
              north
              up
            }
            powerLaw {
              east
              north
              up
            }
            randomWalk {
              east
              north
              up
            }
            allowance {
              east
              north
              up
            }
            shared {
              east
              north
              up
            }
            spectrum {
              frequencies
              observed {
                east
                north
                up
              }
              model {
                east
                north
                up
              }
            }
            white {
              east
              north
              up
            }
            flicker {
              east
              north
              up
            }
          }
          midas {
            disagrees
            velocity {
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
          seasonalAliasing {
            spreadDays
            corrected
            stations
            velocityBias {
              east
              north
              up
            }
          }
          firstEpoch
          lastEpoch
          spanYears
          position: positionAt(epoch: $epoch, seasonal: false) {
            ...Position
          }
          ownPosition: positionAt(seasonal: false) {
            ...Position
          }
          velocityCount
          hasNonlinearMotion
          velocityPeriod(epoch: $epoch) {
            start
            end
          }
          segments {
            start
            end
            velocity {
              east
              north
              up
              sigma {
                east
                north
                up
              }
            }
          }
          velocity: velocityAt(epoch: $epoch) {
            frame
            east
            north
            up
            sigma {
              east
              north
              up
            }
          }
          intraplate: velocityAt(epoch: $epoch, frame: EURASIA, assume: ITRF2020) {
            frame
            east
            north
            up
            sigma {
              east
              north
              up
            }
          }
          seasonal {
            periodDays
            amplitude {
              east
              north
              up
            }
            amplitudeSigma {
              east
              north
              up
            }
            phase {
              east
              north
              up
            }
            phaseSigma {
              east
              north
              up
            }
          }
          events {
            kind
            epoch
            end
            tauDays
            degree
            cause
            significance
            insignificant
            amplitude {
              east
              north
              up
            }
            amplitudeSigma {
              east
              north
              up
            }
          }
          automaticEvents {
            kind
            epoch
            end
            tauDays
            cause
            velocityEffect {
              east
              north
              up
            }
            evidence {
              ...Evidence
            }
          }
          droppedEvents {
            kind
            epoch
            end
            tauDays
            degree
            reason
          }
          wrms {
            east
            north
            up
          }
        }
      }
    }
  `,
  [EVIDENCE, POSITION],
)

export type Site = NonNullable<ResultOf<typeof SITE>['site']>
export type Estimate = NonNullable<Site['estimate']>
export type SiteEvent = Site['events'][number]

/** The letter by which plot and table know a piece of equipment. */
export const equipmentTag = (index: number): string =>
  (index < 26 ? '' : equipmentTag(Math.floor(index / 26) - 1)) + String.fromCharCode(97 + (index % 26))
