'use client'
import Link from 'next/link'
import { graphql, type ResultOf } from '../client/graphql'
import { INCLUDE } from '../client/mutations'
import { request, useQuery } from '../client/request'
import { useAction } from '../ui/action'
import { day, fixed } from '../ui/format'
import { Card, Numbers, Table } from '../ui/layout'
import { Await } from '../ui/states'
import { ImportCard } from './import-card'

const DATASETS = graphql(`
  query Datasets {
    campaigns {
      id
      name
      firstEpoch
      lastEpoch
      siteCodes
      solutionCount
      solutions {
        nodes {
          inUse
          simulated
          fit {
            sigmaRatio
          }
        }
      }
    }
    permanentSeries {
      id
      name
      firstEpoch
      lastEpoch
      siteCodes
      solutionCount
    }
    unused: solutions(inUse: false) {
      totalCount
      nodes {
        id
        name
        epoch
        supersededBy {
          name
        }
      }
    }
  }
`)

type Datasets = ResultOf<typeof DATASETS>

export function CampaignsPage() {
  const query = useQuery(DATASETS, {})
  return (
    <div className="page">
      <div className="page-head">
        <h1>Campaigns</h1>
      </div>
      <div className="cards">
        <ImportCard campaignNames={query.data?.campaigns.map(({ name }) => name) ?? []} />
        <Await query={query} what="the campaigns">
          {(data) => <Lists {...data} />}
        </Await>
      </div>
    </div>
  )
}

const HEADINGS = ['Name', 'From', 'To', '#Sites', '#Solutions']

const Span = ({ dataset }: { dataset: Datasets['permanentSeries'][number] }) => (
  <>
    <td className="nowrap">{day(dataset.firstEpoch)}</td>
    <td className="nowrap">{day(dataset.lastEpoch)}</td>
    <Numbers values={[String(dataset.siteCodes.length), String(dataset.solutionCount)]} />
  </>
)

function Lists({ campaigns, permanentSeries, unused }: Datasets) {
  const { run, busy, failure } = useAction()
  return (
    <>
      <Card title="Campaigns in the catalogue" wide>
        {failure}
        {campaigns.length === 0 ? (
          <p className="hint">There is none yet. Drop a campaign's SINEX files above.</p>
        ) : (
          <Table label="Campaigns" headings={[...HEADINGS, '#Worst fit (σ)', 'Used']}>
            {campaigns.toReversed().map((campaign) => {
              const { id, name, solutions } = campaign
              const ratios = solutions.nodes.flatMap(({ fit }) => fit?.sigmaRatio ?? [])
              const used = solutions.nodes.some(({ inUse }) => inUse)
              return (
                <tr key={id} className={used ? undefined : 'faded'}>
                  <th scope="row">
                    <Link href={`/?campaign=${id}`}>{name}</Link>{' '}
                    {solutions.nodes.some(({ simulated }) => simulated) && <span className="badge">simulated</span>}
                  </th>
                  <Span dataset={campaign} />
                  <Numbers values={[fixed(ratios.length > 0 ? Math.max(...ratios) : null)]} />
                  <td>
                    <button
                      aria-label={`${used ? 'Exclude' : 'Include'} ${name}`}
                      disabled={busy || campaign.solutionCount === 0}
                      onClick={() => run(() => request(INCLUDE, { dataset: id, included: !used }))}
                    >
                      {used ? 'Exclude' : 'Include'}
                    </button>
                  </td>
                </tr>
              )
            })}
          </Table>
        )}
      </Card>
      {permanentSeries.length > 0 && (
        <Card title="Permanent series" wide>
          <Table label="Permanent series" headings={HEADINGS}>
            {permanentSeries.map((series) => (
              <tr key={series.id}>
                <th scope="row">{series.name}</th>
                <Span dataset={series} />
              </tr>
            ))}
          </Table>
        </Card>
      )}
      {unused.totalCount > 0 && (
        <Card title={`Solutions that are not used (${unused.totalCount})`} wide>
          <Table label="Solutions that are not used" headings={['File', 'Epoch', 'Why', 'Actions']}>
            {unused.nodes.map(({ id, name, epoch, supersededBy }) => (
              <tr key={id}>
                <th scope="row">{name}</th>
                <td className="nowrap">{day(epoch)}</td>
                <td>{supersededBy ? `Superseded by ${supersededBy.name}` : 'Excluded'}</td>
                <td>
                  <button disabled={busy} onClick={() => run(() => request(INCLUDE, { ids: [id], included: true }))}>
                    Use it again
                  </button>
                </td>
              </tr>
            ))}
          </Table>
        </Card>
      )}
    </>
  )
}
