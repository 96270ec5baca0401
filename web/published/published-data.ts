import { graphql, type ResultOf } from '../client/graphql'
import type { FieldSite } from '../field/field-data'

const VECTOR = graphql(`
  fragment Vector on Velocity @_unmask {
    east
    north
    up
    frame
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
`)

export const PUBLISHED = graphql(
  `
    query Published($id: ID!, $frame: Frame, $adjustment: ID, $epoch: DateTime, $compare: Boolean!) {
      publishedField(id: $id) {
        simulated
        vectors(frame: $frame, epoch: $epoch) {
          velocityCount
          code
          latitude
          longitude
          velocity {
            ...Vector
          }
        }
        comparison(adjustment: $adjustment, epoch: $epoch, assume: ITRF2020) @include(if: $compare) {
          frame
          elsewhere
          mean {
            east
            north
            up
          }
          rms {
            east
            north
            up
          }
          sites {
            estimate {
              code
            }
            difference {
              ...Vector
            }
          }
        }
      }
    }
  `,
  [VECTOR],
)

export const STATE_FRAME = graphql(`
  mutation StateFieldFrame($id: ID!, $frame: String) {
    updateReferenceFrame(id: $id, frame: $frame) {
      id
    }
  }
`)

export type Published = NonNullable<ResultOf<typeof PUBLISHED>['publishedField']>

export const publishedSites = ({ vectors }: Published): FieldSite[] =>
  vectors.map(({ velocity, ...place }) => ({ ...place, kind: 'PUBLISHED', isDatum: false, vector: velocity }))

/** The adjustment's sites that the field has too, with the differences as their vectors. */
export function differenceSites({ comparison }: Published, adjusted: FieldSite[]): FieldSite[] {
  const differences = new Map(comparison?.sites.map(({ estimate, difference }) => [estimate.code, difference]))
  return adjusted.flatMap((site) =>
    differences.has(site.code) ? { ...site, vector: differences.get(site.code)! } : [],
  )
}
