/** Sets of sites that no weight or constraint couples are solved apart, each with its own numbering of the unknowns. */
import { InputError } from '../../support/errors.js'
import { MAX_ORDER } from '../../linalg/kernels.js'
import type { Constraint } from '../constraints/constraint.js'
import { connectedGroups } from '../../support/connected-groups.js'
import type { Model, SiteModel } from '../model/model.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

export class Component {
  readonly size: number = 0
  private readonly offsets = new Map<SiteModel, number>()

  constructor(readonly sites: readonly SiteModel[]) {
    for (const site of sites) {
      this.offsets.set(site, this.size)
      this.size += 3 * site.terms.length
    }
    if (this.size > MAX_ORDER) {
      throw new InputError({
        cause: `The ${sites.length} connected sites have ${this.size} unknowns, and the limit is ${MAX_ORDER}`,
        remedy: 'Choose fewer "sites" or fewer seasonal periods',
      })
    }
  }

  has(site: SiteModel): boolean {
    return this.offsets.has(site)
  }

  /** Term k of the site has its X, Y and Z at this offset + 3k and the two after. */
  offsetOf(site: SiteModel): number {
    return this.offsets.get(site)!
  }
}

export function connectedComponents(
  solutions: readonly WeightedSolution[],
  model: Model,
  constraints: readonly Constraint[],
): Component[] {
  const links = [
    ...solutions.flatMap(({ coupled, codes }) => (coupled ? [codes] : [])),
    ...constraints.map(({ over }) => over.map(({ site }) => site.code)),
  ]
  return connectedGroups([...model.sites.keys()], links).map(
    (codes) => new Component(codes.map((code) => model.sites.get(code)!)),
  )
}

/** Looks up, for each site, the one of these things that belongs to its part. */
export const bySite = <Thing extends { component: Component }>(things: readonly Thing[]): Map<SiteModel, Thing> =>
  new Map(things.flatMap((thing) => thing.component.sites.map((site) => [site, thing] as const)))
