/** Pairs sites with the reference: which of its segments applies, and what of the site's model that segment describes. */
import { throwIfAny, type Fault } from '../../support/errors.js'
import { eventFunction, postSeismicMotion } from '../../domain/event-functions.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { siteCode } from '../../geodesy/site-code.js'
import { DAY_MS, yearsBetween } from '../../geodesy/time.js'
import { distance, medianOf, minus, plus, vector3, type Vector3 } from '../../geodesy/vector.js'
import { groupBy } from '../../support/group-by.js'
import { Basis } from '../../linalg/basis.js'
import { dot } from '../../linalg/dense.js'
import type { PostSeismicTerm, Reference, ReferenceSegment } from '../../domain/records.js'
import { freeTerms, sampled, type Model, type SiteModel } from '../model/model.js'
import { concerns } from '../observations/selection.js'
import { couldBeOneSite } from '../model/distances.js'
import type { Warnings } from '../../support/warnings.js'
import type { Combination } from './constraint.js'

export interface ReferenceSite {
  site: SiteModel
  segment: ReferenceSegment
  position: Combination
  /** Null where the segment has none. */
  velocity: Combination | null
}

/** A segment's data, being whole days or weeks, can begin this long before the discontinuity that starts it. */
const BOUNDARY_SLACK_MS = 7 * DAY_MS
const LEAVE_OUT = 'List the other datum sites in the datum\'s "sites"'

/** The datum sites: those named, or else all of the reference that are in the data. */
export function matchReference(
  reference: Reference,
  model: Model,
  named: readonly string[] | undefined,
  warnings: Warnings,
): ReferenceSite[] {
  const segmentsBySite = groupBy(reference.segments, ({ site }) => siteCode(site))
  const faults: Fault[] = []
  const refuse = (cause: string, remedy: string): [] => {
    faults.push({ file: reference.name, cause, remedy })
    return []
  }

  const codes = [...new Set(named ?? [...segmentsBySite.keys()].filter((code) => model.sites.has(code)))].sort()
  const matches = codes.flatMap((code) => {
    const site = model.sites.get(code)
    const all = segmentsBySite.get(code)
    if (!all)
      return refuse(`The datum site ${code} is not in the reference`, 'Correct or remove it in the datum\'s "sites"')
    if (!site) {
      warnings.add('Named as a datum site, but not in the data', code)
      return []
    }
    const ofPoint = all.filter(({ pointCode }) => !pointCode || !site.pointCode || pointCode === site.pointCode)
    // Tables without point codes tell the monuments of one code apart by their DOMES numbers.
    const ofDomes = ofPoint.filter(({ domes }) => domes !== undefined && domes === site.domes)
    const segments = ofDomes.length > 0 ? ofDomes : ofPoint
    if (segments.length === 0)
      return refuse(`${code} is point ${all[0]!.pointCode} here, and ${site.pointCode} in the data`, LEAVE_OUT)
    if (segments.length > 1 && segments.some(({ start }) => start === null)) {
      return refuse(
        `${code} has several segments, and the reference does not say when each is valid`,
        'Add SOLUTION/EPOCHS to a SINEX file, or keep one of them',
      )
    }
    const terms = (reference.postSeismic ?? []).filter((term) => term.site === code && concerns(term, site))
    const match = withPostSeismic(matchSite(site, segments), terms)
    if (match.segment.domes && site.domes && match.segment.domes !== site.domes) {
      warnings.add('The DOMES number in the reference is not that in the data. Check that it is one monument', code)
    }
    return match
  })
  throwIfAny(faults)
  checkPlaces(matches, reference)
  return matches
}

/** Once the common offset is out, each site must be where the reference has it. */
function checkPlaces(matches: readonly ReferenceSite[], { name }: Reference): void {
  const offset: Vector3 = matches.length < 3 ? [0, 0, 0] : medianOf(matches.map(({ position }) => position.target))
  throwIfAny(
    matches.flatMap(({ site, position }) => {
      const metres = distance(position.target, offset)
      if (couldBeOneSite(metres, site.spanYears + Math.abs(yearsBetween(site.epoch, site.epochs[0]!)))) return []
      const cause = `${site.code} is ${metres.toFixed(1)} m from its place in the data`
      return { file: name, cause, remedy: LEAVE_OUT }
    }),
  )
}

function matchSite(site: SiteModel, segments: ReferenceSegment[]): ReferenceSite {
  const startOf = ({ start }: ReferenceSegment): number => Math.max(start ?? -Infinity, -Number.MAX_VALUE)
  const ordered = segments.toSorted((a, b) => startOf(a) - startOf(b))
  const begun = ordered.filter((candidate) => startOf(candidate) <= site.epoch)
  // A segment can lie within another, which then holds again after it.
  const segment = begun.findLast(({ end = Infinity }) => end > site.epoch) ?? begun.at(-1) ?? ordered[0]!

  // A segment describes the site as it was after the events that precede it. Their terms belong to the comparison.
  const precedes = startOf(segment) + (segment === ordered[0] ? 0 : BOUNDARY_SLACK_MS)
  const within = Math.max(site.epoch, precedes)
  const position = site.terms.map((term) => {
    if (term.role !== 'event') return term.role === 'position' ? 1 : 0
    const { event } = term
    if (event.epoch > precedes) return 0
    if (event.kind === 'velocity') return yearsBetween(event.epoch, site.epoch)
    return ['step', 'pulse', 'ramp'].includes(event.kind) ? eventFunction(event, within) : 0
  })
  const velocity = site.terms.map((term) => {
    if (term.role === 'event') return term.event.kind === 'velocity' && term.event.epoch <= precedes ? 1 : 0
    return term.role === 'velocity' ? 1 : 0
  })

  const atEpoch = plus(segment.position, segment.velocity ?? [0, 0, 0], yearsBetween(segment.epoch, site.epoch))
  return {
    site,
    segment,
    position: { site, coefficients: position, target: minus(atEpoch, site.apriori) },
    velocity: segment.velocity && { site, coefficients: velocity, target: segment.velocity },
  }
}

/**
 * The reference moves by its segment and by its post-seismic terms. The site's own terms take that motion up as they take
 * up its data: a log or exp event of the same shape takes all of it, and without one position and velocity do.
 */
function withPostSeismic(match: ReferenceSite, model: readonly PostSeismicTerm[]): ReferenceSite {
  if (model.length === 0) return match
  const { site } = match
  const basis = new Basis()
  const local = new LocalFrame(site.apriori)
  for (const term of freeTerms(site)) basis.add(sampled(site, term, [...site.epochs.keys()]), 0)
  const motion = Array.from(site.epochs, (epoch) => local.toXyz(postSeismicMotion(model, epoch)))
  const amplitudes = [0, 1, 2].map((axis) =>
    basis.coefficients(basis.project(Float64Array.from(motion, (xyz) => xyz[axis]!)).coordinates),
  )
  const moved = (combination: Combination): Combination => ({
    ...combination,
    target: plus(
      combination.target,
      vector3((axis) => dot(amplitudes[axis]!, Float64Array.from(combination.coefficients))),
    ),
  })
  return { ...match, position: moved(match.position), velocity: match.velocity && moved(match.velocity) }
}
