/** Puts the pieces of an adjustment together as its result. */
import { deformationOf } from '../../analysis/deformation.js'
import { fieldPointOf, type FieldPoint } from '../../analysis/horizontal-field.js'
import { segmentResults } from '../../analysis/segments.js'
import type { Helmert } from '../../geodesy/helmert.js'
import { isoOf } from '../../geodesy/time.js'
import { minus, scaled } from '../../geodesy/vector.js'
import { backEndFor } from '../../linalg/back-ends.js'
import type {
  Adjustment,
  DatumResult,
  DatumSite,
  DroppedEventResult,
  Result,
  SiteResult,
  SiteSeries,
  SolutionResult,
} from '../../domain/result.js'
import type { Assessment } from '../quality/assess.js'
import { covarianceRowsOf } from './covariance.js'
import type { Estimate } from '../quality/converged.js'
import { hasVelocity, type Model } from '../model/model.js'
import { outliersIn } from './outliers.js'
import { warnOfImplausible } from './plausibility.js'
import type { Problem, ResolvedSettings } from '../../domain/problem.js'
import type { Combination } from '../constraints/constraint.js'
import type { ReferenceSite } from '../constraints/reference-sites.js'
import type { Fit } from '../residuals/residuals.js'
import { SeasonalField } from '../quality/seasonal-aliasing.js'
import { describeEvent, siteResult, withFormalSigmas } from './site-result.js'
import { groupBy } from '../../support/group-by.js'
import { excludedSeries } from './excluded-points.js'

interface Pieces extends Estimate, Assessment {
  problem: Problem
  frame: string | undefined
  settings: ResolvedSettings
  proposedEvents: Result['proposedEvents']
}

export function assemble(pieces: Pieces): Adjustment {
  const { problem, settings, round, statistics, realistic, proposedEvents, warnings } = pieces
  const { model, fits, estimates, varianceComponents } = round
  const series = seriesOf(pieces)
  const covarianceRows = realistic
    ? covarianceRowsOf(realistic.estimates, 1)
    : covarianceRowsOf(estimates, statistics.appliedVarianceFactor)
  const sites: SiteResult[] = []
  const fieldPoints: FieldPoint[] = []
  for (const site of siteResults(pieces)) {
    const rows = covarianceRows(site.code)
    sites.push({ ...site, segments: segmentResults(site, rows) })
    if (site.velocity) fieldPoints.push(fieldPointOf(site, model.referenceEpoch, rows))
  }
  const solutions = fits.map((fit) => solutionResult(fit, Math.sqrt(statistics.appliedVarianceFactor)))
  const datum = datumResult(pieces)
  warnOfImplausible({ sites, solutions, datum, proposedEvents }, series, warnings)
  for (const code of settings.deformation.poleSites ?? []) {
    if (!sites.some((site) => site.code === code && site.velocity))
      warnings.add('Named in "poleSites", but has no velocity', code)
  }
  const result: Result = {
    formatVersion: 1,
    frame: pieces.frame ?? `that of ${datum.method === 'minimum-constraints' ? datum.reference : framingInputs(datum)}`,
    simulated: fits.some(({ solution }) => solution.simulated),
    kernels: backEndFor(estimates.components.reduce((most, { component }) => Math.max(most, component.size), 0)).name,
    referenceEpoch: isoOf(model.referenceEpoch),
    ...statistics,
    warnings: [...(problem.warnings ?? []), ...warnings.list()],
    settings: { ...settings, referenceEpoch: isoOf(model.referenceEpoch) },
    datum,
    varianceComponents,
    sites,
    proposedEvents,
    droppedEvents: droppedEvents(model),
    outliers: series.flatMap((one) => outliersIn(one, solutions)),
    deformation: deformationOf(fieldPoints, model.referenceEpoch, settings.deformation),
    solutions,
  }
  return { result, series, covarianceRows }
}

function seriesOf({ round: { seriesBySite, fits, estimates }, excluded, frame }: Pieces): SiteSeries[] {
  const excludedOf = groupBy(excluded, ({ site }) => site)
  const transformations = new Map(fits.map(({ solution, parameters }) => [solution.name, parameters]))
  return [...seriesBySite].map(([site, { series }]) => {
    const points = excludedOf.get(site.code)
    return points
      ? { ...series, excluded: excludedSeries(site, points, { estimates, frame, transformations }) }
      : series
  })
}

function siteResults({ round, statistics, realistic, jumpTests, excluded, settings, warnings }: Pieces): SiteResult[] {
  const excludedOf = groupBy(excluded, ({ site }) => site)
  const seasons = new SeasonalField(round.model, round.estimates)
  return [...round.seriesBySite].map(([site, { series }]) => {
    const facts = {
      excludedPoints: excludedOf.get(site.code)?.length ?? 0,
      noise: realistic?.noiseOf(site) ?? null,
      seasonalAliasing: seasons.aliasingAt(site, settings.seasonal.correctEpochSites, warnings),
    }
    const formal = siteResult(
      site,
      round.estimates,
      statistics.appliedVarianceFactor,
      series,
      facts,
      jumpTests?.declared,
    )
    return realistic
      ? withFormalSigmas(siteResult(site, realistic.estimates, 1, series, facts, jumpTests?.declared), formal)
      : formal
  })
}

const framingInputs = ({ method, reference }: DatumResult): string =>
  method === 'none' ? 'the inputs without a transformation' : `the first solution, with the velocities of ${reference}`

function solutionResult(
  { solution, squares, used, eliminated, parameters, sigmas, wrmsEnu }: Fit,
  scale: number,
): SolutionResult {
  const { name, file, joined, kind, layout, helmert, epoch, positions } = solution
  const redundancy = used - eliminated
  const transformationSigma: Helmert = {
    translation: scaled(sigmas.translation, scale),
    rotationMas: scaled(sigmas.rotationMas, scale),
    scalePpb: sigmas.scalePpb * scale,
  }
  return {
    name,
    ...(file !== undefined && { file }),
    ...(joined && { joined }),
    kind,
    layout,
    epoch: isoOf(epoch),
    points: positions.length / 3,
    helmert,
    transformation: helmert === '' ? null : parameters,
    transformationSigma: helmert === '' ? null : transformationSigma,
    chiSquare: squares,
    sigmaRatio: redundancy > 0 ? Math.sqrt(squares / redundancy) : null,
    wrmsEnu,
  }
}

function datumResult({ problem, round: { datum, estimates } }: Pieces): DatumResult {
  const differenceOf = ({ site, coefficients, target }: Combination) =>
    estimates.frameOf(site).toEnu(minus(estimates.combine(site, coefficients), target))
  const compared = ({ site, position, velocity }: ReferenceSite): DatumSite => ({
    code: site.code,
    positionDifferenceEnu: differenceOf(position),
    velocityDifferenceEnu: velocity && hasVelocity(site) ? differenceOf(velocity) : null,
  })
  const { method, parameters, sites, rejected } = datum
  return {
    method,
    parameters,
    reference: problem.reference?.name ?? null,
    sites: sites.map(compared),
    rejectedSites: rejected.map(compared),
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
