/** What ties the network to its frame: exact conditions, or the reference velocities of equation 3. */
import { InputError } from '../../support/errors.js'
import { commonKinds, helmertBasis, placesNeeded, shortcoming, type HelmertKinds } from '../../geodesy/helmert.js'
import { DAY_MS } from '../../geodesy/time.js'
import { fullValues, invertPoints, selectPoints } from '../../linalg/blocks.js'
import type { Reference } from '../../domain/records.js'
import type { DatumMethod } from '../../domain/settings.js'
import { listOf } from '../../support/wording.js'
import { hasVelocity, termIndex, type Model, type SiteModel } from '../model/model.js'
import type { ResolvedSettings } from '../../domain/problem.js'
import { matchReference, type ReferenceSite } from './reference-sites.js'
import { isPlaced, SEASONAL_SPAN_YEARS } from '../model/terms.js'
import type { Warnings } from '../../support/warnings.js'
import type { WeightedSolution } from '../observations/load-solutions.js'
import {
  singleTerm,
  type Combination,
  type Constraint,
  type ExactConstraint,
  type WeightedConstraint,
} from './constraint.js'
import { eventDatum } from './event-datum.js'

export interface Datum {
  method: DatumMethod
  /** The kinds of the minimum constraints. */
  parameters: HelmertKinds
  sites: ReferenceSite[]
  /** Those that disagree with the reference. */
  rejected: ReferenceSite[]
  constraints: Constraint[]
}

/** Under `reference-velocities` the earliest permanent solution, or failing that the earliest, has no transformation. */
export function withFirstSolutionFixed(
  solutions: readonly WeightedSolution[],
  method: DatumMethod,
): WeightedSolution[] {
  const first = solutions.find(({ kind }) => kind === 'permanent') ?? solutions[0]
  return solutions.map((solution) =>
    method === 'reference-velocities' && solution === first ? { ...solution, helmert: '' } : solution,
  )
}

/** `solutions` have their transformations as configured, the first one's included. */
export function defineDatum(
  solutions: readonly WeightedSolution[],
  model: Model,
  reference: Reference | undefined,
  settings: ResolvedSettings,
  warnings: Warnings,
  rejected: ReferenceSite[] = [],
): Datum {
  const { method, sites: named } = settings.datum
  const free = commonKinds(solutions.map(({ helmert }) => helmert))
  const matches = (reference ? matchReference(reference, model, named, warnings) : []).filter(
    ({ site }) => !rejected.some((bad) => bad.site === site),
  )
  for (const warning of reference?.warnings ?? []) warnings.add(warning, reference?.name)

  const datum: Datum = { method, parameters: '', sites: [], rejected, constraints: [] }
  if (reference && method !== 'none') {
    const isMinimum = method === 'minimum-constraints'
    const kinds = isMinimum ? constrainedKinds(settings, solutions, free, warnings) : free
    const moving = [...model.sites.values()].some(hasVelocity)
    datum.sites = usableSites(matches, kinds, { moving, longOnly: !named && isMinimum }, warnings)
    checkEnough(datum.sites, matches, kinds, reference)
    if (isMinimum) {
      datum.parameters = kinds
      datum.constraints.push(...minimumConstraints(datum.sites, kinds, moving))
    } else if (moving) datum.constraints.push(referenceVelocities(reference, datum.sites))
  }

  const used = method === 'none' ? matches : datum.sites
  const codes = new Set(reference ? used.map(({ site }) => site.code) : (named ?? model.sites.keys()))
  datum.constraints.push(...seasonalDatum(solutions, model, codes, settings, warnings))
  datum.constraints.push(...eventDatum(solutions, model, codes, warnings))
  return datum
}

/** The unweighted transformation of these kinds between the combinations and their targets is exactly zero. */
function noNetTransformation(kinds: HelmertKinds, over: Combination[]): ExactConstraint {
  const positions = over.map(({ site }) => site.apriori)
  return { kind: 'exact', over, rows: helmertBasis(kinds, positions).vectors }
}

function minimumConstraints(sites: ReferenceSite[], kinds: HelmertKinds, moving: boolean): ExactConstraint[] {
  const positions = sites.map(({ position }) => position)
  if (!moving) return [noNetTransformation(kinds, positions)]
  const velocities = sites.map(({ velocity }) => velocity!)
  return [noNetTransformation(kinds, positions), noNetTransformation(kinds, velocities)]
}

function constrainedKinds(
  { datum }: ResolvedSettings,
  solutions: readonly WeightedSolution[],
  free: HelmertKinds,
  warnings: Warnings,
): HelmertKinds {
  const kinds = datum.parameters ?? (free || 'TRS')
  if (commonKinds([kinds, free]) !== free) {
    throw new InputError({
      cause: `Every solution has the transformation ${free}, but the datum's "parameters" fix only ${kinds}`,
      remedy: `Set the datum's "parameters" to "${free}"`,
    })
  }
  if (kinds !== free && solutions.some(({ nullSpace }) => nullSpace.length === 0)) {
    warnings.add(
      `The datum's conditions (${kinds}) are more than minimal: the inputs are free in ${free || 'no kind'} only. ` +
        'Where their frame and the reference differ, the network is strained',
    )
  }
  return kinds
}

/** The conditions are unweighted, so a site with a poor velocity or none would pass its error on to all the others. */
function usableSites(
  matches: ReferenceSite[],
  kinds: HelmertKinds,
  { moving, longOnly }: { moving: boolean; longOnly: boolean },
  warnings: Warnings,
): ReferenceSite[] {
  const complete = matches.filter(
    ({ site, velocity }) => isPlaced(site) && (!moving || (velocity && hasVelocity(site))),
  )
  const long = complete.filter(({ site }) => site.spanYears >= SEASONAL_SPAN_YEARS)
  const usable = longOnly && lacks(kinds, long) === null ? long : complete
  for (const match of matches) {
    const { site, segment } = match
    if (!usable.includes(match)) {
      const reason = !isPlaced(site)
        ? 'its data are offsets only'
        : match.velocity
          ? 'its data span too short a time'
          : 'the reference gives it no velocity'
      warnings.add(`Not used as a datum site, because ${reason}`, site.code)
    } else if (!match.velocity && Math.abs(segment.epoch - site.epoch) > 30 * DAY_MS) {
      warnings.add("The reference has no velocity to carry its position to the data's epoch", site.code)
    }
  }
  return usable
}

const lacks = (kinds: HelmertKinds, sites: readonly { site: SiteModel }[]) =>
  shortcoming(
    kinds,
    sites.map(({ site }) => site.apriori),
  )

function checkEnough(sites: ReferenceSite[], matches: ReferenceSite[], kinds: HelmertKinds, { name }: Reference): void {
  const lacking = sites.length === 0 ? 'too few' : lacks(kinds, sites)
  if (lacking === null) return
  const codesOf = (some: ReferenceSite[]): string => listOf(some.map(({ site }) => site.code))
  const unusable = matches.filter((match) => !sites.includes(match))
  throw new InputError({
    file: name,
    cause:
      (lacking === 'collinear'
        ? `The datum sites ${codesOf(sites)} are collinear, which leaves the rotation about their line free`
        : `There are too few datum sites (${codesOf(sites) || 'none'}): the datum needs ${placesNeeded(kinds) || 1} or more`) +
      (unusable.length > 0 ? `; ${codesOf(unusable)} cannot serve without a velocity in both data and reference` : ''),
    remedy: 'Add datum sites that are in the data and in the reference, and that lie around the network',
  })
}

/** Equation 3: they are observations, with their covariance. */
function referenceVelocities(reference: Reference, sites: ReferenceSite[]): WeightedConstraint {
  const withVelocity = reference.segments.filter(({ velocity }) => velocity)
  const indices = sites.map(({ segment }) => withVelocity.indexOf(segment))
  const weight = selectPoints(reference.velocityCovariance, indices)
  const failed = sites[invertPoints(weight)]
  if (!failed) {
    const over = sites.map(({ velocity }) => velocity!)
    return { kind: 'weighted', over, weight: fullValues(weight), observations: 3 * over.length }
  }
  const singular = sites.filter((_, i) => invertPoints(selectPoints(reference.velocityCovariance, [indices[i]!])) >= 0)
  const codes = [failed, ...singular].map(({ site }) => site.code)
  throw new InputError({
    file: reference.name,
    cause: `The covariance of the reference velocities is not positive definite at ${listOf(codes, Infinity)}`,
    remedy: 'Give its velocity a sigma, leave it out of the datum\'s "sites", or use "minimum-constraints"',
  })
}

/** A seasonal motion of the whole network cannot be told from transformations that every permanent solution has. */
function seasonalDatum(
  solutions: readonly WeightedSolution[],
  model: Model,
  datumCodes: ReadonlySet<string>,
  { seasonal }: ResolvedSettings,
  warnings: Warnings,
): ExactConstraint[] {
  const kinds = commonKinds(solutions.filter(({ kind }) => kind === 'permanent').map(({ helmert }) => helmert))
  if (kinds === '') return []
  return seasonal.periodsDays.flatMap((period) =>
    (['sin', 'cos'] as const).flatMap((role) => {
      const all = [...model.sites.values()].flatMap((site): Combination[] => {
        const index = termIndex(site, role, period)
        return index < 0 ? [] : [singleTerm(site, index)]
      })
      const over = all.filter(({ site }) => datumCodes.has(site.code))
      if (lacks(kinds, over) === null) return noNetTransformation(kinds, over)
      if (all.length > 0)
        warnings.add('Too few datum sites have seasonal terms, so all permanent sites set the seasonal datum')
      return lacks(kinds, all) === null ? noNetTransformation(kinds, all) : []
    }),
  )
}
