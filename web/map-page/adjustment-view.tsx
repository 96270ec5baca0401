/** An adjustment's velocities on the map, with the table or a tool for deformation beside it. */
import Link from 'next/link'
import { usePoleTool } from '../deformation/pole-tool'
import { useProfileTool } from '../deformation/profile-tool'
import { useStrainTool } from '../deformation/strain-tool'
import { useAdjustedField, type Campaign, type Layer, type Network } from '../field/field-data'
import { fieldFiles } from '../field/field-files'
import { Filters } from '../field/filters'
import { FrameControl } from '../field/frame-control'
import { LayerChoice } from '../field/layer-choice'
import { SiteCard } from '../field/site-card'
import { useSelection } from '../field/site-filter'
import { SitesInView } from '../field/site-table'
import { viewIn } from '../field/view-params'
import { useGridTool } from '../grid/grid-tool'
import type { Bounds } from '../../drawing/map/viewport'
import { MapTools } from '../map/map-tools'
import { MapView } from '../map/map-view'
import { useMap, within } from '../map/use-map'
import { Segmented } from '../ui/controls'
import { EpochChoice } from '../ui/epoch-choice'
import { Failure, Notice } from '../ui/states'
import { choiceIn, type SetParams } from '../ui/url-state'

const PANELS = [
  ['sites', 'Sites'],
  ['pole', 'Euler pole'],
  ['strain', 'Strain'],
  ['profile', 'Profile'],
  ['grid', 'Grid'],
] as const

type Panel = (typeof PANELS)[number][0]

interface Props {
  network: Network
  /** Of the last refresh of the network. */
  error: Error | undefined
  campaigns: Campaign[]
  layers: Layer[]
  params: URLSearchParams
  set: SetParams
}

export function AdjustmentView({ network, error, campaigns, layers, params, set }: Props) {
  const { id, isCurrent, settings, summary } = network.adjustment
  const view = { ...viewIn(params), adjustment: id }
  const field = useAdjustedField(network, view)
  const selection = useSelection(field.sites, params, campaigns)
  const { velocities } = field
  const sites = selection.found

  const panel = choiceIn(
    params,
    'tool',
    PANELS.map(([key]) => key),
  )
  const context = { field, view, selection, params, set }
  const { filtered } = selection
  const interpolated = filtered.length < field.sites.length ? filtered.map(({ code }) => code) : null
  const tools = {
    sites: undefined,
    pole: usePoleTool({ ...context, isChosen: panel === 'pole' }),
    strain: useStrainTool({ ...context, isChosen: panel === 'strain' }),
    profile: useProfileTool({ ...context, isChosen: panel === 'profile' }),
    grid: useGridTool(panel === 'grid' ? { ...view, assume: 'ITRF2020', sites: interpolated } : null, params, set),
  }
  const tool = tools[panel]
  const map = useMap(
    {
      all: field.sites,
      sites,
      isReady: velocities !== undefined,
      overlay: (tool ?? tools.pole).overlay,
      title: `Velocities, adjustment ${id}`,
      caption: field.caption,
      simulated: summary?.simulated ?? false,
      credits: settings.credit,
    },
    params,
    set,
  )

  // The pole belongs to the velocities for as long as its block is held fixed, whichever panel is open.
  const filesWithin = (bounds: Bounds | undefined) => [
    ...[...new Set([tool, tools.pole])].flatMap((one) => one?.files(bounds) ?? []),
    ...(velocities ? fieldFiles(within(bounds, sites), view, velocities) : []),
  ]
  function openPanel(next: Panel): void {
    // Arrows would hide the strain crosses.
    const off = new Set(params.get('off')?.split(','))
    if (panel === 'strain') off.delete('arrows')
    if (next === 'strain') off.add('arrows')
    set({ tool: next === 'sites' ? null : next, off: [...off].join() })
  }
  const selected = field.sites.find(({ code }) => code === params.get('site'))
  const failure = error ?? field.error

  return (
    <div className="field-page">
      <div className="toolbar">
        <FrameControl own={summary?.knownFrame} sites={field.sites} params={params} set={set} />
        <EpochChoice fallback={summary?.referenceEpoch} params={params} set={set} />
        <MapTools map={map} fileName={`velocities-${id}`} filesWithin={filesWithin} />
      </div>
      <MapView map={map} onClick={tool?.onClick}>
        {selected && <SiteCard site={selected} params={params} set={set} />}
      </MapView>
      <section className="side" aria-label="Sites">
        {failure && (
          <Failure error={failure}>{!velocities && params.size > 0 && <Link href="/">Reset the view</Link>}</Failure>
        )}
        {!isCurrent && (
          <Notice tone="warning">
            <span>
              This is adjustment {id}. <Link href="/">Show the current one</Link>
            </span>
          </Notice>
        )}
        {!summary?.knownFrame && view.frame !== 'ADJUSTMENT' && (
          <Notice tone="warning">
            <span>
              The frame of the data is not stated, and is taken to be ITRF2020. <Link href="/settings/">State it</Link>
            </span>
          </Notice>
        )}
        <div className="side-note">
          <Segmented label="Beside the map" value={panel} options={PANELS} onChange={openPanel} />
        </div>
        <Filters campaigns={campaigns} params={params} set={set} onSearch={() => map.controller?.fit(sites)} />
        {tool ? (
          tool.panel(map.bounds)
        ) : (
          <>
            <LayerChoice layers={layers} chosen="" set={set} />
            <SitesInView sites={sites} map={map} params={params} />
          </>
        )}
        <p className="side-note">
          {network.vectors.some(({ estimate }) => estimate.noise)
            ? 'Sigmas hold noise that is correlated in time.'
            : 'Sigmas are formal (white noise), and so too small.'}
        </p>
      </section>
    </div>
  )
}
