/** Each site's noise, and the generalised least-squares fit of its own terms to its permanent residuals. */
import { counter, type Supervision } from '../../../domain/progress.js'
import type { SiteNoise } from '../../../domain/result.js'
import { vector3, type Vector3 } from '../../../geodesy/vector.js'
import { sum } from '../../../linalg/small.js'
import { networkPrior } from '../../../noise/network-prior.js'
import { surveyComponents, type NoiseSurvey } from '../../../noise/noise-survey.js'
import { powerLawModel } from '../../../noise/power-law.js'
import { unpredicted, type Prediction } from '../../../noise/prediction.js'
import { fitStation, fitUnder, type ComponentFit, type FittedComponent } from '../../../noise/station-fit.js'
import type { WorkerPool } from '../../../parallel/worker-pool.js'
import type { MatrixHandle } from '../../../storage/matrix-store.js'
import type { SiteModel } from '../../model/model.js'
import type { Round } from '../../residuals/residuals.js'
import type { AssumedNoise } from '../assumed-noise.js'
import { permanentSeriesOf, type PermanentSeries } from './permanent-series.js'
import { usualNoiseOf, type UsualNoise } from './usual-noise.js'

/** A station that tells its own noise. Its gains are too many to keep in memory for all. */
export interface Station {
  series: PermanentSeries
  components: (Omit<FittedComponent, 'gains'> & { gains: MatrixHandle })[]
}

export interface SiteFit {
  series: PermanentSeries
  from: SiteNoise['from']
  /** East, north and up. Those of an epoch site have no coefficients. */
  components: Omit<ComponentFit, 'gains'>[]
  /** Of the residuals whose noise was measured. It is 1 for noise that is taken from elsewhere. */
  redundancy: Vector3
}

export interface SiteFits {
  sites: Map<SiteModel, SiteFit>
  stations: Station[]
  /** Of the sites that cannot tell their own. */
  usual: UsualNoise
}

interface Context {
  stated: AssumedNoise | undefined
  varianceFactor: number
  pool: WorkerPool
  supervision: Supervision
}

export async function fitSites(round: Round, context: Context): Promise<SiteFits> {
  const all = [...round.seriesBySite.values()].map(permanentSeriesOf)
  const stations = await fitStations(
    all.filter(({ tellsItsNoise }) => tellsItsNoise),
    context,
  )
  const usual = usualNoiseOf(stations, context.stated, context.varianceFactor)
  const fitted = new Map(stations.map(({ series, components }) => [series, components]))
  const fits = all.map((series): SiteFit => {
    const components = fitted.get(series)
    if (components) return { series, from: 'site', components, redundancy: series.redundancy }
    return { series, from: usual.from, components: fitUnderUsual(series, usual), redundancy: vector3(() => 1) }
  })
  return { sites: new Map(fits.map((fit) => [fit.series.site, fit])), stations, usual }
}

async function fitStations(all: PermanentSeries[], { pool, supervision }: Context): Promise<Station[]> {
  const count = counter('noise', 2 * all.length, supervision)
  const surveys = new Map<PermanentSeries, NoiseSurvey[]>()
  await pool.run({
    task: surveyComponents,
    items: all,
    inputOf: ({ components }) => ({ components }),
    take(own, series) {
      surveys.set(series, own)
      count()
    },
  })

  const prior = networkPrior([...surveys.values()], stepsPerYear(all))
  const stations: Station[] = []
  await pool.run({
    task: fitStation,
    items: all,
    inputOf: (series) => {
      const { components, campaignEpochs } = series
      return { components, campaignEpochs, surveys: surveys.get(series)!, prior }
    },
    take(fits, series) {
      stations.push({ series, components: fits.map((fit) => ({ ...fit, gains: pool.store.keep(fit.gains) })) })
      count()
    },
  })
  return stations
}

function stepsPerYear(all: readonly PermanentSeries[]): number {
  const steps = all.flatMap(({ site }) =>
    site.terms.filter((term) => term.role === 'event' && term.event.kind === 'step'),
  )
  return steps.length === 0 ? 0 : steps.length / sum(all.map(({ site }) => site.spanYears))
}

function fitUnderUsual(series: PermanentSeries, { laws, whiteFactor }: UsualNoise): SiteFit['components'] {
  const { site, campaignEpochs } = series
  return series.components.map((component, a) => {
    const noise = powerLawModel(laws[a]!, site.epochs[0]!)
    if (series.terms.length === 0) return withoutTerms(unpredicted(noise, campaignEpochs))
    const variances = component.variances.map((variance) => whiteFactor[a]! * variance)
    return fitUnder({ ...component, variances }, noise, campaignEpochs)
  })
}

const withoutTerms = (prediction: Prediction): SiteFit['components'][number] => ({
  coefficients: new Float64Array(0),
  covariance: new Float64Array(0),
  prediction,
})
