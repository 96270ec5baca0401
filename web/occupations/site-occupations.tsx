/** The parts of a site's page that concern its occupations. */
import Link from 'next/link'
import { graphql } from '../client/graphql'
import { useQuery } from '../client/request'
import { Card } from '../ui/layout'
import { Failure, Notice } from '../ui/states'
import { datasetUrl } from '../ui/url-state'
import { HeightDoubts } from './height-doubts'
import { OCCUPATION } from './occupation-data'
import { OccupationTable, RepeatabilityButton } from './occupation-table'
import { WordList } from './word-list'
import { day } from '../ui/format'

const SITE_OCCUPATIONS = graphql(
  `
    query SiteOccupations($code: String!, $adjustment: ID) {
      site(code: $code) {
        code
        occupationOverrides {
          epoch
          correctionMm {
            east
            north
            up
          }
          reject
          keep
        }
        estimate(adjustment: $adjustment) {
          adjustment {
            id
          }
          occupations {
            ...OccupationFields
            campaign {
              name
              dataset {
                id
                name
              }
            }
          }
        }
      }
    }
  `,
  [OCCUPATION],
)

interface Props {
  code: string
  adjustment: string | null
}

export function SiteHeightDoubts({ code, adjustment }: Props) {
  const site = useQuery(SITE_OCCUPATIONS, { code, adjustment }).data?.site
  return <HeightDoubts occupations={site?.estimate?.occupations ?? []} />
}

export function OccupationsCard({ code, adjustment }: Props) {
  const { data, error } = useQuery(SITE_OCCUPATIONS, { code, adjustment })
  if (error) return <Failure error={error} />
  const estimate = data?.site?.estimate
  const occupations = estimate?.occupations ?? []
  const placed = new Set(occupations.map(({ overrideOutcome }) => overrideOutcome?.override.epoch))
  const unplaced = data?.site?.occupationOverrides.filter(({ epoch }) => !placed.has(epoch)) ?? []
  if (occupations.length + unplaced.length === 0) return null

  const csv = occupations.length > 0 && (
    <RepeatabilityButton options={{ adjustment: estimate?.adjustment.id, sites: [code] }} />
  )
  return (
    <Card title="Occupations" actions={csv} wide>
      {occupations.length > 0 && (
        <OccupationTable
          occupations={occupations}
          heading="Campaign"
          subjectOf={({ campaign: { name, dataset } }) =>
            dataset ? <Link href={datasetUrl(dataset.id, adjustment)}>{dataset.name}</Link> : name
          }
        />
      )}
      {unplaced.map((override) => (
        <Notice key={override.epoch}>
          <span>Your word on {day(override.epoch)}:</span>
          <WordList site={code} firstEpoch={override.epoch} word={{ override, outcome: 'NO_POINT' }} />
        </Notice>
      ))}
    </Card>
  )
}
