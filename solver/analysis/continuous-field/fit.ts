/** Fits a field's parameters, and finds the sites that their neighbours contradict. */
import type {
  ComponentModel,
  CrossValidation,
  FieldData,
  FieldModel,
  SignalParameters,
} from '../../domain/continuous-field.js'
import { sum } from '../../linalg/small.js'
import { InputError } from '../../support/errors.js'
import { Collocation, Patch } from './collocation.js'
import { componentsOf, type Component, type LocatedSite } from './component.js'
import { extentsOf, nearestSites, neighbourhoodOf } from './neighbours.js'
import { predictObservation } from './quantities.js'
import { fitSignal } from './signal-parameters.js'

export const FEWEST_SITES = 5
export const MOST_SITES = 30_000
const LEAST_EXTENT_M = 10
const REJECTION_SIGMAS = 4
/** A bad site makes its neighbours look bad too, so a round rejects only one that is worse than this many around it. */
const RIVAL_COUNT = 8
const MOST_ROUNDS = 4

export function fitField(data: FieldData): FieldModel {
  const count = data.sites.length
  if (count < FEWEST_SITES || count > MOST_SITES) {
    throw new InputError({
      cause: `A continuous field needs ${FEWEST_SITES} to ${MOST_SITES} sites with a velocity, and there are ${count}`,
      remedy: count < FEWEST_SITES ? 'Take more sites' : 'Take the sites of one region',
    })
  }
  const { horizontal, vertical } = componentsOf(data)
  if (Math.hypot(...extentsOf(horizontal.sites)) < LEAST_EXTENT_M)
    throw new InputError({ cause: 'All sites are at one place, so they span no field', remedy: 'Take more sites' })
  return {
    horizontal: fitComponent(horizontal),
    vertical: vertical.sites.length < FEWEST_SITES ? null : fitComponent(vertical),
  }
}

function fitComponent(component: Component): ComponentModel {
  let rejected = new Set<LocatedSite>()
  for (let round = 1; ; round++) {
    const used = component.sites.filter((site) => !rejected.has(site))
    const parameters = fitSignal(component, used)
    const checks = new Map(component.sites.map((site) => [site, checkSite(component, used, parameters, site)]))
    const testOf = (site: LocatedSite): number => checks.get(site)!.test
    const isWorst = (site: LocatedSite): boolean =>
      nearestSites(used, site, RIVAL_COUNT).every((rival) => testOf(rival) <= testOf(site))
    const next = component.sites.filter(
      (site) => testOf(site) > REJECTION_SIGMAS && (rejected.has(site) || isWorst(site)),
    )
    const isSettled = next.length === rejected.size && next.every((site) => rejected.has(site))
    if (isSettled || round === MOST_ROUNDS || component.sites.length - next.length < FEWEST_SITES) {
      return {
        ...parameters,
        rejected: [...rejected].map((site) => ({ index: site.index, code: site.code, test: testOf(site) })),
        leaveOneOut: crossValidation(component, checks, used),
      }
    }
    rejected = new Set(next)
  }
}

interface Check {
  /** The length of observed less predicted. */
  error: number
  /** The root of its χ². */
  test: number
}

/** Neither the prediction nor its variance factor knows of the site, so a bad one cannot hide behind its own effect. */
function checkSite(
  component: Component,
  used: readonly LocatedSite[],
  parameters: SignalParameters,
  site: LocatedSite,
): Check {
  const collocation = new Collocation(new Patch(component, neighbourhoodOf(used, site)), parameters)
  const { values, covariance } = predictObservation(collocation, site)
  const errors = component.axes.map((axis, i) => site.enu[axis]! - values[i]!)
  return { error: Math.hypot(...errors), test: Math.sqrt(chiSquareOf(errors, covariance) / collocation.varianceFactor) }
}

/** Of one error or two. */
function chiSquareOf(errors: number[], covariance: Float64Array): number {
  const ofFirst = errors[0]! ** 2 / covariance[0]!
  if (errors.length === 1) return ofFirst
  const slope = covariance[1]! / covariance[0]!
  return ofFirst + (errors[1]! - slope * errors[0]!) ** 2 / (covariance[3]! - slope * covariance[1]!)
}

function crossValidation(
  { sites, axes }: Component,
  checks: ReadonlyMap<LocatedSite, Check>,
  used: readonly LocatedSite[],
): CrossValidation {
  const rmsOf = (values: number[]): number => Math.sqrt(sum(values.map((value) => value ** 2)) / values.length)
  const fromNearest = sites.map((site) => {
    const nearest = nearestSites(sites, site, 1)[0]!
    return Math.hypot(...axes.map((axis) => site.enu[axis]! - nearest.enu[axis]!))
  })
  return {
    rms: rmsOf(sites.map((site) => checks.get(site)!.error)),
    nearestNeighbourRms: rmsOf(fromNearest),
    sigmaRatio: rmsOf(used.map((site) => checks.get(site)!.test)) / Math.sqrt(axes.length),
  }
}
