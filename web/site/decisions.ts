/** What a user can decide about an event. Whatever its state, there is a way to each of the others. */
import { graphql } from '../client/graphql'
import { request } from '../client/request'
import type { SiteEvent } from './site-data'

const DECIDE = graphql(`
  mutation Decide($decisions: [DecisionInput!]!) {
    decideEvents(decisions: $decisions) {
      id
    }
  }
`)

export type Decision = Pick<SiteEvent, 'id' | 'state' | 'kept'>

export const decide = (decisions: Decision[]): Promise<unknown> => request(DECIDE, { decisions })

export interface Decidable extends Decision {
  isAutomatic: boolean
  isInsignificant: boolean
}

export interface Choice {
  label: string
  /** The label in the past tense. */
  done: string
  decision: Decision
}

export const ANSWERS = ['yes', 'no', 'reopen'] as const
export type Answer = (typeof ANSWERS)[number]

/** Undefined where the answer would change nothing. */
export function choiceOf(
  { id, state, kept, isAutomatic, isInsignificant }: Decidable,
  answer: Answer,
): Choice | undefined {
  const choice = (label: string, done: string, next: Decision['state'], keep = false): Choice => ({
    label,
    done,
    decision: { id, state: next, kept: keep },
  })
  const isDoubted = state === 'ACCEPTED' && isInsignificant && !kept
  switch (answer) {
    case 'yes':
      if (state === 'ACCEPTED') return isDoubted ? choice('Keep', 'Kept', state, true) : undefined
      return isAutomatic ? choice('Confirm', 'Confirmed', 'ACCEPTED') : choice('Accept', 'Accepted', 'ACCEPTED')
    case 'no':
      return state === 'DISMISSED' ? undefined : choice('Dismiss', 'Dismissed', 'DISMISSED')
    case 'reopen':
      if (state === 'PROPOSED' || isDoubted) return undefined
      return choice('Reopen', 'Reopened', kept && isInsignificant ? state : 'PROPOSED')
  }
}
