'use client'
import Link from 'next/link'
import { useState } from 'react'
import { useQuery } from '../client/request'
import { OccupationsCard, SiteHeightDoubts } from '../occupations/site-occupations'
import { SiteTies } from '../settings/site-ties'
import { SiteActions } from '../corrections/site-actions'
import { EpochChoice, epochIn } from '../ui/epoch-choice'
import { Await, Empty, Notice, SimulatedBadge } from '../ui/states'
import { siteUrl, useUrlState, type SetParams } from '../ui/url-state'
import { EventDialog, type PlotDraft } from './event-dialog'
import { EventsCard } from './events-card'
import { NoiseCard } from './noise-card'
import { OutliersCard } from './outliers-card'
import { EquipmentCard, PositionCard, QueryCard, SeasonalCard, VelocityCard } from './parameter-cards'
import { SeriesCard } from './series-card'
import { SITE, type Site } from './site-data'
import './site.css'

export function SitePage() {
  const [params, set] = useUrlState()
  const code = params.get('code') ?? ''
  return (
    <div className="page">
      <Await
        query={useQuery(SITE, { code, adjustment: params.get('adjustment'), epoch: epochIn(params) })}
        what="the site"
      >
        {({ site }) =>
          site ? (
            <SiteView key={site.code} site={site} params={params} set={set} />
          ) : (
            <Empty title={code ? `There is no site ${code}` : 'No site is chosen'}>
              <Link href="/">Find one on the map</Link>
            </Empty>
          )
        }
      </Await>
    </div>
  )
}

function SiteView({ site, params, set }: { site: Site; params: URLSearchParams; set: SetParams }) {
  const [draft, setDraft] = useState<PlotDraft | null>(null)
  const { code, estimate } = site
  const onMap = new URLSearchParams({
    site: code,
    at: `${site.latitude.toFixed(4)},${site.longitude.toFixed(4)},${site.kind === 'EPOCH' ? 9 : 7}`,
  })
  const epoch = epochIn(params)
  if (epoch) onMap.set('epoch', epoch)
  const about = [
    `${site.kind.toLowerCase()} site`,
    estimate?.isDatumSite && 'datum site',
    site.name,
    site.domes,
    site.country,
    estimate && `adjustment ${estimate.adjustment.id}`,
  ]
  return (
    <>
      <div className="page-head">
        <div>
          <h1>
            {code} <span>{site.description}</span> {site.simulated && <SimulatedBadge />}
          </h1>
          <p>{about.filter(Boolean).join(' · ')}</p>
        </div>
        <div className="buttons">
          {estimate?.velocity && (
            <EpochChoice fallback={estimate.adjustment.summary?.referenceEpoch} params={params} set={set} />
          )}
          <Link className="button" href={`/?${onMap.toString()}`}>
            Show on the map
          </Link>
          <SiteActions code={code} />
        </div>
      </div>
      {!estimate && (
        <Notice tone="warning">
          This site is not in the adjustment. Check that the settings take it
          {site.events.some(({ kind, state }) => kind === 'EXCLUDE' && state === 'ACCEPTED') &&
            ' and that the exclusions below leave it some data'}
          , and adjust again.
        </Notice>
      )}
      {estimate && !estimate.adjustment.isCurrent && (
        <Notice tone="warning">
          <span>
            This is adjustment {estimate.adjustment.id}. <Link href={siteUrl(code)}>Show the current one</Link>
          </span>
        </Notice>
      )}
      <SiteHeightDoubts code={code} adjustment={params.get('adjustment')} />
      <SiteTies code={code} adjustment={params.get('adjustment')} />
      <div className="cards">
        {estimate && (
          <>
            <SeriesCard site={site} estimate={estimate} params={params} set={set} onDraft={setDraft} />
            <VelocityCard estimate={estimate} />
            <PositionCard estimate={estimate} />
          </>
        )}
        <EventsCard site={site} onEdit={setDraft} />
        <OccupationsCard code={code} adjustment={params.get('adjustment')} />
        {estimate && <OutliersCard code={code} estimate={estimate} />}
        {estimate?.noise && <NoiseCard noise={estimate.noise} />}
        {estimate && <SeasonalCard estimate={estimate} kind={site.kind} />}
        <EquipmentCard code={code} equipment={site.equipment} />
        <QueryCard code={code} adjustment={estimate?.adjustment.id} epoch={epoch} />
      </div>
      {draft && <EventDialog site={site} draft={draft} onClose={() => setDraft(null)} />}
    </>
  )
}
