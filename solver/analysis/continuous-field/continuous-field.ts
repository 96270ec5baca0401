/** Velocities and strain rates at any place, by least-squares collocation. docs/continuous-field.md gives the method. */
import type {
  FieldData,
  FieldGrid,
  FieldModel,
  FieldValue,
  GridOptions,
  HeldFixed,
  StrainRate,
} from '../../domain/continuous-field.js'
import type { Place } from '../../domain/deformation.js'
import { toGeocentric } from '../../geodesy/ellipsoid.js'
import { errorEllipse, sigmaOf } from '../../geodesy/error-ellipse.js'
import { MAS } from '../../geodesy/helmert.js'
import { cross, distance, scaled, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { quadratic3 } from '../../linalg/small.js'
import { InputError } from '../../support/errors.js'
import { principalStrain } from '../strain.js'
import type { Collocation } from './collocation.js'
import { ComponentField } from './component-field.js'
import { componentsOf, locationOf, type LocatedSite, type Location } from './component.js'
import { fitField } from './fit.js'
import { layOutGrid } from './grid.js'
import { nearestSites } from './neighbours.js'
import { predictStrain } from './quantities.js'

export class ContinuousField {
  private readonly sites: readonly LocatedSite[]
  private readonly horizontal: ComponentField
  private readonly vertical: ComponentField | null

  /** Fitting takes most of the time, so the `model` of an earlier field of the same data can be given. */
  constructor(
    readonly data: FieldData,
    readonly model: FieldModel = fitField(data),
  ) {
    const { horizontal, vertical } = componentsOf(data)
    this.sites = horizontal.sites
    this.horizontal = new ComponentField(horizontal, model.horizontal)
    this.vertical = model.vertical && new ComponentField(vertical, model.vertical)
  }

  at({ latitude, longitude }: Place): FieldValue {
    if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360)) {
      throw new InputError({
        cause: `Latitude ${latitude} and longitude ${longitude} are no place`,
        remedy: 'Give degrees, the latitude from -90 to 90 and the longitude from -360 to 360',
      })
    }
    const location = locationOf(toGeocentric({ latitude, longitude, height: 0 }))
    const fixed = velocityHeldFixed(this.data.heldFixed, location)
    const siteDistance = distance(location.ground, nearestSites(this.sites, location, 1)[0]!.ground)
    const value: FieldValue = { latitude, longitude, horizontal: null, vertical: null, strain: null, siteDistance }

    const horizontal = this.horizontal.at(location)
    if (horizontal) {
      const { collocation, velocity } = horizontal
      const covariance = rescaled(velocity.covariance, collocation)
      value.horizontal = {
        east: velocity.values[0]! - fixed[0],
        north: velocity.values[1]! - fixed[1],
        eastSigma: sigmaOf(covariance[0]!),
        northSigma: sigmaOf(covariance[3]!),
        correlation: errorEllipse(covariance[0]!, covariance[3]!, covariance[1]!).correlation,
      }
      value.strain = strainAt(collocation, location)
    }
    const vertical = this.vertical?.at(location)
    if (vertical) {
      const { collocation, velocity } = vertical
      const upSigma = sigmaOf(rescaled(velocity.covariance, collocation)[0]!)
      value.vertical = { up: velocity.values[0]! - fixed[2], upSigma }
    }
    return value
  }

  grid(options: GridOptions = {}): FieldGrid {
    const { area, spacingDeg, places } = layOutGrid(this.data.sites, options)
    const nodes = places.map((place) => this.at(place)).filter(({ horizontal, vertical }) => horizontal ?? vertical)
    return { area, spacingDeg, nodes }
  }
}

const rescaled = (covariance: Float64Array, { varianceFactor }: Collocation): Float64Array =>
  covariance.map((value) => value * varianceFactor)

function velocityHeldFixed(held: HeldFixed | undefined, { local, position }: Location): Vector3 {
  if (!held) return [0, 0, 0]
  return 'enu' in held ? held.enu : local.toEnu(cross(scaled(held.rotation, MAS), position))
}

function strainAt(collocation: Collocation, location: Location): StrainRate {
  const prediction = predictStrain(collocation, location)
  const rates = vectorAt(prediction.values, 0)
  const [mean, halfDifference, eastNorth] = rates
  const covariance = rescaled(prediction.covariance, collocation)
  const sigma = (...gradient: Vector3): number => sigmaOf(quadratic3(covariance, gradient))
  return {
    ...principalStrain(rates, covariance),
    eastEast: mean - halfDifference,
    eastEastSigma: sigma(1, -1, 0),
    northNorth: mean + halfDifference,
    northNorthSigma: sigma(1, 1, 0),
    eastNorth,
    eastNorthSigma: sigma(0, 0, 1),
  }
}
