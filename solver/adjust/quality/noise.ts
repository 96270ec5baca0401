/** Each site's white and flicker noise: from its own residuals, or where those are too few, the network's. */
import { Flicker } from '../../noise/flicker.js'
import { fitComponents, type NoiseFit } from '../../noise/noise-estimation.js'
import type { NoisySeries } from '../../noise/noise-filter.js'
import type { WorkerPool } from '../../parallel/worker-pool.js'
import { DAY_MS, YEAR_MS } from '../../geodesy/time.js'
import { vector3, type Vector3 } from '../../geodesy/vector.js'
import { Basis } from '../../linalg/basis.js'
import { dot } from '../../linalg/dense.js'
import { median, sum } from '../../linalg/small.js'
import { sampled } from '../model/model.js'
import { counter, type Supervision } from '../../domain/progress.js'
import type { Round } from '../residuals/residuals.js'
import { DEPENDENT } from '../model/terms.js'
import { componentOf, squaresOf, type ResidualSeries } from '../residuals/residual-series.js'

/** Below this many spare points, or this span, a series says too little of its noise. */
const FEWEST_POINTS = 20
const SHORTEST_MS = 0.5 * YEAR_MS
/** Below this many points the ratio of the two noises leans on the network's. */
const WELL_DETERMINED_POINTS = 500
/** The least share of a site's noise that is taken to stay in its residuals. */
const LEAST_REDUNDANCY = 0.1

/** A site's permanent residuals in east, north and up, with the noise that fits each. */
export interface SiteFit {
  residuals: ResidualSeries
  rows: number[]
  /** The site's term behind each regressor. */
  terms: number[]
  components: NoisySeries[]
  fits: NoiseFit[]
  /** The sampling interval. */
  intervalMs: number
  /** The share of its noise that the transformations leave in its residuals. */
  redundancy: Vector3
}

/** Of the noise itself, and not only of what the residuals show. In m². */
export interface Noise {
  /** The white noise as a multiple of the variances that the series shows. */
  whiteFactor: Vector3
  whiteVariance: Vector3
  flickerPower: Vector3
  /** How much flicker noise adds to the scatter about the model. */
  flickerScatter: Vector3
}

export interface NetworkNoise {
  sites: Map<ResidualSeries, SiteFit & Noise>
  /** The median of those; null where there is none. */
  usual: Noise | null
}

export async function estimateNoise(
  { seriesBySite }: Round,
  pool: WorkerPool,
  supervision: Supervision,
): Promise<NetworkNoise> {
  const fitted = [...seriesBySite.values()].flatMap((residuals): SiteFit[] => {
    const series = residuals.site.kind === 'permanent' && seriesOf(residuals)
    return series ? [{ ...series, fits: [] }] : []
  })
  const count = counter('noise', fitted.length, supervision)
  const fit = (items: SiteFit[], priors?: number[]): Promise<void> =>
    pool.run({
      task: fitComponents,
      items,
      inputOf: ({ components }) => ({ components, priors }),
      take(fits, site) {
        site.fits = fits
        if (!priors) count()
      },
    })
  await fit(fitted)
  await fit(
    fitted.filter(({ rows }) => rows.length < WELL_DETERMINED_POINTS && fitted.length > 2),
    vector3((a) => median(fitted.map(({ fits }) => fits[a]!.logRatio))),
  )

  const sites = new Map(fitted.map((site) => [site.residuals, { ...site, ...noiseOf(site) }]))
  const usual = (key: keyof Noise): Vector3 => vector3((a) => median([...sites.values()].map((site) => site[key][a]!)))
  if (sites.size === 0) return { sites, usual: null }
  return {
    sites,
    usual: {
      whiteFactor: usual('whiteFactor'),
      whiteVariance: usual('whiteVariance'),
      flickerPower: usual('flickerPower'),
      flickerScatter: usual('flickerScatter'),
    },
  }
}

function seriesOf(residuals: ResidualSeries): Omit<SiteFit, 'fits'> | null {
  const { site, series } = residuals
  const rows = residuals.rowsInUse('permanent')
  const epochs = new Float64Array(rows.map((row) => series.epochs[row]!))
  const spanMs = epochs.at(-1)! - epochs[0]!
  if (rows.length < site.terms.length + FEWEST_POINTS || spanMs < SHORTEST_MS) return null
  const redundancy = vector3((a) => sum(componentOf(residuals.redundancyEnu, rows, a)) / rows.length)
  if (Math.min(...redundancy) < LEAST_REDUNDANCY) return null

  const basis = new Basis()
  const columns = site.terms.map((term) => sampled(site, term, rows))
  const terms = [...columns.keys()].filter(
    (k) => basis.add(columns[k]!, DEPENDENT * Math.sqrt(dot(columns[k]!, columns[k]!))) > 0,
  )
  const intervalMs = Math.max(DAY_MS, median(epochs.subarray(1).map((epoch, i) => epoch - epochs[i]!)))
  const flicker = new Flicker(epochs, intervalMs, spanMs)
  const components = [0, 1, 2].map((a) => ({
    flicker,
    regressors: terms.map((k) => columns[k]!),
    values: componentOf(series.residualEnu, rows, a),
    variances: squaresOf(series.sigmaEnu, rows, a),
  }))
  return { residuals, rows, terms, components, intervalMs, redundancy }
}

function noiseOf({ components, fits, redundancy }: SiteFit): Noise {
  const whiteFactor = vector3((a) => fits[a]!.scale)
  const flickerPower = vector3((a) => (whiteFactor[a]! * fits[a]!.ratio) / redundancy[a]!)
  return {
    whiteFactor,
    flickerPower,
    whiteVariance: vector3((a) => (whiteFactor[a]! * median(components[a]!.variances)) / redundancy[a]!),
    flickerScatter: vector3((a) => {
      const { values, variances } = components[a]!
      return Math.max(0, dot(values, values) - whiteFactor[a]! * sum(variances)) / values.length / redundancy[a]!
    }),
  }
}
