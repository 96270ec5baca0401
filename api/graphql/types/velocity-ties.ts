/** The velocity ties that an adjustment has used, and those that it offers. */
import type { SuggestedTie } from '../../../solver/internal.js'
import type { Results } from '../../catalogue/results.js'
import { builder } from '../builder.js'
import { AdjustmentRef, EstimateRef } from '../refs.js'

const SuggestedTieType = builder.objectRef<SuggestedTie & { results: Results }>('SuggestedTie').implement({
  description:
    'Marks within a kilometre of each other that no velocity tie joins. To tie them, add them to `velocityTies` in the settings.',
  fields: (t) => ({
    sites: t.exposeStringList('sites', { description: 'The one with the best velocity comes first.' }),
    distance: t.exposeFloat('distance', { description: 'From the first to the furthest, in m.' }),
    withoutVelocity: t.stringList({
      description: 'Those that would get a velocity by the tie.',
      resolve: ({ sites, results }) => sites.filter((code) => !results.estimates.get(code)?.velocity),
    }),
  }),
})

const suggestedIn = (results: Results) => (results.findings.suggestedTies ?? []).map((tie) => ({ ...tie, results }))

builder.objectField(AdjustmentRef, 'suggestedTies', (t) =>
  t.field({
    type: [SuggestedTieType],
    description: 'Empty without a result, and in results of version 0.1.',
    async resolve(row, _, context) {
      const results = await context.resultsOf(row)
      return results ? suggestedIn(results) : []
    },
  }),
)

builder.objectFields(EstimateRef, (t) => ({
  velocityFromTie: t.boolean({
    description: 'Whether its own data span too short a time, so that it has a velocity only through a tie.',
    resolve: ({ velocityFromTie }) => velocityFromTie ?? false,
  }),
  tiedTo: t.stringList({
    description: 'The other sites of this adjustment that its settings name in a velocity tie with this one.',
    resolve({ code, velocity, results }, _, context) {
      const ties = velocity
        ? context.scan(results.summary.settings.velocityTies).filter(({ sites }) => sites.includes(code))
        : []
      const codes = new Set(ties.flatMap(({ sites }) => sites))
      return [...codes].filter((other) => other !== code && results.estimates.has(other))
    },
  }),
  suggestedTie: t.field({
    type: SuggestedTieType,
    nullable: true,
    description: 'The tie that is offered for it, if any.',
    resolve: ({ code, results }, _, context) =>
      context.scan(suggestedIn(results)).find(({ sites }) => sites.includes(code)),
  }),
}))
