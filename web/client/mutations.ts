/** The changes that several pages offer. */
import { graphql } from './graphql'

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

export const PIN = graphql(`
  mutation Pin($id: ID!, $pinned: Boolean) {
    pinAdjustment(id: $id, pinned: $pinned) {
      id
    }
  }
`)
