/** The three plots of a site's series. A click on a point or a drag across a stretch begins an event. */
import { useMemo } from 'react'
import { currentOf, useQuery } from '../client/request'
import { TimePlots } from '../plots/time-plots'
import { Segmented } from '../ui/controls'
import { Failure, Loading } from '../ui/states'
import { choiceIn, type SetParams } from '../ui/url-state'
import type { PlotDraft } from './event-dialog'
import { epochBefore, stretchOver } from './points'
import { marksOf, plotsOf, plottedRowsOf, pointOf } from './series-content'
import { SERIES } from './series-data'
import type { Estimate, Site } from './site-data'
import './site.css'

const VIEWS = [
  ['observed', 'Observed'],
  ['detrended', 'Detrended'],
  ['residual', 'Residual'],
] as const

const CAPTIONS = {
  observed: 'Observed positions.',
  detrended: 'Observed positions less the trend.',
  residual: 'Observed positions less the model.',
}

const viewIn = (params: URLSearchParams) => choiceIn(params, 'view', ['detrended', 'observed', 'residual'] as const)

export const ViewChoice = ({ params, set }: { params: URLSearchParams; set: SetParams }) => (
  <Segmented label="What is plotted" value={viewIn(params)} options={VIEWS} onChange={(view) => set({ view })} />
)

export interface SeriesProps {
  site: Site
  estimate: Estimate
  params: URLSearchParams
  set: SetParams
  onDraft: (draft: PlotDraft) => void
  /** The id of an event to set off from the others. */
  chosenId?: string
}

export function SeriesPlots({ site, estimate, params, set, onDraft, chosenId }: SeriesProps) {
  const view = viewIn(params)
  const query = useQuery(SERIES, {
    code: site.code,
    adjustment: estimate.adjustment.id,
    detrended: view !== 'observed',
    samples: Math.min(20_000, Math.ceil(60 * estimate.spanYears) + 100),
  })
  const loaded = query.data?.site?.estimate

  const content = useMemo(() => {
    if (!loaded) return undefined
    const { series, curve } = loaded
    const rows = plottedRowsOf(series)
    const marks = marksOf(site, chosenId)
    const plots = plotsOf({ series, rows, curve, marks, showsResiduals: view === 'residual' })
    return { plots, times: plots[0]!.times, pointAt: (row: number) => pointOf(series, rows[row]!) }
  }, [loaded, view, site, chosenId])

  if (query.error && !currentOf(query)) return <Failure error={query.error} />
  if (!content) return <Loading what="the series" />
  const { plots, times, pointAt } = content

  function exclude(range: [number, number]): void {
    const stretch = stretchOver(times, range)
    if (stretch) onDraft({ kind: 'EXCLUDE', ...stretch })
  }
  function noteOn(row: number): string {
    const point = pointAt(row)
    if (!point) return 'excluded'
    return [point.fromCampaign && 'campaign', point.rejected && 'rejected'].filter(Boolean).join(', ')
  }
  return (
    <div className="series" aria-busy={query.isPrevious} inert={query.isPrevious}>
      <TimePlots
        plots={plots}
        params={params}
        set={set}
        hint="Drag to zoom. Click a point to add an event there, or to keep or reject it."
        onPick={(row) => onDraft({ epoch: epochBefore(times, row), point: pointAt(row) })}
        onExclude={exclude}
        noteOn={noteOn}
        figure={{
          adjustment: estimate.adjustment.id,
          kind: 'Series',
          fileName: `${site.code}-${view}`,
          title: [site.code, site.description].filter(Boolean).join(', '),
          caption: CAPTIONS[view],
        }}
      />
      <ul className="key">
        <li className="point">Permanent, ±1σ</li>
        <li className="campaign">Campaign, ±1σ</li>
        <li className="outlier">Rejected</li>
        <li className="excluded">Excluded</li>
        <li className="beyond">Off the scale</li>
        <li className="model">Model</li>
        <li className="event">Event (dashed if proposed, * if automatic)</li>
        <li className="equipment">Equipment change</li>
      </ul>
    </div>
  )
}
