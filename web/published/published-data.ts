import { graphql, type ResultOf } from '../client/graphql'
import { VECTOR, type FieldSite } from '../field/field-data'

export const PUBLISHED = graphql(
  `
    query Published($id: ID!, $frame: Frame, $epoch: DateTime) {
      publishedField(id: $id) {
        simulated
        credit
        vectors(frame: $frame, epoch: $epoch) {
          code
          key
          latitude
          longitude
          countryName
          velocityCount
          velocity {
            frame
            ...Vector
          }
        }
      }
    }
  `,
  [VECTOR],
)

export const COMPARISON = graphql(
  `
    query PublishedComparison($id: ID!, $adjustment: ID!, $epoch: DateTime) {
      publishedField(id: $id) {
        comparison(adjustment: $adjustment, epoch: $epoch, assume: ITRF2020) {
          frame
          epoch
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

export type Published = NonNullable<ResultOf<typeof PUBLISHED>['publishedField']>
export type Comparison = NonNullable<NonNullable<ResultOf<typeof COMPARISON>['publishedField']>['comparison']>

/** The places of an earlier answer still hold while the next one loads, but not its velocities. */
export const publishedSites = ({ vectors }: Published, isCurrent: boolean): FieldSite[] =>
  vectors.map(({ velocity, countryName, ...site }) => ({
    ...site,
    kind: 'PUBLISHED',
    isDatum: false,
    about: { countryName },
    vector: isCurrent ? velocity : null,
  }))

/** The adjustment's sites that the field has too, with the differences as their vectors. */
export function differenceSites(adjusted: FieldSite[], comparison: Comparison | undefined): FieldSite[] {
  if (!comparison) return adjusted.map((site) => ({ ...site, vector: null }))
  const differences = new Map(comparison.sites.map(({ estimate, difference }) => [estimate.code, difference]))
  return adjusted.flatMap((site) =>
    differences.has(site.code) ? { ...site, vector: differences.get(site.code)! } : [],
  )
}
