'use client'
import Link from 'next/link'
import { FetchCard } from '../archives/fetch-card'
import { graphql, type ResultOf } from '../client/graphql'
import { INCLUDE } from '../client/mutations'
import { request, useQuery } from '../client/request'
import { CorrectionsCard } from '../corrections/corrections-card'
import { FilesCard } from '../corrections/files-card'
import { RepeatabilityButton } from '../occupations/occupation-table'
import { useAction } from '../ui/action'
import { AXES, day, fixed } from '../ui/format'
import { Card, Numbers, Table } from '../ui/layout'
import { Await } from '../ui/states'
import { datasetUrl } from '../ui/url-state'
import './campaigns.css'
import { ImportCard } from './import-card'
import { IncludeButton } from './include-button'

const DATASETS = graphql(`
  query Datasets {
    campaigns {
      id
      name
      firstEpoch
      lastEpoch
      siteCodes
      solutionCount
      campaignFit {
        varianceFactor
        wrms {
          east
          north
          up
        }
        points
        rejectedPoints
        concerns
      }
      solutions {
        nodes {
          inUse
          simulated
          fit {
            statedSigmaRatio
          }
        }
      }
    }
    currentAdjustment {
      id
      campaignFits {
        name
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
        {query.data?.currentAdjustment === null && <FetchCard wide />}
        <Await query={query} what="the campaigns">
          {(data) => <Lists {...data} />}
        </Await>
        <CorrectionsCard />
        <FilesCard />
      </div>
    </div>
  )
}

const HEADINGS = ['Name', 'From', 'To', '#Sites', '#Solutions']

const FIT_HEADINGS = ['#Variance factor', '#WRMS E, N, U (mm)', '#Rejected points', '#Worst fit (stated σ)']

const Span = ({ dataset }: { dataset: Datasets['permanentSeries'][number] }) => (
  <>
    <td className="nowrap">{day(dataset.firstEpoch)}</td>
    <td className="nowrap">{day(dataset.lastEpoch)}</td>
    <Numbers values={[String(dataset.siteCodes.length), String(dataset.solutionCount)]} />
  </>
)

function CampaignRow({ campaign }: { campaign: Datasets['campaigns'][number] }) {
  const { id, name, solutions, campaignFit: fit } = campaign
  const ratios = solutions.nodes.flatMap((solution) => solution.fit?.statedSigmaRatio ?? [])
  const isUsed = solutions.nodes.some(({ inUse }) => inUse)
  const concerns = fit?.concerns ?? []
  return (
    <tr className={isUsed ? undefined : 'faded'}>
      <th scope="row" className="concerns">
        <Link href={datasetUrl(id)}>{name}</Link>{' '}
        {solutions.nodes.some(({ simulated }) => simulated) && <span className="badge">simulated</span>}{' '}
        {concerns.length > 0 && (
          <>
            <span className="badge error">check</span>
            <small>{concerns.join('. ')}.</small>
          </>
        )}
      </th>
      <Span dataset={campaign} />
      <Numbers
        values={[
          fixed(fit?.varianceFactor),
          fit ? AXES.map((axis) => fixed(fit.wrms[axis], 1)).join(', ') : '–',
          fit ? `${fit.rejectedPoints} of ${fit.points}` : '–',
          fixed(ratios.length > 0 ? Math.max(...ratios) : null),
        ]}
      />
      <td>{campaign.solutionCount > 0 && <IncludeButton dataset={campaign} isUsed={isUsed} />}</td>
    </tr>
  )
}

function Lists({ campaigns, currentAdjustment, permanentSeries, unused }: Datasets) {
  const { run, busy, failure } = useAction()
  const fits = currentAdjustment?.campaignFits
  const csv = fits && fits.length > 0 && <RepeatabilityButton options={{ adjustment: currentAdjustment.id }} />
  return (
    <>
      <Card title="Campaigns in the catalogue" actions={csv} wide>
        {fits === null && campaigns.length > 0 && (
          <p className="hint">
            The current adjustment is of a version that kept no figures for campaigns. Adjust again to see them.
          </p>
        )}
        {campaigns.length === 0 ? (
          <p className="hint">There is none yet. Drop a campaign's SINEX files above.</p>
        ) : (
          <Table label="Campaigns" headings={[...HEADINGS, ...FIT_HEADINGS, 'Used']}>
            {campaigns.toReversed().map((campaign) => (
              <CampaignRow key={campaign.id} campaign={campaign} />
            ))}
          </Table>
        )}
      </Card>
      {permanentSeries.length > 0 && (
        <Card title="Permanent series" wide>
          <Table label="Permanent series" headings={HEADINGS}>
            {permanentSeries.map((series) => (
              <tr key={series.id}>
                <th scope="row">
                  <Link href={datasetUrl(series.id)}>{series.name}</Link>
                </th>
                <Span dataset={series} />
              </tr>
            ))}
          </Table>
        </Card>
      )}
      {unused.totalCount > 0 && (
        <Card title={`Solutions that are not used (${unused.totalCount})`} wide>
          {failure}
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
