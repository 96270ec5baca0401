'use client'
import Link from 'next/link'
import { useMemo } from 'react'
import { useQuery } from '../client/request'
import { PANELS, useDeformation } from '../deformation/use-deformation'
import { MapTools } from '../map/map-tools'
import { MapView } from '../map/map-view'
import { useMap, within } from '../map/use-map'
import { useCatalogueStatus } from '../client/catalogue-status'
import { Segmented } from '../ui/controls'
import { ExportMenu, SOLUTION_FORMATS } from '../ui/export-menu'
import { count, moment } from '../ui/format'
import { Empty, Failure, Loading, Notice } from '../ui/states'
import { useUrlState, type SetParams } from '../ui/url-state'
import {
  FIELD,
  FILTERS,
  filterSites,
  sitesOf,
  type Campaign,
  type Layer,
  type VelocityField,
} from '../field/field-data'
import { fieldAsCsv, fieldAsGeoJson } from '../field/field-files'
import { Filters } from '../field/filters'
import { FrameControl } from '../field/frame-control'
import { frameIn, viewIn } from '../field/view-params'
import { EpochChoice } from '../ui/epoch-choice'
import { LayerChoice } from '../field/layer-choice'
import { PublishedView } from '../published/published-view'
import { SiteCard } from '../field/site-card'
import { SiteTable } from '../field/site-table'

export function MapPage() {
  const [params, set] = useUrlState()
  const { data, error } = useQuery(FIELD, {
    adjustment: params.get('adjustment'),
    ...viewIn(params),
  })
  // Until there is an adjustment, the map opens on what was published.
  const layer =
    data?.publishedFields.find(({ id }) => id === params.get('layer')) ??
    (data?.velocityField ? undefined : data?.publishedFields.at(-1))
  return (
    <>
      <h1 className="unseen">Velocity field</h1>
      {error ? (
        <Failure error={error}>{params.size > 0 && <Link href="/">Reset the view</Link>}</Failure>
      ) : !data ? (
        <Loading what="the velocity field" />
      ) : layer ? (
        <PublishedView
          key={layer.id}
          layer={layer}
          layers={data.publishedFields}
          field={data.velocityField}
          params={params}
          set={set}
        />
      ) : data.velocityField ? (
        <FieldView
          field={data.velocityField}
          campaigns={data.campaigns}
          layers={data.publishedFields}
          params={params}
          set={set}
        />
      ) : (
        <NoField />
      )}
    </>
  )
}

function NoField() {
  const solutions = useCatalogueStatus().data?.solutions.totalCount
  if (solutions === undefined) return <Loading what="the catalogue" />
  return solutions === 0 ? (
    <Empty title="The catalogue is empty">
      <p>
        Import SINEX solutions or daily series, with a reference and your events. The velocity field appears here once
        they are adjusted. A published velocity field shows at once.
      </p>
      <Link className="button primary" href="/campaigns/">
        Import files
      </Link>
    </Empty>
  ) : (
    <Empty title="There is no result to show">
      <p>
        The catalogue has {count(solutions, 'solution')}. Check the <Link href="/settings/">settings</Link>, and start
        or choose an <Link href="/adjustments/">adjustment</Link>.
      </p>
    </Empty>
  )
}

/** Files are written in the map's frame, but never relative to a site or a block. */
function exportOf({ adjustment, epoch, frame: label }: VelocityField, params: URLSearchParams) {
  const local = params.has('fixed') || 'poleSites' in viewIn(params)
  const frame = local ? 'ADJUSTMENT' : frameIn(params)
  return {
    note: `All sites, in ${local ? "the adjustment's frame" : label}.`,
    options: { adjustment: adjustment.id, epoch, ...(frame !== 'ADJUSTMENT' && { frame, assume: 'ITRF2020' }) },
  }
}

function FieldView({
  field,
  campaigns,
  layers,
  params,
  set,
}: {
  field: VelocityField
  campaigns: Campaign[]
  layers: Layer[]
  params: URLSearchParams
  set: SetParams
}) {
  const all = useMemo(() => sitesOf(field), [field])
  const filters = new URLSearchParams(
    ['q', ...FILTERS].flatMap((key) => params.getAll(key).map((value) => [key, value])),
  ).toString()
  const sites = useMemo(() => filterSites(all, new URLSearchParams(filters), campaigns), [all, filters, campaigns])
  const { id, isCurrent, summary } = field.adjustment
  const tool = useDeformation(field, all, params, set)
  const map = useMap(
    {
      all,
      sites,
      overlay: tool.overlay,
      title: `Velocities, adjustment ${id}`,
      caption: `${field.frame}, at ${moment(field.epoch)}`,
      simulated: summary?.simulated ?? false,
    },
    params,
    set,
  )

  const { bounds } = map
  const inView = useMemo(() => within(bounds, sites), [sites, bounds])
  const adjustment = params.get('adjustment')
  const selected = all.find(({ code }) => code === params.get('site'))
  const showAll = (): void => map.controller?.fit(sites)

  return (
    <div className="field-page">
      <div className="toolbar">
        <FrameControl own={summary?.knownFrame} sites={all} params={params} set={set} />
        <EpochChoice fallback={summary?.referenceEpoch} params={params} set={set} />
        <MapTools
          map={map}
          fileName={`velocities-${id}`}
          data={[
            ['Field as CSV', 'csv', () => fieldAsCsv(sites, field)],
            ['Field as GeoJSON', 'geojson', () => fieldAsGeoJson(sites, field)],
          ]}
        />
        <ExportMenu formats={SOLUTION_FORMATS} {...exportOf(field, params)} />
      </div>
      <MapView map={map} onClick={tool.onClick}>
        {selected && <SiteCard site={selected} adjustment={adjustment} epoch={params.get('epoch')} set={set} />}
      </MapView>
      <section className="side" aria-label="Sites">
        {!isCurrent && (
          <Notice tone="warning">
            <span>
              This is adjustment {id}. <Link href="/">Show the current one</Link>
            </span>
          </Notice>
        )}
        {field.frameIsAssumed && (
          <Notice tone="warning">
            <span>
              The frame of the data is not stated, and is taken to be ITRF2020. <Link href="/settings/">State it</Link>
            </span>
          </Notice>
        )}
        <div className="side-note">
          <Segmented
            label="Beside the map"
            value={tool.name}
            options={PANELS}
            onChange={(next) =>
              set({
                tool: next === 'sites' ? null : next,
                off: next === 'strain' ? 'arrows' : tool.name === 'strain' ? null : params.get('off'),
              })
            }
          />
        </div>
        {tool.name !== 'sites' ? (
          tool.panel(sites, bounds)
        ) : (
          <>
            <LayerChoice layers={layers} chosen="" set={set} />
            <Filters campaigns={campaigns} params={params} set={set} onSearch={showAll} />
            <p className="side-note" role="status">
              {sites.length === 0
                ? 'No site matches. Loosen the search or the filters.'
                : `${inView.length.toLocaleString('en')} of ${count(sites.length, 'site')} in view, in mm/yr. `}
              {inView.length < sites.length && (
                <button className="link" onClick={showAll}>
                  Show all
                </button>
              )}
            </p>
            <SiteTable
              sites={inView}
              sort={params.get('sort') ?? 'code'}
              selected={params.get('site')}
              adjustment={adjustment}
              epoch={params.get('epoch')}
              set={set}
              onPoint={map.setPointedAt}
            />
          </>
        )}
        <p className="side-note">
          {field.vectors.some(({ estimate }) => estimate.noise)
            ? 'Sigmas hold white and flicker noise.'
            : 'Sigmas are formal (white noise), and so too small.'}
        </p>
      </section>
    </div>
  )
}
