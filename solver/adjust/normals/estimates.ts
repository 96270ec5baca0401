/** Read access to the solved components, by site and term. */
import { LocalFrame } from '../../geodesy/local-frame.js'
import { plus, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import type { SiteModel } from '../model/model.js'
import { bySite } from './components.js'
import type { SolvedComponent } from './solve.js'

export type EstimatedComponent = Pick<SolvedComponent, 'component' | 'values' | 'cofactor'>

export class Estimates<Solved extends EstimatedComponent = SolvedComponent> {
  private readonly solved: Map<SiteModel, Solved>
  private readonly frames = new Map<SiteModel, LocalFrame>()

  constructor(readonly components: readonly Solved[]) {
    this.solved = bySite(components)
  }

  /** X, Y, Z of each of the site's terms in turn. The first three count from the a priori position. */
  valuesOf(site: SiteModel): Float64Array {
    const { component, values } = this.solved.get(site)!
    return values.subarray(component.offsetOf(site), component.offsetOf(site) + 3 * site.terms.length)
  }

  positionOf(site: SiteModel): Vector3 {
    return plus(site.apriori, vectorAt(this.valuesOf(site), 0))
  }

  frameOf(site: SiteModel): LocalFrame {
    if (!this.frames.has(site)) this.frames.set(site, new LocalFrame(this.positionOf(site)))
    return this.frames.get(site)!
  }

  /** Σ coefficient × amplitude over the site's terms. */
  combine(site: SiteModel, coefficients: readonly number[]): Vector3 {
    const values = this.valuesOf(site)
    return coefficients.reduce<Vector3>((sum, coefficient, k) => plus(sum, vectorAt(values, k), coefficient), [0, 0, 0])
  }

  /** The 3×3 cofactor between a sum over one site's terms and a sum over another's. */
  cofactorBetween(site: SiteModel, f: ArrayLike<number>, other: SiteModel, g: ArrayLike<number>): Float64Array {
    const { component, cofactor } = this.solved.get(site)!
    const block = new Float64Array(9)
    if (!component.has(other)) return block
    const corner = component.offsetOf(site) * component.size + component.offsetOf(other)
    for (let i = 0; i < 3 * f.length; i++) {
      for (let l = 0, at = corner + i * component.size, to = 3 * (i % 3); l < g.length; l++, at += 3) {
        const product = f[Math.floor(i / 3)]! * g[l]!
        for (let b = 0; b < 3; b++) block[to + b]! += product * cofactor[at + b]!
      }
    }
    return block
  }

  /** The 3×3 cofactor between term k of one site and term l of another. */
  cofactorOf(site: SiteModel, k: number, other = site, l = k): Float64Array {
    const { component, cofactor } = this.solved.get(site)!
    const block = new Float64Array(9)
    if (!component.has(other)) return block
    const corner = (component.offsetOf(site) + 3 * k) * component.size + component.offsetOf(other) + 3 * l
    for (let a = 0; a < 3; a++)
      for (let b = 0; b < 3; b++) block[3 * a + b] = cofactor[corner + a * component.size + b]!
    return block
  }
}
