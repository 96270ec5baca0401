'use client'
/** The page of one campaign or permanent series. */
import Link from 'next/link'
import { useRouter } from 'next/navigation'
import { useCatalogueStatus } from '../client/catalogue-status'
import { useQuery } from '../client/request'
import { DatasetActions } from '../corrections/dataset-actions'
import { AdjustButton } from '../settings/adjust-button'
import { count, day } from '../ui/format'
import { Await, Empty, Notice, SimulatedBadge } from '../ui/states'
import { datasetUrl, useUrlState } from '../ui/url-state'
import { CampaignCards } from './campaign-cards'
import './campaigns.css'
import { DATASET, type Dataset, type DatasetData } from './dataset-data'
import { IncludeButton } from './include-button'
import { SolutionsCard } from './solutions-card'

export function DatasetPage() {
  const [params] = useUrlState()
  const status = useCatalogueStatus()
  const adjustment = params.get('adjustment') ?? status.data?.currentAdjustment?.id
  const variables = { id: params.get('id') ?? '', adjustment: adjustment ?? '', isAdjusted: adjustment !== undefined }
  const query = useQuery(DATASET, status.data || status.error ? variables : null)
  return (
    <div className="page">
      <Await query={query} what="the campaign">
        {(data) =>
          data.dataset ? (
            <DatasetView key={data.dataset.id} {...data} dataset={data.dataset} />
          ) : (
            <Empty title="There is no such campaign or series">
              <Link href="/campaigns/">Choose one from the list</Link>
            </Empty>
          )
        }
      </Await>
    </div>
  )
}

function DatasetView({ dataset, inUse, adjustment }: DatasetData & { dataset: Dataset }) {
  const { id, kind, name, campaignFit } = dataset
  const router = useRouter()
  const isCampaign = kind === 'CAMPAIGN'
  const isUsed = inUse.totalCount > 0
  const about = [
    isCampaign ? 'campaign' : 'permanent series',
    dataset.firstEpoch && `${day(dataset.firstEpoch)} to ${day(dataset.lastEpoch)}`,
    count(dataset.siteCodes.length, 'site'),
    count(dataset.solutionCount, 'solution'),
    adjustment && `adjustment ${adjustment.id}`,
    dataset.description,
  ]
  return (
    <>
      <div className="page-head">
        <div>
          <h1>
            {name} {dataset.solutions.nodes[0]?.simulated && <SimulatedBadge />}
          </h1>
          <p>{about.filter(Boolean).join(' · ')}</p>
        </div>
        <div className="buttons">
          {isCampaign && (
            <Link className="button" href={`/?campaign=${id}`}>
              Show its velocities
            </Link>
          )}
          {dataset.solutionCount > 0 && <IncludeButton dataset={dataset} isUsed={isUsed} />}
          <DatasetActions
            dataset={dataset}
            onGone={(to) => router.push(to === null ? '/campaigns/' : datasetUrl(to))}
          />
        </div>
      </div>
      {adjustment && !adjustment.isCurrent && (
        <Notice tone="warning">
          <span>
            This is adjustment {adjustment.id}. <Link href={datasetUrl(id)}>Show the current one</Link>
          </span>
        </Notice>
      )}
      {!isUsed && <Notice tone="warning">None of its solutions is in use, so new adjustments leave it out.</Notice>}
      {isCampaign && isUsed && !campaignFit && (
        <Notice>
          <span>{whyNoFigures(adjustment)}</span>
          <AdjustButton className="">Adjust now</AdjustButton>
        </Notice>
      )}
      {campaignFit && campaignFit.name !== name && (
        <Notice>The figures are those of the campaign that this adjustment knows as {campaignFit.name}.</Notice>
      )}
      <div className="cards">
        {campaignFit && adjustment && (
          <CampaignCards
            datasetId={id}
            fit={campaignFit}
            adjustment={adjustment.id}
            simulated={adjustment.summary?.simulated ?? false}
          />
        )}
        <SolutionsCard datasetId={id} adjustment={adjustment?.id} isLong={!isCampaign} />
      </div>
    </>
  )
}

function whyNoFigures(adjustment: DatasetData['adjustment']): string {
  if (!adjustment) return 'Adjust to see how this campaign fits.'
  const reason = adjustment.campaignFits
    ? 'does not hold this campaign'
    : 'is of a version that kept no figures for campaigns'
  return `Adjustment ${adjustment.id} ${reason}. A new adjustment will tell how it fits.`
}
