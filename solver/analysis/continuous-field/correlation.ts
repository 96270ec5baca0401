/** How the correlation of the signal falls with distance. Each function can be differentiated, as strain needs. */
import type { CorrelationName, SignalParameters } from '../../domain/continuous-field.js'

interface Shape {
  /** The x at which the value is one half. */
  half: number
  value(x: number): number
  /** The derivative over x, which stays finite at zero. */
  slope(x: number): number
}

const SHAPES: Record<CorrelationName, Shape> = {
  'matern-3/2': { half: 1.678347, value: (x) => (1 + x) * Math.exp(-x), slope: (x) => -Math.exp(-x) },
  'matern-5/2': {
    half: 2.330256,
    value: (x) => (1 + x + (x * x) / 3) * Math.exp(-x),
    slope: (x) => (-(1 + x) * Math.exp(-x)) / 3,
  },
  gaussian: { half: 1.17741, value: (x) => Math.exp((-x * x) / 2), slope: (x) => -Math.exp((-x * x) / 2) },
}

export const CORRELATION_NAMES = Object.keys(SHAPES) as CorrelationName[]

/** The covariance of the signal, as a function of the chord between two places. */
export class SignalCovariance {
  readonly variance: number
  private readonly shape: Shape
  private readonly perMetre: number

  constructor({ correlation, correlationLength, signalSigma }: SignalParameters) {
    this.variance = signalSigma ** 2
    this.shape = SHAPES[correlation]
    this.perMetre = this.shape.half / correlationLength
  }

  at(distance: number): number {
    return this.variance * this.shape.value(distance * this.perMetre)
  }

  /** The derivative by the distance, over the distance. */
  slopeAt(distance: number): number {
    return this.variance * this.perMetre ** 2 * this.shape.slope(distance * this.perMetre)
  }
}
