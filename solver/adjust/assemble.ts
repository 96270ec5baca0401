/** Puts the pieces of an adjustment together as its result. */
import type { Helmert } from '../geodesy/helmert.js'
import { isoOf } from '../geodesy/time.js'
import { minus, plus } from '../geodesy/vector.js'
import type { Datum } from './datum.js'
import type { Estimates } from './estimates.js'
import { hasVelocity, type Model } from './model.js'
import { warnOfImplausible } from './plausibility.js'
import type { Problem, ResolvedSettings } from './problem.js'
import type { Combination } from './reference-sites.js'
import type { Fit } from './residuals.js'
import type { DatumResult, DroppedEventResult, Result, SiteSeries, SolutionResult, Statistics } from './result.js'
import { describeEvent, siteResult } from './site-result.js'
import type { Warnings } from './warnings.js'

interface Pieces {
  problem: Problem
  frame: string | undefined
  proposedEvents: Result['proposedEvents']
  settings: ResolvedSettings
  model: Model
  datum: Datum
  estimates: Estimates
  fits: readonly Fit[]
  series: readonly SiteSeries[]
  statistics: Statistics
  /** Points taken out by exclusions, by site. */
  excluded: ReadonlyMap<string, number>
  warnings: Warnings
}

export function assembleResult(pieces: Pieces): Result {
  const { problem, settings, model, estimates, fits, series, statistics, excluded, warnings } = pieces
  const { varianceFactor } = statistics
  const sites = [...model.sites.values()].map((site, i) =>
    siteResult(site, estimates, varianceFactor, series[i]!, excluded.get(site.code) ?? 0),
  )
  const solutions = fits.map((fit) => solutionResult(fit, Math.sqrt(varianceFactor)))
  const datum = datumResult(pieces)
  warnOfImplausible({ sites, solutions, datum }, series, warnings)
  return {
    formatVersion: 1,
    frame: pieces.frame ?? `that of ${datum.method === 'minimum-constraints' ? datum.reference : framingInputs(datum)}`,
    simulated: fits.some(({ solution }) => solution.simulated),
    referenceEpoch: isoOf(model.referenceEpoch),
    ...statistics,
    warnings: [...(problem.warnings ?? []), ...warnings.list()],
    settings: { ...settings, referenceEpoch: isoOf(model.referenceEpoch) },
    datum,
    sites,
    droppedEvents: droppedEvents(model),
    outliers: [],
    proposedEvents: pieces.proposedEvents,
    solutions,
  }
}

const framingInputs = ({ method, reference }: DatumResult): string =>
  method === 'none' ? 'the inputs without a transformation' : `the first solution, with the velocities of ${reference}`

function solutionResult(
  { solution, squares, eliminated, parameters, sigmas, wrmsEnu }: Fit,
  scale: number,
): SolutionResult {
  const { name, file, kind, layout, helmert, epoch, positions } = solution
  const redundancy = positions.length - eliminated
  const scaled: Helmert = {
    translation: plus([0, 0, 0], sigmas.translation, scale),
    rotationMas: plus([0, 0, 0], sigmas.rotationMas, scale),
    scalePpb: sigmas.scalePpb * scale,
  }
  return {
    name,
    ...(file !== undefined && { file }),
    kind,
    layout,
    epoch: isoOf(epoch),
    points: positions.length / 3,
    helmert,
    transformation: helmert === '' ? null : parameters,
    transformationSigma: helmert === '' ? null : scaled,
    chiSquare: squares,
    sigmaRatio: redundancy > 0 ? Math.sqrt(squares / redundancy) : null,
    wrmsEnu,
  }
}

function datumResult({ problem, datum, estimates }: Pieces): DatumResult {
  const differenceOf = ({ site, coefficients, target }: Combination) =>
    estimates.frameOf(site).toEnu(minus(estimates.combine(site, coefficients), target))
  return {
    method: datum.method,
    parameters: datum.parameters,
    reference: problem.reference?.name ?? null,
    sites: datum.sites.map(({ site, position, velocity }) => ({
      code: site.code,
      positionDifferenceEnu: differenceOf(position),
      velocityDifferenceEnu: velocity && hasVelocity(site) ? differenceOf(velocity) : null,
    })),
  }
}

const droppedEvents = (model: Model): DroppedEventResult[] =>
  [...model.sites.values()].flatMap(({ code, dropped }) =>
    dropped.map(({ event, mergedInto, reason }) => ({
      site: code,
      ...describeEvent(event),
      action: mergedInto ? 'merged' : 'dropped',
      ...(mergedInto && { mergedInto: isoOf(mergedInto.epoch) }),
      reason,
    })),
  )
