/** Connected components whose stations share noise have a covariance between them, and so are reported as one group. */
import { compareText } from '../../../geodesy/site-code.js'
import { sum } from '../../../linalg/small.js'
import type { Warnings } from '../../../support/warnings.js'
import { Component } from '../../normals/components.js'
import type { NetworkCorrelation } from './network-correlation.js'
import type { Response } from './response.js'

/** The covariance of so many takes 800 MB. */
const MAX_GROUP_UNKNOWNS = 10_000

export interface Group {
  /** All sites of the members, in order of code. */
  whole: Component
  members: Response[]
}

export function groupsOf(responses: readonly Response[], correlation: NetworkCorrelation, warnings: Warnings): Group[] {
  const shares = ({ solved }: Response): boolean =>
    solved.component.sites.some((site) => [0, 1, 2].some((axis) => correlation.loadingOf(site, axis) > 0))
  const regions = regionsOf(responses.filter(shares))
  if (regions.length > 1) {
    warnings.add(
      `The network is too large for one covariance, so the noise that stations share is left out between ${regions.length} regions`,
    )
  }
  const alone = responses.filter((response) => !shares(response)).map((response) => [response])
  return [...regions, ...alone].map((members) => {
    const sites = members.flatMap(({ solved }) => solved.component.sites).sort((a, b) => compareText(a.code, b.code))
    return { whole: new Component(sites), members }
  })
}

/** Halves the network across its longest geocentric axis, until each part is small enough. */
function regionsOf(members: Response[]): Response[][] {
  if (members.length === 0) return []
  if (members.length === 1 || sum(members.map(({ solved }) => solved.component.size)) <= MAX_GROUP_UNKNOWNS)
    return [members]
  const along = (axis: number) => (response: Response) => response.solved.component.sites[0]!.apriori[axis]!
  const extents = [0, 1, 2].map((axis) => Math.max(...members.map(along(axis))) - Math.min(...members.map(along(axis))))
  const coordinateOf = along(extents.indexOf(Math.max(...extents)))
  const sorted = members.toSorted((a, b) => coordinateOf(a) - coordinateOf(b))
  const half = Math.floor(sorted.length / 2)
  return [...regionsOf(sorted.slice(0, half)), ...regionsOf(sorted.slice(half))]
}
