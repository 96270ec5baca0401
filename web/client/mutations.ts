/** The changes that several pages offer. */
import { graphql } from './graphql'
import { request } from './request'

export const UPDATE_EVENT = graphql(`
  mutation UpdateEvent($id: ID!, $event: EventInput!) {
    updateEvent(id: $id, event: $event) {
      id
    }
  }
`)

export const INCLUDE = graphql(`
  mutation Include($ids: [ID!], $dataset: ID, $included: Boolean) {
    updateSolutions(ids: $ids, dataset: $dataset, included: $included) {
      id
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

export const startAdjustment = () => request(START, {})
