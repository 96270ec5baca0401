import { graphql, type ResultOf } from '../client/graphql'
import type { Decidable } from '../site/decisions'
import { EVIDENCE } from '../site/evidence-fragment'

const ITEM = graphql(
  `
    fragment Item on Event @_unmask {
      id
      siteCode
      kind
      epoch
      end
      tauDays
      degree
      cause
      state
      automatic
      kept
      lapsed
      velocityEffect {
        east
        north
        up
      }
      evidence {
        ...Evidence
        commonStep
      }
      estimated {
        significance
        insignificant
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
      }
    }
  `,
  [EVIDENCE],
)

export const QUEUE = graphql(
  `
    query Queue($state: EventState, $order: ReviewOrder, $sites: [String!]) {
      reviewQueue(state: $state, order: $order, sitesStartingWith: $sites, first: 1000) {
        totalCount
        nodes {
          ...Item
        }
      }
      insignificantEvents {
        ...Item
      }
      currentAdjustment {
        id
        summary {
          simulated
        }
        commonSteps {
          epoch
          cause
        }
      }
    }
  `,
  [ITEM],
)

export const EVENT = graphql(
  `
    query LinkedEvent($id: ID!) {
      event(id: $id) {
        ...Item
      }
    }
  `,
  [ITEM],
)

export const EVENTS_FILE = graphql(`
  query EventsFile($id: ID!) {
    adjustment(id: $id) {
      eventsFile
    }
  }
`)

export const DELETE_EVENT = graphql(`
  mutation DeleteEvent($id: ID!) {
    deleteEvent(id: $id)
  }
`)

export type Queue = ResultOf<typeof QUEUE>
export type Item = Queue['insignificantEvents'][number]

/** How many events lie beyond the one page that is asked for. */
export const unshownOf = ({ reviewQueue }: Queue): number => reviewQueue.totalCount - reviewQueue.nodes.length

export const isDoubtful = ({ state, estimated }: Item): boolean =>
  state === 'ACCEPTED' && estimated?.insignificant === true

export const decidableOf = (item: Item): Decidable => ({
  id: item.id,
  state: item.state,
  kept: item.kept,
  isAutomatic: item.automatic,
  isInsignificant: item.estimated?.insignificant ?? false,
})
