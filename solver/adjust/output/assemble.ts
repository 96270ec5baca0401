/** Puts the pieces of an adjustment together as its result. */
import { deformationOf } from '../../analysis/deformation.js'
import { fieldPointOf, type FieldPoint } from '../../analysis/horizontal-field.js'
import { segmentResults } from '../../analysis/segments.js'
import type { Helmert } from '../../geodesy/helmert.js'
import { unnamedFrameOf } from '../../geodesy/stated-frames.js'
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
import { warnOfImplausible, warnOfMissedTies } from './plausibility.js'
import type { Problem, ResolvedSettings } from '../../domain/problem.js'
import type { Combination } from '../constraints/constraint.js'
import type { ReferenceSite } from '../constraints/reference-sites.js'
import type { Fit } from '../residuals/residuals.js'
import { SeasonalField } from '../quality/seasonal-aliasing.js'
import { describeEvent, siteResult, withFormalSigmas } from './site-result.js'
import { addTo, groupBy } from '../../support/group-by.js'
import { excludedSeries } from './excluded-points.js'
import { suggestedTies } from '../../analysis/suggested-ties.js'
import { campaignResults } from './campaigns.js'
import { heightDoubts } from './height-doubts.js'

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
  for (const site of siteResults(pieces, series)) {
    const rows = covarianceRows(site.code)
    sites.push({ ...site, segments: segmentResults(site, rows) })
    if (site.velocity) fieldPoints.push(fieldPointOf(site, model.referenceEpoch, rows))
  }
  const solutions = solutionResults(pieces)
  const datum = datumResult(pieces)
  warnOfImplausible({ sites, solutions, datum, proposedEvents }, series, warnings)
  for (const code of settings.deformation.poleSites ?? []) {
    if (!sites.some((site) => site.code === code && site.velocity))
      warnings.add('Named in "poleSites", but has no velocity', code)
  }
  const doubts = heightDoubts(round.suspectHeights, warnings)
  const ties = suggestedTies(sites, settings.velocityTies)
  warnOfMissedTies(ties, sites, warnings)
  const result: Result = {
    formatVersion: 1,
    frame:
      pieces.frame ?? unnamedFrameOf(datum.method === 'minimum-constraints' ? datum.reference! : framingInputs(datum)),
    simulated: fits.some(({ solution }) => solution.simulated),
    kernels: backEndFor(estimates.components.reduce((most, { component }) => Math.max(most, component.size), 0)).name,
    referenceEpoch: isoOf(model.referenceEpoch),
    ...statistics,
    warnings: [...(problem.warnings ?? []), ...warnings.list()],
    settings: { ...settings, referenceEpoch: isoOf(model.referenceEpoch) },
    datum,
    varianceComponents,
    campaigns: campaignResults(round, series),
    heightDoubts: doubts,
    suggestedTies: ties,
    sites,
    proposedEvents,
    droppedEvents: droppedEvents(model),
    outliers: series.flatMap((one) => outliersIn(one, solutions)),
    deformation: deformationOf(fieldPoints, model.referenceEpoch, settings.deformation),
    solutions,
  }
  return { result, series, covarianceRows }
}

function seriesOf({ round, excluded, frame }: Pieces): SiteSeries[] {
  const { seriesBySite, fits, estimates, weightings, model } = round
  const excludedOf = groupBy(excluded, ({ site }) => site)
  const transformations = new Map(fits.map(({ solution, parameters }) => [solution.name, parameters]))
  const componentsOf = new Map<string, NonNullable<SiteSeries['rejectedComponents']>>()
  weightings.forEach(({ rejected, rejectedComponents }, s) => {
    for (const { point, axis, test } of rejectedComponents.filter((one) => !rejected.has(one.point)))
      addTo(componentsOf, fits[s]!.solution.labels[point]!.site, { row: model.rows[s]![point]!, axis, test })
  })
  return [...seriesBySite].map(([site, residuals]) => {
    const series = { ...residuals.series }
    const points = excludedOf.get(site.code)
    if (points) series.excluded = excludedSeries(site, points, { estimates, frame, transformations })
    if (componentsOf.has(site.code)) series.rejectedComponents = componentsOf.get(site.code)
    return series
  })
}

function siteResults(
  { round, statistics, realistic, jumpTests, excluded, settings, warnings }: Pieces,
  allSeries: SiteSeries[],
): SiteResult[] {
  const excludedOf = groupBy(excluded, ({ site }) => site)
  const seasons = new SeasonalField(round.model, round.estimates)
  return [...round.model.sites.values()].map((site) => {
    const series = allSeries[site.index]!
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

function solutionResults({ round: { fits, groups, weightings }, statistics }: Pieces): SolutionResult[] {
  const scale = Math.sqrt(statistics.appliedVarianceFactor)
  const groupOf = new Map(groups.flatMap(({ name, members }) => members.map((s) => [s, name] as const)))
  return fits.map((fit, s) => ({
    ...solutionResult(fit, scale),
    group: groupOf.get(s)!,
    varianceFactor: weightings[s]!.factor,
  }))
}

function solutionResult(
  { solution, squares, used, eliminated, parameters, sigmas, wrmsEnu }: Fit,
  scale: number,
): Omit<SolutionResult, 'group' | 'varianceFactor'> {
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
    ...(joined && { joined: true }),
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
