/** A site less another one, which the user chooses: the rates, and the series as plots. */
import { geoDistance } from 'd3-geo'
import { useMemo } from 'react'
import { currentOf, useQuery } from '../client/request'
import type { PlotContent } from '../../drawing/plots/plot-content'
import type { PlotFigure } from '../plots/save-figure'
import { TimePlots } from '../plots/time-plots'
import { epochIn } from '../ui/epoch-choice'
import { AXES, fixed, withSigma } from '../ui/format'
import { Card, Numbers, Table } from '../ui/layout'
import { Failure, Loading } from '../ui/states'
import type { SetParams } from '../ui/url-state'
import { BASELINE, OTHER_ENDS, type Baseline } from './baseline-data'

const EARTH_RADIUS_KM = 6371
const LABELS = { east: 'East', north: 'North', up: 'Up', length: 'Length' } as const

interface Address {
  params: URLSearchParams
  set: SetParams
}

interface Props extends Address {
  site: { code: string; latitude: number; longitude: number }
  adjustment: string
}

export function BaselineCard({ site, adjustment, params, set }: Props) {
  const { code } = site
  const from = params.get('from')?.toUpperCase() ?? ''
  const ends = useQuery(OTHER_ENDS, { adjustment })
  const query = useQuery(BASELINE, from ? { code, from, adjustment, epoch: epochIn(params) } : null)
  const baseline = currentOf(query)?.site?.estimate?.baseline
  const error = query.error ?? ends.error
  const others = (ends.data?.velocityField?.vectors ?? [])
    .filter((other) => other.code !== code)
    .map((other) => ({
      code: other.code,
      km: EARTH_RADIUS_KM * geoDistance([site.longitude, site.latitude], [other.longitude, other.latitude]),
    }))
    .sort((a, b) => a.km - b.km)
  const figure = {
    adjustment,
    kind: 'Baseline',
    fileName: `baseline-${code}-${from}`,
    title: `${code} less ${from}`,
    caption: 'The error bars take the two sites as independent.',
  }
  const choice = (
    <select aria-label="Other end of the baseline" value={from} onChange={(event) => set({ from: event.target.value })}>
      <option value="">No other site</option>
      {others.map((other) => (
        <option key={other.code} value={other.code}>
          {other.code} ({fixed(other.km, other.km < 10 ? 1 : 0)} km)
        </option>
      ))}
    </select>
  )
  return (
    <Card title={from ? `Baseline: ${code} less ${from}` : 'Baseline'} actions={choice} wide>
      {error && <Failure error={error} />}
      {!from && <p className="hint">Choose another site to subtract. Errors that the two share cancel.</p>}
      {from && !baseline && !error && <Loading what="the baseline" />}
      {baseline && <Rates baseline={baseline} />}
      {baseline && <BaselinePlots baseline={baseline} figure={figure} params={params} set={set} />}
    </Card>
  )
}

function Rates({ baseline: { rate, length, lengthRate, lengthRateSigma } }: { baseline: Baseline }) {
  const apart = `The sites are ${fixed(length, 3)} m apart.`
  if (!rate) return <p className="hint">{apart} There is no rate, because one of them has no velocity.</p>
  const rates = AXES.map((axis) => withSigma(rate[axis], rate.sigma[axis]))
  return (
    <>
      <Table label="Rates of the baseline" headings={Object.values(LABELS).map((label) => `#${label}`)}>
        <tr>
          <Numbers values={[...rates, withSigma(lengthRate!, lengthRateSigma!)]} />
        </tr>
      </Table>
      <p className="hint">
        In mm/yr, with 1σ from the full covariance. {apart} Frame: {rate.frame}. East and north hold the turn of the
        plate in that frame, and the length does not.
      </p>
    </>
  )
}

function BaselinePlots({ baseline, figure, params, set }: Address & { baseline: Baseline; figure: PlotFigure }) {
  const plots = useMemo(() => {
    const { times, observed, model, sigma, rejected, fromCampaign: emphasised } = baseline
    return (Object.keys(LABELS) as (keyof typeof LABELS)[]).map((key): PlotContent => ({
      label: `${LABELS[key]} (mm)`,
      times,
      sets: [
        {
          name: LABELS[key],
          values: observed[key],
          sigmas: sigma[key],
          rejected,
          emphasised,
        },
      ],
      line: { times, values: model[key] },
    }))
  }, [baseline])
  if (baseline.times.length === 0) return <p role="status">The two sites were never observed at the same time.</p>
  const hint = 'The line joins the values of the model. The error bars take the two sites as independent.'
  return <TimePlots plots={plots} params={params} set={set} hint={hint} figure={figure} />
}
