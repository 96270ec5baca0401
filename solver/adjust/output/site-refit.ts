/** Sets up the refit of one site of a result, so that it weights the points as the adjustment did. */
import { SeriesRefit, type RefitModel, type RefitPoint } from '../../analysis/series-refit.js'
import type { SiteEvent } from '../../domain/records.js'
import type { Result, SiteNoise, SiteResult, SiteSeries } from '../../domain/result.js'
import { DAY_MS, seasonalAngle, yearsBetween, type Epoch } from '../../geodesy/time.js'
import { vector3, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { median, sum } from '../../linalg/small.js'
import type { NoiseModel } from '../../noise/noise-model.js'
import { powerLawModel } from '../../noise/power-law.js'
import { componentOf, type ResidualSeries } from '../residuals/residual-series.js'

/** Below this share the residuals show too little of an event to scale them up by it. */
const LEAST_SHARE = 0.1

export interface RefitSource {
  result: Result
  site: SiteResult
  series: SiteSeries
  residuals: ResidualSeries
}

const stretchesOf = (events: readonly SiteEvent[]) => events.filter((event) => event.kind === 'exclude')

const isWithin = (stretches: ReturnType<typeof stretchesOf>, time: Epoch): boolean =>
  stretches.some(({ epoch, end }) => time >= epoch && time < end)

/** Returns a function that gives the site's velocity with any choice of these events, exclusions included. */
export function refitterOf(
  source: RefitSource,
  modelled: readonly SiteEvent[],
  proposed: readonly SiteEvent[],
): (chosen: readonly SiteEvent[]) => Vector3 | null {
  const { result, site } = source
  const events = [...modelled, ...proposed]
  const points = pointsOf(source, stretchesOf(modelled))
  const referenceEpoch = Date.parse(result.referenceEpoch)
  const middle = (Date.parse(site.firstEpoch) + Date.parse(site.lastEpoch)) / 2
  const model: RefitModel = {
    events,
    noise: noiseModelsOf(powerLawOf(source), points),
    functions(epoch) {
      const values = [1, yearsBetween(middle, epoch)]
      for (const { periodDays } of site.seasonal) {
        const angle = seasonalAngle(referenceEpoch, epoch, periodDays)
        values.push(Math.sin(angle), Math.cos(angle))
      }
      return values
    },
  }

  const refits = new Map<string, SeriesRefit | null>()
  return (chosen) => {
    const stretches = stretchesOf(chosen)
    const key = stretches.map((stretch) => events.indexOf(stretch)).join()
    if (!refits.has(key)) {
      const kept = points.filter(({ epoch }) => !isWithin(stretches, epoch))
      refits.set(key, kept.length > 0 ? new SeriesRefit(kept, model) : null)
    }
    return refits.get(key)?.velocityWith(chosen) ?? null
  }
}

/** Only a permanent site under `power-law` is estimated under its noise. The others go by the weights of their points. */
function powerLawOf({ site: { kind, noise } }: RefitSource): SiteNoise | undefined {
  return kind === 'permanent' && noise?.indexEnu ? noise : undefined
}

function noiseModelsOf(noise: SiteNoise | undefined, points: readonly RefitPoint[]): NoiseModel[] {
  const origin = points[0]?.epoch ?? 0
  if (!noise || points.length < 2) return [0, 1, 2].map(() => ({ processes: [], origin }))
  const intervalMs = Math.max(DAY_MS, median(points.slice(1).map(({ epoch }, i) => epoch - points[i]!.epoch)))
  return [0, 1, 2].map((axis) => {
    const walk = Math.hypot(noise.randomWalkEnu?.[axis] ?? 0, noise.allowanceEnu?.[axis] ?? 0)
    return powerLawModel(
      { index: noise.indexEnu![axis]!, amplitude: noise.powerLawEnu![axis]!, walk },
      origin,
      intervalMs,
    )
  })
}

/** By epoch: the points in use, and those that these stretches have left out, which get the median weight. */
function pointsOf(source: RefitSource, stretches: ReturnType<typeof stretchesOf>): RefitPoint[] {
  const { epochs, modelEnu, residualEnu, sigmaEnu, excluded } = source.series
  const rows = source.residuals.rowsInUse().filter((row) => Math.min(...vectorAt(sigmaEnu, row)) > 0)
  if (rows.length === 0) return []
  const share = shareOf(source, rows)
  const stated = vector3((axis) => median(componentOf(sigmaEnu, rows, axis)))
  const white = powerLawOf(source)?.whiteEnu ?? stated
  const inUse = rows.map((row) => ({
    epoch: epochs[row]!,
    valueEnu: vector3((axis) => modelEnu[3 * row + axis]! + residualEnu[3 * row + axis]! / share[axis]!),
    varianceEnu: vector3((axis) => ((sigmaEnu[3 * row + axis]! * white[axis]!) / stated[axis]!) ** 2),
  }))
  const varianceEnu = vector3((axis) => white[axis]! ** 2)
  const leftOut = [...(excluded?.epochs ?? [])].flatMap((epoch, row) =>
    isWithin(stretches, epoch) ? { epoch, valueEnu: vectorAt(excluded!.observedEnu, row), varianceEnu } : [],
  )
  return [...inUse, ...leftOut].sort((a, b) => a.epoch - b.epoch)
}

/**
 * The transformations take up part of whatever the model lacks, and the residuals show only this share of it. At a datum
 * site that needs no correction, since the datum takes up about as much of a change of its velocity.
 */
function shareOf({ result, site, residuals }: RefitSource, rows: readonly number[]): Vector3 {
  const { redundancyEnu } = residuals
  if (redundancyEnu.length === 0 || result.datum.sites.some(({ code }) => code === site.code)) return [1, 1, 1]
  return vector3((axis) => Math.max(LEAST_SHARE, sum(componentOf(redundancyEnu, rows, axis)) / rows.length))
}
