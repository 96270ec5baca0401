/** Vectors and ellipses. The solver counts in metres; here all but geocentric positions is in millimetres. */
import {
  DEGREE,
  errorEllipse,
  sigmaOf,
  toGeodetic,
  vector3,
  type ErrorEllipse,
  type State,
  type Vector3,
  type VelocityState,
} from '../../../solver/internal.js'
import { builder } from '../builder.js'

export const MM = 1000

export function vectorType(
  name: string,
  description: string,
  axes: readonly [string, string, string],
  unit: string,
  factor: number,
) {
  return builder.objectRef<Vector3>(name).implement({
    description,
    fields: (t) =>
      Object.fromEntries(
        axes.map((axis, i) => [
          axis,
          t.float({ description: `The ${axis} component, in ${unit}.`, resolve: (vector) => factor * vector[i]! }),
        ]),
      ),
  })
}

export const ENU = ['east', 'north', 'up'] as const
const XYZ = ['x', 'y', 'z'] as const
const AMPLITUDE_UNIT = 'mm (mm/yr for a velocity change, mm/yr^degree for a polynomial)'

export const LocalAxis = builder.enumType('LocalAxis', {
  description: 'One component of a position.',
  values: {
    EAST: { value: 'east', description: 'To the east.' },
    NORTH: { value: 'north', description: 'To the north.' },
    UP: { value: 'up', description: 'The height.' },
  } as const,
})

export const LocalMm = vectorType('LocalMm', 'A length in local components.', ENU, 'mm', MM)
export const LocalRate = vectorType('LocalRate', 'A rate in local components.', ENU, 'mm/yr', MM)
export const LocalDegrees = vectorType('LocalDegrees', 'An angle for each local component.', ENU, 'degrees', 1)
export const LocalAmplitude = vectorType(
  'LocalAmplitude',
  "An event's size in local components.",
  ENU,
  AMPLITUDE_UNIT,
  MM,
)
export const GeocentricMm = vectorType('GeocentricMm', 'A length in geocentric components.', XYZ, 'mm', MM)
export const GeocentricAmplitude = vectorType(
  'GeocentricAmplitude',
  "An event's size in geocentric components.",
  XYZ,
  AMPLITUDE_UNIT,
  MM,
)
export const Rotation = vectorType('Rotation', 'Small rotations about the geocentric axes.', XYZ, 'mas', 1)

export const RotationRate = vectorType(
  'RotationRate',
  'An angular velocity about the geocentric axes.',
  XYZ,
  'mas/yr',
  1,
)
export const LocalFlicker = vectorType(
  'LocalFlicker',
  'An amplitude of flicker noise, as for daily data.',
  ENU,
  'mm/yr^0.25',
  MM,
)

const ellipseType = (name: string, unit: string) =>
  builder.objectRef<ErrorEllipse>(name).implement({
    description: 'The horizontal 1σ ellipse. Multiply its axes by 2.448 for 95 %.',
    fields: (t) => ({
      semiMajor: t.float({ description: `In ${unit}.`, resolve: ({ semiMajor }) => MM * semiMajor }),
      semiMinor: t.float({ description: `In ${unit}.`, resolve: ({ semiMinor }) => MM * semiMinor }),
      azimuth: t.exposeFloat('azimuthDeg', { description: 'Of the major axis, in degrees clockwise from north.' }),
      correlation: t.exposeFloat('correlation', { description: 'Between east and north; no unit.' }),
    }),
  })

const VelocityEllipse = ellipseType('VelocityEllipse', 'mm/yr')
const PositionEllipse = ellipseType('PositionEllipse', 'mm')

const sigmasOf = ({ covarianceEnu }: State): Vector3 => vector3((axis) => sigmaOf(covarianceEnu[4 * axis]!))
const ellipseOf = ({ covarianceEnu: c }: State): ErrorEllipse => errorEllipse(c[0]!, c[4]!, c[1]!)

export const Velocity = builder.objectRef<VelocityState & { frame: string }>('Velocity').implement({
  description: "A site's velocity. Post-seismic and polynomial motion comes on top of it.",
  fields: (t) => ({
    ...Object.fromEntries(
      ENU.map((axis, i) => [
        axis,
        t.float({ description: `The ${axis} component, in mm/yr.`, resolve: ({ enu }) => MM * enu[i]! }),
      ]),
    ),
    ...Object.fromEntries(
      XYZ.map((axis, i) => [
        axis,
        t.float({ description: `Geocentric, in mm/yr.`, resolve: ({ xyz }) => MM * xyz[i]! }),
      ]),
    ),
    hasVertical: t.boolean({
      description: 'False where a published field has none. `up` and its sigma then stand as zero.',
      resolve: ({ isHorizontal }) => !isHorizontal,
    }),
    speed: t.float({ description: 'Horizontal, in mm/yr.', resolve: ({ enu }) => MM * Math.hypot(enu[0], enu[1]) }),
    azimuth: t.float({
      description: 'In degrees clockwise from north.',
      resolve: ({ enu }) => (Math.atan2(enu[0], enu[1]) / DEGREE + 360) % 360,
    }),
    sigma: t.field({ type: LocalRate, description: 'The 1σ uncertainties.', resolve: sigmasOf }),
    ellipse: t.field({ type: VelocityEllipse, description: 'The horizontal uncertainty.', resolve: ellipseOf }),
    frame: t.exposeString('frame', { description: 'What it is relative to, in words.' }),
  }),
})

export const Position = builder
  .objectRef<State & { epoch: number; frame: string; isBaseline: boolean }>('Position')
  .implement({
    description: "A site's position, or with `relativeTo` the baseline from that site to this one.",
    fields: (t) => {
      const geodetic = (key: 'latitude' | 'longitude' | 'height', unit: string) =>
        t.float({
          nullable: true,
          description: `On GRS 80, in ${unit}. Null for a baseline.`,
          resolve: ({ xyz, isBaseline }) => (isBaseline ? null : toGeodetic(xyz)[key]),
        })
      return {
        epoch: t.expose('epoch', { type: 'DateTime', description: 'When it holds.' }),
        ...Object.fromEntries(
          XYZ.map((axis, i) => [axis, t.float({ description: 'Geocentric, in m.', resolve: ({ xyz }) => xyz[i]! })]),
        ),
        latitude: geodetic('latitude', 'degrees'),
        longitude: geodetic('longitude', 'degrees'),
        height: geodetic('height', 'm'),
        sigma: t.field({ type: LocalMm, description: 'The 1σ uncertainties.', resolve: sigmasOf }),
        ellipse: t.field({ type: PositionEllipse, description: 'The horizontal uncertainty.', resolve: ellipseOf }),
        frame: t.exposeString('frame', { description: 'What it is relative to, in words.' }),
      }
    },
  })
