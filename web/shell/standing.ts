import { graphql } from '../client/graphql'
import { useQuery } from '../client/request'

const STANDING = graphql(`
  query Standing {
    currentAdjustment {
      id
      pinned
      changesSince {
        description
      }
      summary {
        simulated
      }
    }
    adjustments(first: 1) {
      nodes {
        id
        status
        error
      }
    }
    unfinished: adjustments(status: [QUEUED, RUNNING]) {
      nodes {
        id
        status
      }
    }
    solutions(first: 0, inUse: true) {
      totalCount
    }
  }
`)

/** Where the catalogue stands, as every page needs to know. */
export const useStanding = () => useQuery(STANDING, {})
