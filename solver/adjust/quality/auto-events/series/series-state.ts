/** One series during its search: the points in use, their noise, and the fit with the findings so far. */
import type { Epoch } from '../../../../geodesy/time.js'
import type { Series } from '../../../../noise/gls-fit.js'
import { GlsFit } from '../../../../noise/gls-fit.js'
import { samplingIntervalOf } from '../../../../noise/noise-shape.js'
import { firstFrom, functionOf, type Finding, type SearchedSeries } from './findings.js'
import { blundersIn, estimateNoise, Restlessness, type ComponentNoise } from './search-noise.js'
import { independentOf, SiteFit } from './site-fit.js'

export interface FittedFindings {
  fit: SiteFit
  /** The index of each point in use among the series' points. */
  rows: number[]
  /** The regressor of each step and relaxation. One that the others hold already has none. */
  regressorOf: Map<Finding, number>
}

export function pick(values: Float64Array, rows: readonly number[]): Float64Array {
  const picked = new Float64Array(rows.length)
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]!]!
  return picked
}

export class SeriesState {
  readonly intervalMs: number
  private blunders = new Set<number>()
  /** With the white noise of all points, in use or not. */
  private noise: ComponentNoise[]
  private restlessness: Restlessness[] = []

  constructor(readonly series: SearchedSeries) {
    this.intervalMs = samplingIntervalOf(series.epochs)
    const model = { processes: [], origin: series.epochs[0]! }
    this.noise = series.variances.map((variances) => ({ model, variances }))
  }

  /** Sorts out blunders and estimates the noise anew, beside these findings. */
  refitNoise(findings: readonly Finding[], thorough: boolean): void {
    this.blunders = new Set()
    const all = this.componentsWith(findings)
    all.components.forEach((series, a) => {
      const residuals = new GlsFit(series, this.noise[a]!.model).residuals()
      for (const i of blundersIn(residuals, series.variances)) this.blunders.add(all.rows[i]!)
    })

    const { components, rows } = this.componentsWith(findings)
    const stated = components.map((series, a) => ({ ...series, variances: pick(this.series.variances[a]!, rows) }))
    const estimated = estimateNoise(stated, this.intervalMs, thorough)
    this.restlessness = estimated.map(
      ({ model, variances }, a) => new Restlessness({ ...stated[a]!, variances }, model),
    )
    this.noise = estimated.map(({ model, variances }, a) => ({
      model: { ...model, origin: this.series.epochs[0]! },
      variances: spreadOver(this.series.variances[a]!, rows, variances),
    }))
  }

  fitWith(findings: readonly Finding[]): FittedFindings {
    const { components, rows, regressorOf } = this.componentsWith(findings)
    const { hints, declaredEpochs } = this.series
    const taken: Epoch[] = [...declaredEpochs, ...findings.flatMap(({ kind, epoch }) => (kind === 'step' ? epoch : []))]
    const models = this.noise.map(({ model }) => model)
    const relaxing = findings.flatMap(({ kind, epoch }) => (kind === 'log' ? epoch : []))
    const setting = { hints, taken, relaxing, models, intervalMs: this.intervalMs, restlessness: this.restlessness }
    return { fit: new SiteFit(components, setting), rows, regressorOf }
  }

  private componentsWith(findings: readonly Finding[]): Omit<FittedFindings, 'fit'> & { components: Series[] } {
    const { series } = this
    const inUse = new Uint8Array(series.epochs.length).fill(1)
    for (const row of this.blunders) inUse[row] = 0
    for (const finding of findings)
      if (finding.kind === 'exclude')
        inUse.fill(0, firstFrom(series.epochs, finding.epoch), firstFrom(series.epochs, finding.end))
    const rows: number[] = []
    for (let row = 0; row < inUse.length; row++) if (inUse[row]) rows.push(row)

    const epochs = pick(series.epochs, rows)
    const modelled = findings.filter(({ kind }) => kind !== 'exclude')
    const functions = [
      ...series.regressors.map((values) => pick(values, rows)),
      ...modelled.map((finding) => functionOf(finding, epochs)),
    ]
    const independent = independentOf(functions)
    const regressorOf = new Map<Finding, number>()
    independent.forEach((j, k) => {
      if (j >= series.regressors.length) regressorOf.set(modelled[j - series.regressors.length]!, k)
    })
    const regressors = independent.map((j) => functions[j]!)
    const components = series.values.map((values, a) => ({
      epochs,
      regressors,
      values: pick(values, rows),
      variances: pick(this.noise[a]!.variances, rows),
    }))
    return { components, rows, regressorOf }
  }
}

/** The estimated variances of some rows. Each other row gets its stated variance, scaled like that of the next such row. */
function spreadOver(stated: Float64Array, rows: readonly number[], estimated: Float64Array): Float64Array {
  let i = 0
  return stated.map((variance, row) => {
    if (row > rows[i]! && i + 1 < rows.length) i++
    return (variance * estimated[i]!) / stated[rows[i]!]!
  })
}
