/**
 * A wrong antenna height shifts a whole occupation, and at the first or the last one it passes for uplift. So each
 * occupation's height is tested by itself, against the site's other occupations and the vertical rates around it.
 */
import { occupationsAmong } from '../../domain/occupations.js'
import { distance } from '../../geodesy/vector.js'
import { Basis } from '../../linalg/basis.js'
import { dot } from '../../linalg/dense.js'
import { median, robustSigma, sum } from '../../linalg/small.js'
import { freeTerms, sampled, termIndex, type SiteModel } from '../model/model.js'
import { BY_USER, UP } from '../normals/solution-weighting.js'
import type { ResidualSeries } from '../residuals/residual-series.js'
import type { Round } from '../residuals/residuals.js'

/** What it costs in χ² to call one height wrong, and to give the site a rate of its own. That is four sigmas. */
const PENALTY = 16
/** The best explanation must lead the next by this much χ². */
const MARGIN = 4
/** No smaller error is named, however well the other heights agree. */
const MIN_ERROR_M = 0.025
/** Between occupations a height varies by at least this much more than its sigma says, through loading and slow noise. */
const MIN_SCATTER_M = 0.006
/** That scatter is measured where there are so many spare occupations, and is otherwise taken to be the second. */
const MIN_SAMPLES = 10
const USUAL_SCATTER_M = 0.009
/** The rate around a site is the median of so many neighbours, and needs so many. */
const NEIGHBOURS = 8
const MIN_NEIGHBOURS = 3
/** How far a site's rate may differ from that at least, and from zero where there are no neighbours. */
const MIN_RATE_SIGMA_M_PER_YEAR = 0.0015
const UNKNOWN_RATE_SIGMA_M_PER_YEAR = 0.01

export interface SuspectHeight {
  site: SiteModel
  /** Of the occupation. */
  rows: number[]
  error: number
  sigma: number
  /** Whether it is clearly this occupation that is wrong. */
  isDecided: boolean
  /** Whether its height has no weight already. */
  isRejected: boolean
}

interface Height {
  rows: number[]
  value: number
  /** As the inputs state it. */
  variance: number
  /** The site's free terms there. */
  functions: number[]
  isRejected: boolean
}

interface Rate {
  value: number
  sigma: number
}

/** `isKept` tells the points on which the user has had the last word. */
export function suspectHeights(round: Round, isKept: (solution: number, point: number) => boolean): SuspectHeight[] {
  const sites = [...round.seriesBySite.values()]
    .filter(({ site }) => site.kind === 'epoch' && freeTerms(site).some(({ role }) => role === 'velocity'))
    .map((residuals) => ({ site: residuals.site, heights: heightsOf(residuals, round) }))
  if (sites.length === 0) return []
  const scatter = scatterOf(sites.map(({ heights }) => heights))
  const rates = [...round.seriesBySite.values()].flatMap(({ site, frame }) => {
    const k = freeTerms(site).findIndex(({ role }) => role === 'velocity')
    const coefficients = site.terms.map((_, l) => Number(l === k))
    return k < 0 ? [] : { site, up: frame.toEnu(round.estimates.combine(site, coefficients))[UP] }
  })

  const suspects = sites.flatMap(({ site, heights }) => suspectsAt(site, heights, rateAround(site, rates), scatter))
  const open = suspects.filter(({ site, rows }) => !rows.some((row) => isKept(site.solutions[row]!, site.points[row]!)))
  return open.filter((suspect) => !open.some((other) => leaksInto(other, suspect, round)))
}

/** A campaign's transformation passes a part of one site's error on to the others. */
function leaksInto(source: SuspectHeight, suspect: SuspectHeight, { fits }: Round): boolean {
  if (source.isRejected || Math.abs(source.error) < 2 * Math.abs(suspect.error)) return false
  const solutions = new Set(source.rows.map((row) => source.site.solutions[row]!))
  return suspect.rows.some((row) => {
    const s = suspect.site.solutions[row]!
    return solutions.has(s) && fits[s]!.eliminated > 0
  })
}

function heightsOf({ site, series }: ResidualSeries, { weightings }: Round): Height[] {
  const testOf = (row: number): number | undefined =>
    weightings[site.solutions[row]!]!.rejectedComponents.find(
      ({ point, axis }) => point === site.points[row] && axis === UP,
    )?.test
  const open = [...site.epochs.keys()].filter(
    (row) => series.rejection[row] !== BY_USER && testOf(row) !== BY_USER && !site.grossOutliers.has(row),
  )
  return occupationsAmong(open, (row) => site.epochs[row]!).map((rows) => {
    const inUse = rows.filter((row) => series.rejection[row] === 0 && testOf(row) === undefined)
    const telling = inUse.length > 0 ? inUse : rows
    const weights = telling.map((row) => weightings[site.solutions[row]!]!.factor / series.sigmaEnu[3 * row + UP]! ** 2)
    const meanOf = (values: ArrayLike<number>): number =>
      sum(weights.map((weight, i) => weight * values[i]!)) / sum(weights)
    return {
      rows,
      value: meanOf(telling.map((row) => series.modelEnu[3 * row + UP]! + series.residualEnu[3 * row + UP]!)),
      variance: 1 / sum(weights),
      functions: freeTerms(site).map((term) => meanOf(sampled(site, term, telling))),
      isRejected: inUse.length === 0,
    }
  })
}

/** How much heights scatter about their sites' own lines, from each one's misfit to the others. */
function scatterOf(sites: Height[][]): number {
  const samples = sites.flatMap((heights) => {
    const misfits = misfitsOf(
      heights,
      heights.map(() => 1),
    )
    // With unit sigmas, a misfit over its sigma is a sample of the scatter in metres.
    return misfits.flatMap((misfit) => (misfit ? misfit.error / misfit.sigma : []))
  })
  const spare = sum(sites.map((heights) => Math.max(0, heights.length - (heights[0]?.functions.length ?? 0))))
  return spare < MIN_SAMPLES ? USUAL_SCATTER_M : Math.max(MIN_SCATTER_M, robustSigma(samples))
}

function rateAround(site: SiteModel, rates: { site: SiteModel; up: number }[]): Rate {
  const nearest = rates
    .filter((other) => other.site !== site)
    .map(({ site: other, up }) => ({ up, metres: distance(site.apriori, other.apriori) }))
    .sort((a, b) => a.metres - b.metres)
    .slice(0, NEIGHBOURS)
  if (nearest.length < MIN_NEIGHBOURS) return { value: 0, sigma: UNKNOWN_RATE_SIGMA_M_PER_YEAR }
  const value = median(nearest.map(({ up }) => up))
  return { value, sigma: Math.max(MIN_RATE_SIGMA_M_PER_YEAR, robustSigma(nearest.map(({ up }) => up - value))) }
}

/** Takes the worst height out, and tests the others anew, until the rest agree. The majority must be right. */
function suspectsAt(site: SiteModel, all: Height[], around: Rate, scatter: number): SuspectHeight[] {
  const suspects: SuspectHeight[] = []
  const velocityIndex = termIndex(site, 'velocity')
  const rate = { value: around.value, functions: freeTerms(site).map((_, k) => Number(k === velocityIndex)) }
  /** The heights that fail the test, the worst first. Where the rate around fails, `height` is undefined. */
  const failing = (heights: Height[]) => {
    // The measured scatter holds the usual stated variance already, and only a larger one adds to it.
    const sigmas = heights.map(({ variance }) => Math.sqrt(Math.max(variance, scatter ** 2)))
    return misfitsOf([...heights, rate], [...sigmas, around.sigma])
      .flatMap((misfit, i) =>
        misfit ? { ...misfit, height: heights[i], gain: (misfit.error / misfit.sigma) ** 2 } : [],
      )
      .filter(({ gain }) => gain >= PENALTY - MARGIN)
      .sort((a, b) => b.gain - a.gain)
  }

  for (let heights = all; 2 * heights.length > all.length;) {
    const [worst, ...others] = failing(heights)
    if (!worst || worst.gain < PENALTY) break
    const rest = heights.filter((height) => height !== worst.height)
    // One that fails as badly is another explanation if it passes without the worst, and otherwise another error.
    const stillFailing = worst.height ? failing(rest).map(({ height }) => height) : []
    const rivals = others.filter(({ gain, height }) => gain > worst.gain - MARGIN && !stillFailing.includes(height))
    const isDecided = rivals.length === 0 && 2 * rest.length > all.length
    for (const { height, error, sigma } of [worst, ...rivals]) {
      if (height && Math.abs(error) >= MIN_ERROR_M)
        suspects.push({ site, rows: height.rows, error, sigma, isDecided, isRejected: height.isRejected })
    }
    // Where it is the rate around that fits worst, the site truly moves on its own.
    if (!isDecided || !worst.height) break
    heights = rest
  }
  return suspects
}

/** For each observation, how far it lies from where the others put it. Null where they cannot tell. */
function misfitsOf(observations: Pick<Height, 'value' | 'functions'>[], sigmas: number[]) {
  const basis = new Basis()
  for (const k of observations[0]?.functions.keys() ?? []) {
    const column = Float64Array.from(observations, ({ functions }, i) => functions[k]! / sigmas[i]!)
    basis.add(column, 1e-6 * Math.sqrt(dot(column, column)))
  }
  const { rest } = basis.project(Float64Array.from(observations, ({ value }, i) => value / sigmas[i]!))
  return sigmas.map((sigma, i) => {
    const redundancy = 1 - sum(basis.vectors.map((vector) => vector[i]! ** 2))
    return redundancy > 1e-6 ? { error: (sigma * rest[i]!) / redundancy, sigma: sigma / Math.sqrt(redundancy) } : null
  })
}
