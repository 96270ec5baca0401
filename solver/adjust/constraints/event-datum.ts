/**
 * The datum of events that the whole network has. Where every solution has a transformation, the part of such an event's
 * amplitudes that is itself a transformation cannot be told from those, just as with the seasonal terms.
 */
import { eventFunction, eventIdentity, type ModelledEvent } from '../../domain/event-functions.js'
import { helmertBasis, type HelmertKinds } from '../../geodesy/helmert.js'
import { dateOf, yearsBetween } from '../../geodesy/time.js'
import { Basis } from '../../linalg/basis.js'
import { dot } from '../../linalg/dense.js'
import { addTo } from '../../support/group-by.js'
import type { Warnings } from '../../support/warnings.js'
import { freeTerms, sampled, type Model, type SiteModel } from '../model/model.js'
import { DEPENDENT } from '../model/terms.js'
import type { WeightedSolution } from '../observations/load-solutions.js'
import { singleTerm, type Combination, type ExactConstraint } from './constraint.js'

/** A direction of unit length over all sites is absent from some of them if less than this of it is theirs. */
const ABSENT = 1e-6

const ABSORBED =
  'The transformations absorb what the sites share of it. Its amplitudes are only the rest, ' +
  'and have no net transformation over the datum sites'

/** One event, and its term at each site that has one. */
interface SharedEvent {
  event: ModelledEvent
  amplitudes: Combination[]
}

/** For each such event, the unweighted transformation of the datum sites' amplitudes is exactly zero. */
export function eventDatum(
  solutions: readonly WeightedSolution[],
  model: Model,
  datumCodes: ReadonlySet<string>,
  warnings: Warnings,
): ExactConstraint[] {
  const transformed = [...model.sites.values()].filter((site) => site.solutions.some((s) => solutions[s]!.helmert))
  if (transformed.length === 0) return []
  const epochs = distinctEpochs(solutions)
  // An event whose function is a sum of these and of earlier events has its datum already.
  const fixed = new Basis()
  for (const power of [0, 1])
    addIfNew(
      fixed,
      epochs.map((epoch) => yearsBetween(model.referenceEpoch, epoch) ** power),
    )

  const constraints: ExactConstraint[] = []
  for (const shared of sharedEvents(model, epochs)) {
    const { event, amplitudes } = shared
    const anchors = anchorsAmong(transformed, shared, epochs)
    if (!anchors) continue
    const kinds = absorbingKinds(shared, solutions)
    const constraint = noSharedMotion(kinds, amplitudes, anchors, datumCodes)
    if (!constraint) continue
    const isNew = addIfNew(
      fixed,
      epochs.map((epoch) => eventFunction(event, epoch)),
    )
    if (!isNew) continue
    constraints.push(constraint)
    warnings.add(ABSORBED, `The ${event.kind} of ${dateOf(event.epoch)}`)
  }
  return constraints
}

const addIfNew = (basis: Basis, values: Float64Array): boolean =>
  basis.add(values, DEPENDENT * Math.sqrt(dot(values, values))) > 0

function distinctEpochs(solutions: readonly WeightedSolution[]): Float64Array {
  const all = new Set<number>()
  for (const { epochs, simultaneous } of solutions)
    for (const epoch of simultaneous ? epochs.subarray(0, 1) : epochs) all.add(epoch)
  return Float64Array.from(all).sort()
}

/** Two steps with no data between them are one and the same to the network. */
const identityOver = (epochs: Float64Array, event: ModelledEvent): string =>
  event.kind === 'step' ? `step ${epochs.findIndex((epoch) => epoch >= event.epoch)}` : eventIdentity(event)

/** Those of several sites, the most widespread first. */
function sharedEvents({ sites }: Model, epochs: Float64Array): SharedEvent[] {
  const byIdentity = new Map<string, { event: ModelledEvent; amplitude: Combination }[]>()
  for (const site of sites.values()) {
    for (const [k, term] of site.terms.entries()) {
      if (term.role === 'event')
        addTo(byIdentity, identityOver(epochs, term.event), { event: term.event, amplitude: singleTerm(site, k) })
    }
  }
  return [...byIdentity.values()]
    .filter((terms) => terms.length > 1)
    .map((terms) => ({ event: terms[0]!.event, amplitudes: terms.map(({ amplitude }) => amplitude) }))
    .sort((a, b) => b.amplitudes.length - a.amplitudes.length)
}

/**
 * The sites whose models cannot follow the event, and which therefore hold the frame across it. Null if they are not fewer
 * than those that have it, since it is then no event of the whole network.
 */
function anchorsAmong(
  sites: readonly SiteModel[],
  { event, amplitudes }: SharedEvent,
  epochs: Float64Array,
): SiteModel[] | null {
  const identity = identityOver(epochs, event)
  const having = new Set(amplitudes.map(({ site }) => site))
  const anchors: SiteModel[] = []
  for (const site of sites) {
    if (having.has(site) || site.dropped.some((dropped) => identityOver(epochs, dropped.event) === identity)) continue
    const rows = [...site.epochs.keys()]
    const basis = new Basis()
    for (const term of freeTerms(site)) addIfNew(basis, sampled(site, term, rows))
    const isAnchor = addIfNew(
      basis,
      site.epochs.map((epoch) => eventFunction(event, epoch)),
    )
    if (isAnchor) anchors.push(site)
    if (anchors.length >= having.size) return null
  }
  return anchors
}

/** A kind absorbs the event unless the solutions without that kind see its function change. */
function absorbingKinds({ event, amplitudes }: SharedEvent, solutions: readonly WeightedSolution[]): HelmertKinds {
  const isSeen = (kind: string): boolean =>
    amplitudes.some(({ site }) => {
      const framed = site.epochs.filter((_, row) => !solutions[site.solutions[row]!]!.helmert.includes(kind))
      return new Set(framed.map((epoch) => eventFunction(event, epoch))).size > 1
    })
  return ['T', 'R', 'S'].filter((kind) => !isSeen(kind)).join('') as HelmertKinds
}

/** Over the datum sites, or over all that have the event if those are too few. Null if the anchors leave nothing free. */
function noSharedMotion(
  kinds: HelmertKinds,
  amplitudes: readonly Combination[],
  anchors: readonly SiteModel[],
  datumCodes: ReadonlySet<string>,
): ExactConstraint | null {
  if (kinds === '') return null
  const conditionsOver = (over: readonly Combination[]): ExactConstraint => ({
    kind: 'exact',
    over: [...over],
    rows: freeDirections(
      kinds,
      over.map(({ site }) => site),
      anchors,
    ),
  })
  const ofAll = conditionsOver(amplitudes)
  if (ofAll.rows.length === 0) return null
  const ofDatum = amplitudes.filter(({ site }) => datumCodes.has(site.code))
  if (ofDatum.length === 0) return ofAll
  const preferred = conditionsOver(ofDatum)
  return preferred.rows.length === ofAll.rows.length ? preferred : ofAll
}

/** An orthonormal basis of the displacements of `sites` by those transformations that leave the anchors where they are. */
function freeDirections(
  kinds: HelmertKinds,
  sites: readonly SiteModel[],
  anchors: readonly SiteModel[],
): Float64Array[] {
  const { vectors } = helmertBasis(
    kinds,
    [...sites, ...anchors].map(({ apriori }) => apriori),
  )
  const split = 3 * sites.length
  // Each coordinate of an anchor is one condition on the coefficients of those vectors. What they do not span is free.
  const coefficients = new Basis()
  for (let row = split; row < split + 3 * anchors.length; row++)
    coefficients.add(
      Float64Array.from(vectors, (vector) => vector[row]!),
      ABSENT,
    )
  const held = coefficients.vectors.length
  for (const k of vectors.keys())
    coefficients.add(
      Float64Array.from(vectors, (_, l) => Number(l === k)),
      ABSENT,
    )
  return coefficients.vectors
    .slice(held)
    .map((mix) =>
      new Float64Array(split).map((_, row) => vectors.reduce((sum, vector, k) => sum + mix[k]! * vector[row]!, 0)),
    )
}
