import { uncorrelated } from '../../linalg/blocks.js'
import type { Model } from '../model/model.js'
import { singleTerm, type WeightedConstraint } from './constraint.js'

/** The loose prior of each nuisance parameter, which holds it near zero where the data say nothing of it. */
export const nuisancePriors = ({ sites }: Model): WeightedConstraint[] =>
  [...sites.values()].flatMap((site) =>
    site.terms.flatMap(({ priorSigma }, k): WeightedConstraint[] => {
      if (priorSigma === undefined) return []
      const weight = uncorrelated([1 / priorSigma, 1 / priorSigma, 1 / priorSigma]).values
      return [{ kind: 'weighted', over: [singleTerm(site, k)], weight, observations: 0 }]
    }),
  )
