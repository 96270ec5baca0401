/** Checks, before any arithmetic, that every transformation can be determined and that the network hangs together. */
import { InputError, throwIfAny, type Fault } from '../../support/errors.js'
import { placesNeeded, shortcoming } from '../../geodesy/helmert.js'
import type { DatumMethod } from '../../domain/settings.js'
import { countOf, listOf } from '../../support/wording.js'
import { connectedGroups } from '../../support/connected-groups.js'
import type { Site } from './sites.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

export function checkCommonSites(
  solutions: readonly WeightedSolution[],
  sites: readonly Site[],
  method: DatumMethod,
): void {
  const codes = solutions.map((solution) => solution.codes)
  const framed = new Set(codes.filter((_, s) => solutions[s]!.helmert === '').flat())
  if (framed.size === 0 && method === 'none') {
    throw new InputError({
      cause: 'Nothing defines the frame: every input has a transformation, and the datum method is "none"',
      remedy: 'Use "minimum-constraints" with a reference, or set "helmert" to "" for the inputs that are in the frame',
    })
  }

  const groups = connectedGroups(
    sites.map(({ code }) => code),
    codes,
  ).sort((a, b) => b.length - a.length)
  // Minimum constraints can hold one group in place, and the largest is taken to be the network.
  const adrift = framed.size === 0 ? groups.slice(1) : groups.filter((group) => !group.some((code) => framed.has(code)))
  if (groups.length > 1) throwIfAny(adrift.map((group) => disconnected(group, solutions)))
  if (solutions.length === 1) return

  const alone = new Set(
    sites.flatMap(({ code, sources }) => (sources.every((other) => other === sources[0]) ? code : [])),
  )
  if (alone.size === 0) return
  const placeOf = new Map(sites.map(({ code, apriori }) => [code, apriori]))
  throwIfAny(
    solutions.flatMap(({ name, helmert }, s) => {
      if (helmert === '') return []
      const ties = codes[s]!.filter((code) => !alone.has(code))
      // All its sites together were checked when it was weighed.
      if (ties.length === codes[s]!.length) return []
      const lacking = shortcoming(
        helmert,
        ties.map((code) => placeOf.get(code)!),
      )
      if (lacking === null) return []
      return {
        file: name,
        cause:
          lacking === 'collinear'
            ? `Its sites in common with other solutions (${listOf(ties)}) are collinear, which leaves a rotation free`
            : `It has too few sites in common with other solutions: ${countOf(ties.length, 'site')} (${listOf(ties)}), ` +
              `where its transformation (${helmert}) needs ${placesNeeded(helmert)}`,
        remedy: 'Add tie sites to it, give its input fewer kinds in "helmert" (such as "T"), or leave it out',
      }
    }),
  )
}

function disconnected(group: string[], solutions: readonly WeightedSolution[]): Fault {
  const members = new Set(group)
  const files = solutions.filter(({ labels }) => members.has(labels[0]!.site)).map(({ name }) => name)
  return {
    cause: `The network is disconnected: ${listOf(files, 4)}, with ${listOf(group)}, has no site in common with the rest`,
    remedy: 'Add solutions with tie sites to both parts, check the site codes, or adjust that part by itself',
  }
}
