/** The parameters of all sites, and the rows of the design matrix that one solution has for them. */
import type { ModelledEvent } from '../../domain/event-functions.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { dateOf, spanOf, toWholeSecond, type Epoch } from '../../geodesy/time.js'
import { Basis } from '../../linalg/basis.js'
import { dot } from '../../linalg/dense.js'
import type { SiteLabel } from '../../domain/records.js'
import type { FullSettings } from '../../domain/settings.js'
import type { GatheredSites, Site } from './sites.js'
import {
  chooseTerms,
  commonTerms,
  isPlaced,
  SEASONAL_SPAN_YEARS,
  VELOCITY_SPAN_YEARS,
  DEPENDENT,
  type SiteTerms,
  type Term,
} from './terms.js'
import type { Warnings } from '../../support/warnings.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

export interface SiteModel extends Site, SiteTerms {
  /** Among the model's sites. */
  index: number
  /** The geocentric covariance of an epoch site's centring error, if there is one. */
  centring?: Float64Array
}

/** The site of each point of a solution. */
export interface SolutionSites {
  sites: SiteModel[]
  indices: Int32Array
  /** Their a priori X, Y, Z. */
  aprioriPositions: Float64Array
}

export interface Model extends Pick<GatheredSites, 'rows'> {
  referenceEpoch: Epoch
  /** Those that any site has terms for. */
  periodsDays: number[]
  /** By code, in its order. */
  sites: Map<string, SiteModel>
  sitesOf: (labels: readonly SiteLabel[]) => SolutionSites
}

export const isReported = (term: Term): boolean => term.priorSigma === undefined && term.role !== 'origin'

const nameOf = (role: Term['role'], periodDays?: number): string => `${role} ${periodDays}`
const nameOfTerm = (term: Term): string => nameOf(term.role, 'periodDays' in term ? term.periodDays : undefined)

/** Where a site has this reported term, or -1. */
export const termIndex = (site: SiteTerms, role: 'velocity' | 'sin' | 'cos', periodDays?: number): number =>
  site.terms.findIndex((term) => isReported(term) && nameOfTerm(term) === nameOf(role, periodDays))

export const hasVelocity = (site: SiteTerms): boolean => termIndex(site, 'velocity') >= 0

/** A term over some rows of its site's series. */
export function sampled({ epochs, sources }: Site, term: Term, rows: readonly number[]): Float64Array {
  const values = new Float64Array(rows.length)
  for (let i = 0; i < rows.length; i++) values[i] = term.at(epochs[rows[i]!]!, sources[rows[i]!]!)
  return values
}

/** Those that the data alone must determine. They come first. */
export const freeTerms = ({ terms }: SiteTerms): Term[] =>
  terms.filter(({ priorSigma, fromTie }) => priorSigma === undefined && !fromTie)

/** Whether these rows of the site's series determine all of its free terms. */
export function isDeterminedBy(site: SiteModel, rows: readonly number[]): boolean {
  const basis = new Basis()
  return freeTerms(site).every((term) => {
    const values = sampled(site, term, rows)
    return basis.add(values, DEPENDENT * Math.sqrt(dot(values, values))) > 0
  })
}

export function buildModel(
  { sites, rows }: GatheredSites,
  events: ReadonlyMap<string, ModelledEvent[]>,
  tiedCodes: ReadonlySet<string>,
  settings: FullSettings,
  warnings: Warnings,
): Model {
  const { first, last } = spanOf(sites.flatMap(({ epochs }) => [epochs[0]!, epochs.at(-1)!]))
  const referenceEpoch = settings.referenceEpoch
    ? Date.parse(settings.referenceEpoch)
    : toWholeSecond((first + last) / 2)
  const across = (settings.centringErrorMm.horizontal / 1000) ** 2
  const up = (settings.centringErrorMm.vertical / 1000) ** 2
  const centringOf = ({ kind, apriori }: Site): Float64Array | undefined =>
    kind === 'epoch' && across + up > 0
      ? new LocalFrame(apriori).covarianceToXyz([across, 0, 0, 0, across, 0, 0, 0, up])
      : undefined
  const common = commonTerms(referenceEpoch, settings.seasonal)
  const models = sites.map((site, index) => ({
    index,
    ...site,
    centring: centringOf(site),
    ...chooseTerms(site, events.get(site.code) ?? [], common, {
      inCampaigns: settings.seasonal.inCampaigns,
      isTied: tiedCodes.has(site.code),
    }),
  }))

  // Where no site reports a term, its absence can harm no site, and it needs no nuisance parameters.
  const reported = new Set(models.flatMap(({ terms }) => terms.filter(isReported).map(nameOfTerm)))
  for (const model of models) {
    model.terms = model.terms.filter((term) => term.role === 'origin' || reported.has(nameOfTerm(term)))
    warnOfMissingTerms(model, settings.seasonal.periodsDays, warnings)
  }
  const byCode = new Map(models.map((model) => [model.code, model]))
  return {
    referenceEpoch,
    periodsDays: settings.seasonal.periodsDays.filter((period) => reported.has(nameOf('sin', period))),
    sites: byCode,
    rows,
    sitesOf: (labels) => sitesIn(byCode, labels),
  }
}

function sitesIn(all: Model['sites'], labels: readonly SiteLabel[]): SolutionSites {
  const indices = new Int32Array(labels.length)
  const aprioriPositions = new Float64Array(3 * labels.length)
  const sites: SiteModel[] = []
  for (let p = 0; p < labels.length; p++) {
    // A station's series has one label throughout.
    const site = p > 0 && labels[p] === labels[p - 1] ? sites[p - 1]! : all.get(labels[p]!.site)!
    sites.push(site)
    indices[p] = site.index
    for (let a = 0; a < 3; a++) aprioriPositions[3 * p + a] = site.apriori[a]!
  }
  return { sites, indices, aprioriPositions }
}

function warnOfMissingTerms(site: SiteModel, periodsDays: number[], warnings: Warnings): void {
  if (!isPlaced(site)) {
    warnings.add(
      'The data are offsets only, so the position is no better than the one that was given for them',
      site.code,
    )
  }
  if (!hasVelocity(site)) {
    warnings.add(`No velocity, because the data span less than ${VELOCITY_SPAN_YEARS} years`, site.code)
  } else if (site.kind === 'permanent' && periodsDays.some((period) => termIndex(site, 'sin', period) < 0)) {
    warnings.add(
      `Seasonal terms are left out, because the data span less than ${SEASONAL_SPAN_YEARS} years or too few seasons. ` +
        'Seasonal motion can bias the velocity beyond its sigma',
      site.code,
    )
  }
  const named = ({ kind, epoch }: ModelledEvent): string => `${site.code} (${kind} of ${dateOf(epoch)})`
  for (const { event, withinData, mergedInto } of site.dropped) {
    if (mergedInto) warnings.add('Merged with an earlier event, because no data lie between them', named(event))
    else if (withinData) {
      warnings.add(
        'Dropped, because the data cannot determine it. The velocity or other events absorb it',
        named(event),
      )
    }
  }
  for (const event of site.barelyDetermined) {
    warnings.add("Barely determined, which inflates the site's sigmas", named(event))
  }
}

/** One solution's rows of [J D H S], in the only form in which they exist: the time functions of each point. */
export interface Design {
  sites: SiteModel[]
  /** Point p has one value for each term of its site, from `starts[p]` on. */
  functions: Float64Array
  starts: Int32Array
  /** The coordinates less the a priori ones. */
  observations: Float64Array
}

export function designOf(solution: WeightedSolution, model: Model): Design {
  const { epochs, positions } = solution
  const { sites } = model.sitesOf(solution.labels)
  const starts = new Int32Array(sites.length + 1)
  sites.forEach(({ terms }, p) => (starts[p + 1] = starts[p]! + terms.length))
  const functions = new Float64Array(starts[sites.length]!)
  const observations = new Float64Array(positions.length)
  sites.forEach(({ terms, apriori }, p) => {
    for (let k = 0; k < terms.length; k++) functions[starts[p]! + k] = terms[k]!.at(epochs[p]!, solution)
    for (let axis = 0; axis < 3; axis++) observations[3 * p + axis] = positions[3 * p + axis]! - apriori[axis]!
  })
  return { sites, functions, starts, observations }
}
