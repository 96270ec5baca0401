/** Which velocity ties the data can bear. */
import type { VelocityTie } from '../../domain/settings.js'
import { yearsBetween } from '../../geodesy/time.js'
import { connectedGroups } from '../../support/connected-groups.js'
import type { Warnings } from '../../support/warnings.js'
import type { Site } from './sites.js'
import { VELOCITY_SPAN_YEARS } from './terms.js'

/** Without the sites that are not in the data, and without the ties that lead to no site with a velocity of its own. */
export function usableTies(ties: readonly VelocityTie[], sites: readonly Site[], warnings: Warnings): VelocityTie[] {
  const spans = new Map(sites.map(({ code, epochs }) => [code, yearsBetween(epochs[0]!, epochs.at(-1)!)]))
  for (const code of ties.flatMap((tie) => tie.sites))
    if (!spans.has(code)) warnings.add('Named in a velocity tie, but not in the data', code)

  const present = ties
    .map((tie) => ({ ...tie, sites: tie.sites.filter((code) => spans.has(code)) }))
    .filter((tie) => tie.sites.length > 1)
  const links = present.map((tie) => tie.sites)
  const groups = connectedGroups([...new Set(links.flat())], links)
  const adrift = groups.filter((group) => group.every((code) => spans.get(code)! < VELOCITY_SPAN_YEARS)).flat()
  for (const code of adrift)
    warnings.add('Its velocity tie is not used, because none of the tied sites has a velocity', code)
  return present.filter((tie) => !adrift.includes(tie.sites[0]!))
}
