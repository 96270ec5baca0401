import { useMemo } from 'react'
import { useQuery } from '../client/request'
import type { Mark, PlotContent } from '../plots/plot-content'
import { TimePlots } from '../plots/time-plots'
import { Segmented } from '../ui/controls'
import { ExportMenu, SERIES_FORMATS } from '../ui/export-menu'
import { Card } from '../ui/layout'
import { Failure, Loading } from '../ui/states'
import { PALETTES, useTheme } from '../ui/theme'
import { choiceIn, type SetParams } from '../ui/url-state'
import { equipmentTag, SERIES, type Estimate, type Site } from './site-data'

const seconds = (iso: string): number => Date.parse(iso) / 1000

function marksOf({ events, equipment }: Site, { firstEpoch, lastEpoch }: Estimate): Mark[] {
  return [
    ...events.flatMap(({ epoch, end, kind, state }, i): Mark[] => {
      const until = end ?? (kind === 'EXCLUDE' ? lastEpoch : null)
      const style = state === 'ACCEPTED' ? 'event' : 'proposed'
      return state === 'DISMISSED'
        ? []
        : [{ time: seconds(epoch ?? firstEpoch), end: until ? seconds(until) : undefined, tag: String(i + 1), style }]
    }),
    ...equipment.map(({ installedAt }, i): Mark => ({
      time: seconds(installedAt),
      tag: equipmentTag(i),
      style: 'equipment',
    })),
  ]
}

interface Props {
  site: Site
  estimate: Estimate
  params: URLSearchParams
  set: SetParams
  /** Called with the date of a click. */
  onPick?: (date: string) => void
  title?: string
}

export function SeriesCard({ site, estimate, params, set, onPick, title = 'Series' }: Props) {
  const view = choiceIn(params, 'view', ['detrended', 'observed', 'residual'] as const)
  const samples = Math.min(20_000, Math.ceil(60 * estimate.spanYears) + 100)
  const { data, error, isLoading } = useQuery(SERIES, {
    code: site.code,
    adjustment: estimate.adjustment.id,
    detrended: view !== 'observed',
    samples,
  })
  const colour = PALETTES[useTheme()].point
  const loaded = data?.site?.estimate

  const plots = useMemo(() => {
    if (!loaded) return undefined
    const { series, curve } = loaded
    const marks = marksOf(site, estimate)
    return (['north', 'east', 'up'] as const).map((axis): PlotContent => {
      const name = axis[0]!.toUpperCase() + axis.slice(1)
      const values = series[view === 'residual' ? 'residual' : 'observed'][axis]
      return {
        label: `${name} (mm)`,
        times: series.times,
        sets: [
          {
            name,
            colour,
            values,
            sigmas: series.sigma[axis],
            emphasised: series.fromCampaign,
            rejected: series.rejected,
          },
        ],
        line: { times: curve.times, values: view === 'residual' ? curve.times.map(() => 0) : curve.model[axis] },
        marks,
      }
    })
  }, [loaded, view, site, estimate, colour])

  const views = (
    <Segmented
      label="What is plotted"
      value={view}
      options={[
        ['observed', 'Observed'],
        ['detrended', 'Detrended'],
        ['residual', 'Residual'],
      ]}
      onChange={(next) => set({ view: next })}
    />
  )
  return (
    <Card
      title={title}
      actions={
        <div className="buttons">
          {views}
          <ExportMenu formats={SERIES_FORMATS} options={{ adjustment: estimate.adjustment.id, sites: site.code }} />
        </div>
      }
      wide
    >
      {error && <Failure error={error} />}
      {!plots && !error && <Loading what="the series" />}
      {plots && !error && (
        <div aria-busy={isLoading}>
          <TimePlots
            plots={plots}
            params={params}
            set={set}
            hint={onPick ? 'Drag to zoom. Click an epoch to add an event there.' : 'Drag to zoom.'}
            onPick={(time) => onPick?.(new Date(1000 * time).toISOString().slice(0, 10))}
          />
          <ul className="key">
            <li className="point">Permanent solution, ±1σ</li>
            <li className="campaign">Campaign, ±1σ</li>
            <li className="outlier">Rejected</li>
            <li className="beyond">Off the scale; zoom in to see it</li>
            <li className="model">Model</li>
            <li className="event">Event (dashed if proposed), numbered as below</li>
            <li className="equipment">Equipment change, lettered as below</li>
          </ul>
        </div>
      )}
    </Card>
  )
}
