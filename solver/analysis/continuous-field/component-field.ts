/** One component of a fitted field, and where the data say something of it. */
import type { ComponentModel } from '../../domain/continuous-field.js'
import { distance } from '../../geodesy/vector.js'
import { diagonalOf } from '../../linalg/dense.js'
import { median, sum } from '../../linalg/small.js'
import { Collocation, Patch, type Prediction } from './collocation.js'
import type { Component, LocatedSite, Location } from './component.js'
import { neighbourhoodOf, spacingsOf } from './neighbours.js'
import { predictVelocity } from './quantities.js'

/** A site speaks for the places that are no further from it than its neighbour of this rank, or than half of all. */
const REACH_RANK = 8
/** Where more of the signal's variance is left, and more than the noise of a site, the value is little but the trend. */
const MOST_UNEXPLAINED_SHARE = 0.75

export class ComponentField {
  private readonly sites: LocatedSite[]
  private readonly reaches: number[]
  private readonly greatestVariance: number

  constructor(
    private readonly component: Component,
    private readonly model: ComponentModel,
  ) {
    const rejected = new Set(model.rejected.map(({ index }) => index))
    this.sites = component.sites.filter(({ index }) => !rejected.has(index))
    const spacings = spacingsOf(this.sites, Math.min(REACH_RANK, Math.ceil(this.sites.length / 2)))
    const usualSpacing = median(spacings)
    this.reaches = spacings.map((spacing) => Math.max(spacing, usualSpacing))
    const stated = this.sites.flatMap((site) => component.axes.map((axis) => component.noise(site, axis, site, axis)))
    const noiseVariance = model.nuggetSigma ** 2 + median(stated)
    this.greatestVariance = Math.max(MOST_UNEXPLAINED_SHARE * model.signalSigma ** 2, noiseVariance)
  }

  /** Null where it is masked. */
  at(location: Location): { collocation: Collocation; velocity: Prediction } | null {
    const { component, sites, reaches } = this
    if (!sites.some(({ ground }, i) => distance(ground, location.ground) <= reaches[i]!)) return null
    const collocation = new Collocation(new Patch(component, neighbourhoodOf(sites, location)), this.model)
    const velocity = predictVelocity(collocation, location)
    const size = component.axes.length
    const variance = sum(diagonalOf(velocity.covariance, size)) / size
    return variance <= this.greatestVariance ? { collocation, velocity } : null
  }
}
