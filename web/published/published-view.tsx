/** A published velocity field on the map: by itself, behind an adjustment, or as the differences from one. */
import Link from 'next/link'
import { useMemo } from 'react'
import { currentOf, useQuery, type ExportOptions } from '../client/request'
import {
  captionWithout,
  useAdjustedField,
  type Campaign,
  type FieldSite,
  type Layer,
  type Network,
} from '../field/field-data'
import { fieldFiles, NO_SITES, VECTOR_FORMATS } from '../field/field-files'
import { Filters } from '../field/filters'
import { FixedFrame, FrameControl } from '../field/frame-control'
import { LayerChoice, shortName } from '../field/layer-choice'
import { SiteCard } from '../field/site-card'
import { useSelection } from '../field/site-filter'
import { SitesInView } from '../field/site-table'
import { frameIn } from '../field/view-params'
import { useGridTool } from '../grid/grid-tool'
import type { Bounds } from '../../drawing/map/viewport'
import { MapTools } from '../map/map-tools'
import { MapView } from '../map/map-view'
import { keyOf } from '../../drawing/map/scene'
import { useMap, within } from '../map/use-map'
import { Segmented } from '../ui/controls'
import { EpochChoice, epochIn } from '../ui/epoch-choice'
import { serverFiles, type FileGroup } from '../ui/export-menu'
import { count, moment } from '../ui/format'
import { Failure, Loading } from '../ui/states'
import { choiceIn, type SetParams } from '../ui/url-state'
import { Agreement } from './agreement'
import { FrameStatement } from './frame-statement'
import { COMPARISON, differenceSites, PUBLISHED, publishedSites } from './published-data'

const SHOWN = [
  ['both', 'Both fields'],
  ['difference', 'Differences'],
  ['alone', 'Published only'],
] as const

const PANELS = [
  ['sites', 'Sites'],
  ['grid', 'Grid'],
] as const

/** A network's few far-off stations would leave the rest a speck. */
function coreOf(sites: FieldSite[]): FieldSite[] {
  const range = (key: 'latitude' | 'longitude'): number[] => {
    const sorted = sites.map((site) => site[key]).sort((a, b) => a - b)
    const tail = Math.floor(0.03 * sorted.length)
    return [sorted[tail]!, sorted.at(-1 - tail)!]
  }
  const [south, north] = range('latitude')
  const [west, east] = range('longitude')
  return within({ south: south!, north: north!, west: west!, east: east! }, sites)
}

interface Props {
  layer: Layer
  layers: Layer[]
  network: Network | null
  /** Of the last refresh of the network. */
  error: Error | undefined
  campaigns: Campaign[]
  params: URLSearchParams
  set: SetParams
}

/** What the map and the table hold. */
interface Content {
  sites: FieldSite[]
  title: string
  /** Undefined while the vectors are not there. */
  caption: string | undefined
  files: (sites: FieldSite[]) => FileGroup[]
}

function usePublished({ layer, network, params }: Props) {
  const compared = layer.knownFrame && network
  const show = compared
    ? choiceIn(
        params,
        'show',
        SHOWN.map(([key]) => key),
      )
    : 'alone'
  const adjustment = compared?.adjustment
  const epoch = epochIn(params) ?? adjustment?.summary?.referenceEpoch
  const chosen = frameIn(params)
  // Beside an adjustment that is shown untransformed, the field goes into that one's frame.
  const ownFrame = show === 'alone' ? null : (adjustment?.summary?.knownFrame ?? 'ITRF2020')
  const frame = layer.knownFrame && (chosen === 'ADJUSTMENT' ? ownFrame : chosen)

  const query = useQuery(PUBLISHED, { id: layer.id, frame, epoch })
  const comparing = useQuery(COMPARISON, adjustment ? { id: layer.id, adjustment: adjustment.id, epoch } : null)
  const ours = useAdjustedField(compared, { epoch, frame: chosen })
  const published = query.data?.publishedField
  const isCurrent = currentOf(query) !== undefined
  const comparison = currentOf(comparing)?.publishedField?.comparison ?? undefined
  const theirs = useMemo(() => (published ? publishedSites(published, isCurrent) : []), [published, isCurrent])
  const differences = useMemo(() => differenceSites(ours.sites, comparison), [ours.sites, comparison])

  const name = shortName(layer.name)
  const vectorFiles = (sites: FieldSite[], caption: string | undefined, options: ExportOptions): FileGroup => ({
    note: `${count(sites.length, 'site')}. ${caption}.`,
    files: serverFiles(VECTOR_FORMATS, { ...options, epoch, sites: sites.map(keyOf) }),
  })
  const when = epoch ? `at ${moment(epoch)}` : 'latest velocities'
  const ofTheirs = isCurrent ? `${name}: ${published?.vectors[0]?.velocity.frame ?? 'no frame'}, ${when}` : undefined
  const ofDifferences = comparison && `Adjustment ${adjustment?.id} less ${name}, in ${comparison.frame}, ${when}`
  const contents: Record<typeof show, Content> = {
    alone: {
      sites: theirs,
      title: 'Published velocities',
      caption: ofTheirs,
      files: (sites) => [vectorFiles(sites, ofTheirs, { field: layer.id, frame })],
    },
    both: {
      sites: ours.sites,
      title: `Velocities, adjustment ${adjustment?.id}`,
      caption: ours.velocities && ours.caption,
      files: (sites) => [
        ...fieldFiles(sites, { adjustment: adjustment!.id, epoch, frame: chosen }, ours.velocities!),
        { note: `These hold the adjustment. For ${name}, choose "Published only".`, files: {} },
      ],
    },
    difference: {
      sites: differences,
      title: 'Differences',
      caption: ofDifferences,
      files: (sites) => [
        vectorFiles(sites, ofDifferences, { adjustment: adjustment?.id, lessField: layer.id, assume: 'ITRF2020' }),
      ],
    },
  }
  return {
    show,
    source: { published: layer.id, frame, epoch },
    content: contents[show],
    theirs,
    comparison,
    canCompare: adjustment !== undefined,
    isLoaded: published !== undefined,
    credit: published?.credit,
    simulated: published?.simulated === true || (show !== 'alone' && adjustment?.summary?.simulated === true),
    error: query.error ?? comparing.error ?? ours.error,
  }
}

export function PublishedView(props: Props) {
  const published = usePublished(props)
  if (published.isLoaded || published.error) return <PublishedMap {...props} published={published} />
  return <Loading what={props.layer.name} />
}

function PublishedMap(props: Props & { published: ReturnType<typeof usePublished> }) {
  const { layer, layers, network, campaigns, params, set } = props
  const { show, content, theirs, comparison, canCompare, isLoaded, simulated, credit } = props.published
  const error = props.error ?? props.published.error
  const { found: sites, filtered } = useSelection(content.sites, params, campaigns)
  const hasGrid = show === 'alone' && params.get('tool') === 'grid'
  const interpolated = filtered.length < content.sites.length ? filtered.map(keyOf) : null
  const grid = useGridTool(hasGrid ? { ...props.published.source, sites: interpolated } : null, params, set)
  const behind = useSelection(theirs, params, campaigns).found
  const backdrop = useMemo(
    () => (show === 'both' ? { name: shortName(layer.name), sites: behind } : undefined),
    [show, layer.name, behind],
  )
  const focus = useMemo(() => coreOf(content.sites), [content.sites])
  const ownCredits = show === 'alone' ? undefined : network?.adjustment.settings.credit
  const credits = useMemo(
    () => [...new Set([...(ownCredits ?? []), ...(credit ? [credit] : [])])],
    [ownCredits, credit],
  )
  const map = useMap(
    {
      all: content.sites,
      sites,
      focus,
      backdrop,
      overlay: grid.overlay,
      isReady: content.caption !== undefined,
      title: content.title,
      caption: content.caption ?? captionWithout(error),
      simulated,
      credits,
    },
    params,
    set,
  )
  function filesWithin(bounds: Bounds | undefined): FileGroup[] {
    const shown = within(bounds, sites)
    return [...grid.files(bounds), ...(shown.length > 0 && map.isReady ? content.files(shown) : [NO_SITES])]
  }
  const selected = content.sites.find((site) => keyOf(site) === params.get('site'))

  return (
    <div className="field-page">
      <div className="toolbar">
        {layer.knownFrame && show !== 'difference' ? (
          <FrameControl own={layer.knownFrame} params={params} set={set} />
        ) : (
          <FixedFrame text={layer.knownFrame ? "The adjustment's" : 'As published'} />
        )}
        <EpochChoice
          fallback={canCompare ? network?.adjustment.summary?.referenceEpoch : 'latest'}
          params={params}
          set={set}
        />
        <MapTools map={map} fileName={`published-${layer.id}-${show}`} filesWithin={filesWithin} />
      </div>
      <MapView map={map}>{selected && <SiteCard site={selected} params={params} set={set} />}</MapView>
      <section className="side" aria-label="Sites">
        {error && <Failure error={error} />}
        <LayerChoice layers={layers} chosen={layer.id} set={set} required={!network} />
        <FrameStatement layer={layer} />
        {!network && (
          <p className="side-note">
            This field is as others published it. For one of your own, <Link href="/campaigns/">import solutions</Link>{' '}
            and <Link href="/adjustments/">adjust</Link> them.
          </p>
        )}
        {canCompare && (
          <div className="side-note">
            <Segmented
              label="What is shown"
              value={show}
              options={SHOWN}
              onChange={(next) => set({ show: next, scale: null })}
            />
            {comparison && <Agreement comparison={comparison} />}
          </div>
        )}
        {show === 'alone' && (
          <div className="side-note">
            <Segmented
              label="Beside the map"
              value={hasGrid ? 'grid' : 'sites'}
              options={PANELS}
              onChange={(next) => set({ tool: next === 'grid' ? next : null })}
            />
          </div>
        )}
        <Filters
          campaigns={show === 'alone' ? undefined : campaigns}
          params={params}
          set={set}
          onSearch={() => map.controller?.fit(sites)}
        />
        {isLoaded && theirs.length === 0 ? (
          <p className="side-note" role="status">
            It has no velocities. Import the VEL file of a Bernese CRD file under the same name.
          </p>
        ) : hasGrid ? (
          grid.panel(map.bounds)
        ) : (
          <SitesInView sites={sites} map={map} params={params} />
        )}
      </section>
    </div>
  )
}
