/** A site's estimates as geodesists quote them. */
import { DEGREE, toGeodetic } from '../../geodesy/ellipsoid.js'
import { errorEllipse, sigmaOf } from '../../geodesy/error-ellipse.js'
import { shapeOf, type ModelledEvent } from '../../domain/event-functions.js'
import type { LocalFrame } from '../../geodesy/local-frame.js'
import { isoOf } from '../../geodesy/time.js'
import { vector3, vectorAt } from '../../geodesy/vector.js'
import { weightedRms } from '../../linalg/local.js'
import { inverse3, quadratic3 } from '../../linalg/small.js'
import type { EventDescription, Formal, SeasonalResult, SiteResult, SiteSeries } from '../../domain/result.js'
import type { EstimatedComponent, Estimates } from '../normals/estimates.js'
import { isReported, termIndex, type SiteModel } from '../model/model.js'
import type { Term } from '../model/terms.js'
import { sigmasInUse } from './outliers.js'

/** With three degrees of freedom. */
const CHI_SQUARE_95 = 7.815

/** One site's amplitudes and their covariance, by term. */
class Quantities {
  readonly frame: LocalFrame

  constructor(
    private readonly site: SiteModel,
    private readonly estimates: Estimates<EstimatedComponent>,
    private readonly varianceFactor: number,
  ) {
    this.frame = estimates.frameOf(site)
  }

  covariance(k: number, l = k): Float64Array {
    return this.estimates.cofactorOf(this.site, k, this.site, l).map((cofactor) => this.varianceFactor * cofactor)
  }

  of(k: number) {
    const value = vectorAt(this.estimates.valuesOf(this.site), k)
    const block = this.covariance(k)
    const local = (i: number, j: number): number => this.frame.covariance(block, i, j)
    return {
      value,
      sigma: vector3((axis) => sigmaOf(block[4 * axis]!)),
      enu: this.frame.toEnu(value),
      enuSigma: vector3((axis) => sigmaOf(local(axis, axis))),
      ellipse: errorEllipse(local(0, 0), local(1, 1), local(0, 1)),
    }
  }
}

export function siteResult(
  site: SiteModel,
  estimates: Estimates<EstimatedComponent>,
  varianceFactor: number,
  series: SiteSeries,
  facts: Pick<SiteResult, 'excludedPoints' | 'noise' | 'seasonalAliasing'>,
  /** Where jumps are tested, χ² of the steps that the test has seen. The others go by their covariance. */
  tested: ReadonlyMap<Term, number> | undefined,
): SiteResult {
  const quantities = new Quantities(site, estimates, varianceFactor)
  const position = quantities.of(0)
  const velocityIndex = termIndex(site, 'velocity')
  const velocity = velocityIndex < 0 ? null : quantities.of(velocityIndex)
  return {
    code: site.code,
    domes: site.domes ?? null,
    kind: site.kind,
    ...toGeodetic(estimates.positionOf(site)),
    epoch: isoOf(site.epoch),
    position: estimates.positionOf(site),
    positionSigma: position.sigma,
    positionEnuSigma: position.enuSigma,
    positionEllipse: position.ellipse,
    velocity: velocity?.value ?? null,
    velocitySigma: velocity?.sigma ?? null,
    velocityEnu: velocity?.enu ?? null,
    velocityEnuSigma: velocity?.enuSigma ?? null,
    velocityEllipse: velocity?.ellipse ?? null,
    ...(site.terms[velocityIndex]?.fromTie && { velocityFromTie: true }),
    seasonal: site.terms.flatMap((term, k) =>
      term.role === 'sin' && isReported(term)
        ? seasonalResult(term.periodDays, quantities, k, termIndex(site, 'cos', term.periodDays))
        : [],
    ),
    events: site.terms.flatMap((term, k) => {
      if (term.role !== 'event') return []
      const { value, sigma, enu, enuSigma } = quantities.of(k)
      const weight = inverse3(quantities.covariance(k))
      const squares =
        tested && term.event.kind === 'step'
          ? (tested.get(term) ?? (weight ? quadratic3(weight, value) : undefined))
          : undefined
      return {
        ...describeEvent(term.event),
        amplitude: value,
        amplitudeSigma: sigma,
        amplitudeEnu: enu,
        amplitudeEnuSigma: enuSigma,
        ...(squares !== undefined && { significance: Math.sqrt(squares), insignificant: squares < CHI_SQUARE_95 }),
      }
    }),
    firstEpoch: isoOf(site.epochs[0]!),
    lastEpoch: isoOf(site.epochs.at(-1)!),
    points: site.epochs.length,
    rejectedPoints: series.rejection.reduce((count, test) => count + (test === 0 ? 0 : 1), 0),
    wrmsEnu: weightedRms(series.residualEnu, sigmasInUse(series), series.rejection),
    ...facts,
  }
}

/** Puts the formal sigmas beside the realistic ones. */
export function withFormalSigmas(realistic: SiteResult, formal: SiteResult): SiteResult {
  const sigmasOf = <Of extends object>(of: Of) =>
    Object.fromEntries(Object.entries(of).filter(([key]) => key.endsWith('Sigma'))) as Formal<Of>
  return {
    ...realistic,
    formal: sigmasOf(formal),
    seasonal: realistic.seasonal.map((term, i) => ({ ...term, formal: sigmasOf(formal.seasonal[i]!) })),
    events: realistic.events.map((event, i) => ({ ...event, formal: sigmasOf(formal.events[i]!) })),
  }
}

export function describeEvent(event: ModelledEvent): EventDescription {
  const { end, ...shape } = shapeOf(event)
  return {
    epoch: isoOf(event.epoch),
    kind: event.kind,
    ...(end !== undefined && { end: isoOf(end) }),
    ...shape,
    ...(event.cause !== undefined && { cause: event.cause }),
  }
}

/** Sigmas are propagated to first order, which holds while the amplitude exceeds its sigma. */
function seasonalResult(
  periodDays: number,
  quantities: Quantities,
  sinIndex: number,
  cosIndex: number,
): SeasonalResult {
  const sin = quantities.of(sinIndex)
  const cos = quantities.of(cosIndex)
  const cross = quantities.covariance(sinIndex, cosIndex)
  const phase = vector3((axis) => Math.atan2(sin.enu[axis]!, cos.enu[axis]!))
  const amplitudeEnu = vector3((axis) => Math.hypot(sin.enu[axis]!, cos.enu[axis]!))
  const sigmaTowards = (axis: number, angle: number): number => {
    const s = Math.sin(angle)
    const c = Math.cos(angle)
    const mixed = 2 * s * c * quantities.frame.covariance(cross, axis, axis)
    return sigmaOf((s * sin.enuSigma[axis]!) ** 2 + (c * cos.enuSigma[axis]!) ** 2 + mixed)
  }
  return {
    periodDays,
    sin: sin.value,
    cos: cos.value,
    sinSigma: sin.sigma,
    cosSigma: cos.sigma,
    amplitudeEnu,
    amplitudeEnuSigma: vector3((axis) => sigmaTowards(axis, phase[axis]!)),
    phaseDegEnu: vector3((axis) => (phase[axis]! / DEGREE + 360) % 360),
    phaseDegEnuSigma: vector3((axis) => {
      const radians = sigmaTowards(axis, phase[axis]! + Math.PI / 2) / amplitudeEnu[axis]!
      return radians < Math.PI ? radians / DEGREE : 180
    }),
  }
}
