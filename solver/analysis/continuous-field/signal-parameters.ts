/** The covariance of the signal, by restricted maximum likelihood over compact groups of sites. */
import type { CorrelationName, SignalParameters } from '../../domain/continuous-field.js'
import { median, sum } from '../../linalg/small.js'
import { Collocation, Patch } from './collocation.js'
import type { Component, LocatedSite } from './component.js'
import { CORRELATION_NAMES } from './correlation.js'
import { compactGroups, extentsOf, spacingsOf } from './neighbours.js'
import { minimiseBySimplex } from './simplex.js'

const SITES_PER_GROUP = 64
/** Three parameters need no more, so of a large field groups are taken at even steps. */
const MOST_GROUPS = 16
const LEAST_SIGMA_M_PER_YR = 1e-6
const GREATEST_SIGMA_M_PER_YR = 1
const USUAL_SIGNAL_M_PER_YR = 1e-3
const USUAL_NUGGET_M_PER_YR = 1e-4
const COST_TOLERANCE = 0.02

export function fitSignal(component: Component, sites: readonly LocatedSite[]): SignalParameters {
  const all = compactGroups(sites, SITES_PER_GROUP)
  const stride = Math.ceil(all.length / MOST_GROUPS)
  const groups = all.filter((_, i) => i % stride === 0)
  const patches = groups.map((group) => new Patch(component, group))

  // A signal that is shorter than the sites lie apart cannot be told from the nugget, nor a much longer one from the trend.
  const longest = Math.max(1, 2 * Math.hypot(...extentsOf(sites)))
  const shortest = Math.max(longest / 1e4, median(groups.flatMap((group) => spacingsOf(group))))
  const ranges = [
    [shortest, longest],
    [LEAST_SIGMA_M_PER_YR, GREATEST_SIGMA_M_PER_YR],
    [LEAST_SIGMA_M_PER_YR, GREATEST_SIGMA_M_PER_YR],
  ].map((range) => range.map(Math.log))
  const withinRanges = (logarithms: number[]): number[] =>
    logarithms.map((value, k) => Math.min(ranges[k]![1]!, Math.max(ranges[k]![0]!, value)))

  function parametersAt(correlation: CorrelationName, logarithms: number[]): SignalParameters {
    const [correlationLength, signalSigma, nuggetSigma] = withinRanges(logarithms).map(Math.exp)
    return { correlation, correlationLength: correlationLength!, signalSigma: signalSigma!, nuggetSigma: nuggetSigma! }
  }

  function costOf(correlation: CorrelationName, logarithms: number[]): number {
    const parameters = parametersAt(correlation, logarithms)
    const beyondRanges = sum(withinRanges(logarithms).map((value, k) => (value - logarithms[k]!) ** 2))
    // A prior in proportion to the signal keeps that from zero, where the strain would be zero with a sigma of zero.
    const prior = -Math.log(parameters.signalSigma)
    return sum(patches.map((patch) => new Collocation(patch, parameters).cost)) + prior + beyondRanges
  }

  const start = [Math.min(4 * shortest, longest / 3), USUAL_SIGNAL_M_PER_YR, USUAL_NUGGET_M_PER_YR].map(Math.log)
  const fits = CORRELATION_NAMES.map((correlation) => {
    const { point, cost } = minimiseBySimplex((logarithms) => costOf(correlation, logarithms), start, COST_TOLERANCE)
    return { parameters: parametersAt(correlation, point), cost }
  })
  return fits.reduce((best, fit) => (fit.cost < best.cost ? fit : best)).parameters
}
