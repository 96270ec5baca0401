import { graphql } from '../client/graphql'
import { request, useQuery } from '../client/request'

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

const START = graphql(`
  mutation Start {
    startAdjustment {
      id
    }
  }
`)

/** Where the catalogue stands, as every page needs to know. */
export const useStanding = () => useQuery(STANDING, {})

export const startAdjustment = () => request(START, {})
