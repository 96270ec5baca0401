/** A published velocity field on the map: by itself, behind an adjustment, or as the differences from one. */
import Link from 'next/link'
import { useMemo } from 'react'
import { request, useQuery } from '../client/request'
import { MapTools } from '../map/map-tools'
import { MapView } from '../map/map-view'
import type { MapSite } from '../map/scene'
import { useMap, within } from '../map/use-map'
import { useAction } from '../ui/action'
import { Segmented } from '../ui/controls'
import { AXES, count, fixed, moment } from '../ui/format'
import { Numbers, Table } from '../ui/layout'
import { Await, Notice } from '../ui/states'
import { choiceIn, type SetParams } from '../ui/url-state'
import { sitesOf, type Layer, type VelocityField } from '../field/field-data'
import { FrameControl } from '../field/frame-control'
import { FAMILIES, frameIn } from '../field/view-params'
import { EpochChoice, epochIn } from '../ui/epoch-choice'
import { LayerChoice, shortName } from '../field/layer-choice'
import { differenceSites, PUBLISHED, publishedSites, STATE_FRAME, type Published } from './published-data'
import { SiteCard } from '../field/site-card'
import { SiteTable } from '../field/site-table'

/** A network's few far-off stations would leave the rest a speck. */
function coreOf(sites: MapSite[]): MapSite[] {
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
  field: VelocityField | null
  params: URLSearchParams
  set: SetParams
}

export function PublishedView(props: Props) {
  const { layer, field, params } = props
  const query = useQuery(PUBLISHED, {
    id: layer.id,
    frame: layer.knownFrame && frameFor(field, params),
    adjustment: params.get('adjustment'),
    epoch: epochIn(params) ?? field?.adjustment.summary?.referenceEpoch,
    compare: field !== null && layer.knownFrame !== null,
  })
  return (
    <Await query={query} what={layer.name}>
      {({ publishedField }) => publishedField && <PublishedMap {...props} published={publishedField} />}
    </Await>
  )
}

/** Beside an adjustment that is shown untransformed, the field goes into that one's frame. */
function frameFor(field: VelocityField | null, params: URLSearchParams) {
  const frame = frameIn(params)
  return frame === 'ADJUSTMENT' && field && params.get('show') !== 'alone'
    ? (field.adjustment.summary?.knownFrame ?? 'ITRF2020')
    : frame
}

function PublishedMap({ layer, layers, field, published, params, set }: Props & { published: Published }) {
  const { comparison } = published
  const show = field && comparison ? choiceIn(params, 'show', ['both', 'difference', 'alone'] as const) : 'alone'
  const content = useMemo(() => {
    const theirs = publishedSites(published)
    const ours = field ? sitesOf(field) : []
    const simulated = published.simulated || (show !== 'alone' && (field?.adjustment.summary?.simulated ?? false))
    const title = `adjustment ${field?.adjustment.id}`
    const name = shortName(layer.name)
    const shown =
      show === 'alone'
        ? {
            sites: theirs,
            title: 'Published velocities',
            caption: `${name}: ${published.vectors[0]?.velocity.frame ?? ''}`,
          }
        : show === 'both'
          ? {
              sites: ours,
              title: `Velocities, ${title}`,
              caption: `${field!.frame}, at ${moment(field!.epoch)}`,
              backdrop: { name, sites: theirs },
            }
          : {
              sites: differenceSites(published, ours),
              title: 'Differences',
              caption: `The ${title} less ${name}, in ${comparison!.frame}`,
            }
    return { ...shown, all: shown.sites, focus: coreOf(shown.sites), simulated }
  }, [published, comparison, field, layer.name, show])
  const map = useMap(content, params, set)
  const { sites } = content
  const inView = useMemo(() => within(map.bounds, sites), [map.bounds, sites])
  const adjustment = params.get('adjustment')
  const selected = sites.find(({ code }) => code === params.get('site'))

  return (
    <div className="field-page">
      <div className="toolbar">
        {layer.knownFrame && show !== 'difference' ? (
          <FrameControl own={layer.knownFrame} sites={[]} params={params} set={set} />
        ) : (
          <div className="buttons" />
        )}
        <EpochChoice fallback={field?.adjustment.summary?.referenceEpoch ?? 'latest'} params={params} set={set} />
        <MapTools map={map} fileName={`published-${layer.id}-${show}`} />
      </div>
      <MapView map={map}>
        {selected && (
          <SiteCard
            site={selected}
            adjustment={adjustment}
            epoch={params.get('epoch')}
            set={(changes) => set({ ...changes, ...('fixed' in changes && { layer: null }) })}
          />
        )}
      </MapView>
      <section className="side" aria-label="Sites">
        <LayerChoice layers={layers} chosen={layer.id} set={set} required={!field} />
        <FrameStatement layer={layer} />
        {!field && (
          <p className="side-note">
            This field is as others published it. For one of your own, <Link href="/campaigns/">import solutions</Link>{' '}
            and <Link href="/adjustments/">adjust</Link> them.
          </p>
        )}
        {comparison && (
          <div className="side-note">
            <Segmented
              label="What is shown"
              value={show}
              options={[
                ['both', 'Both fields'],
                ['difference', 'Differences'],
                ['alone', 'Published only'],
              ]}
              onChange={(next) => set({ show: next, scale: null })}
            />
            <Agreement comparison={comparison} />
          </div>
        )}
        <p className="side-note" role="status">
          {published.vectors.length === 0
            ? 'It has no velocities. Import the VEL file of a Bernese CRD file under the same name.'
            : `${inView.length.toLocaleString('en')} of ${count(sites.length, 'site')} in view, in mm/yr.`}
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
      </section>
    </div>
  )
}

function FrameStatement({ layer: { id, frame, knownFrame } }: { layer: Layer }) {
  const { run, busy, failure } = useAction()
  const choice = (
    <label>
      It was published in{' '}
      <select
        value={knownFrame ?? ''}
        disabled={busy}
        onChange={({ target: { value } }) => run(() => request(STATE_FRAME, { id, frame: value }))}
      >
        {!knownFrame && <option value="">{frame ?? 'choose…'}</option>}
        {Object.values(FAMILIES)
          .flat()
          .filter((name) => name !== 'ADJUSTMENT')
          .map((name) => (
            <option key={name} value={name}>
              {name === knownFrame && frame !== name ? `${frame} (${name})` : name}
            </option>
          ))}
      </select>
    </label>
  )
  return (
    <>
      {knownFrame ? (
        <p className="side-note">{choice}</p>
      ) : (
        <Notice tone="warning">
          <span>Its frame is not known, so it is shown as it stands and cannot be compared. {choice}</span>
        </Notice>
      )}
      {failure}
    </>
  )
}

function Agreement({
  comparison: { sites, mean, rms, elsewhere },
}: {
  comparison: NonNullable<Published['comparison']>
}) {
  return (
    <>
      {mean && rms ? (
        <Table
          label="Adjustment less published field"
          headings={[`${count(sites.length, 'site')} in common`, '#East', '#North', '#Up']}
        >
          {Object.entries({ 'Mean difference': mean, 'RMS difference': rms }).map(([name, rate]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <Numbers values={AXES.map((axis) => fixed(rate[axis]))} />
            </tr>
          ))}
        </Table>
      ) : (
        <p>It has no site in common with the adjustment.</p>
      )}
      {elsewhere.length > 0 && (
        <p>Not compared, because the code stands for another place there: {elsewhere.join(', ')}.</p>
      )}
    </>
  )
}
