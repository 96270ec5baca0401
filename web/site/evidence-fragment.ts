/** Why an event was found, as a site's page and Review both ask for it. */
import { graphql } from '../client/graphql'

export const EVIDENCE = graphql(`
  fragment Evidence on JumpEvidence @_unmask {
    amplitude {
      east
      north
      up
    }
    amplitudeSigma {
      east
      north
      up
    }
    significance
    limit
    points
    equipment
  }
`)
