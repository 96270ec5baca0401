import { graphql } from './graphql'
import { useQuery } from './request'

const STATUS = graphql(`
  query CatalogueStatus {
    currentAdjustment {
      id
      pinned
      changesSince {
        description
        settingKeys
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
    succeeded: adjustments(status: [SUCCEEDED], first: 1) {
      nodes {
        id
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
export const useCatalogueStatus = () => useQuery(STATUS, {})
