/** Read access to the solved parts, by site and term. */
import { LocalFrame } from '../../geodesy/local-frame.js'
import { plus, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import type { SiteModel } from '../model/model.js'
import { bySite } from './components.js'
import type { SolvedComponent } from './solve.js'

export class Estimates {
  private readonly solved: Map<SiteModel, SolvedComponent>
  private readonly frames = new Map<SiteModel, LocalFrame>()

  constructor(readonly parts: readonly SolvedComponent[]) {
    this.solved = bySite(parts)
  }

  /** X, Y, Z of each of the site's terms in turn. The first three count from the a priori position. */
  valuesOf(site: SiteModel): Float64Array {
    const { part, values } = this.solved.get(site)!
    return values.subarray(part.offsetOf(site), part.offsetOf(site) + 3 * site.terms.length)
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
    const { part, cofactor } = this.solved.get(site)!
    const block = new Float64Array(9)
    if (!part.has(other)) return block
    const corner = part.offsetOf(site) * part.size + part.offsetOf(other)
    for (let i = 0; i < 3 * f.length; i++) {
      for (let l = 0, at = corner + i * part.size, to = 3 * (i % 3); l < g.length; l++, at += 3) {
        const product = f[Math.floor(i / 3)]! * g[l]!
        for (let b = 0; b < 3; b++) block[to + b]! += product * cofactor[at + b]!
      }
    }
    return block
  }

  /** The 3×3 cofactor between term k of one site and term l of another. */
  cofactorOf(site: SiteModel, k: number, other = site, l = k): Float64Array {
    const { part, cofactor } = this.solved.get(site)!
    const block = new Float64Array(9)
    if (!part.has(other)) return block
    const corner = (part.offsetOf(site) + 3 * k) * part.size + part.offsetOf(other) + 3 * l
    for (let a = 0; a < 3; a++) for (let b = 0; b < 3; b++) block[3 * a + b] = cofactor[corner + a * part.size + b]!
    return block
  }
}
