/** What one request may ask. docs/api.md states the same numbers. */
import { GraphQLError } from 'graphql'

export const LIMITS = {
  requestBytes: 2_000_000,
  queryCharacters: 100_000,
  queryLines: 5000,
  tokens: 3000,
  depth: 12,
  aliases: 30,
  directives: 50,
  /** With the fragments written out. */
  fields: 50_000,
  /** Of one field in one place of the answer. */
  repeats: 40,
  /** The fields times the page sizes that the text states. */
  statedCost: 5_000_000,
  /** As the operation runs. One unit is about the work of answering one plain field. */
  cost: 3_000_000,
  answerBytes: 64_000_000,
  /** PostgreSQL is sent each item as a parameter, and takes at most 32,767 of those. */
  listItems: 30_000,
  textCharacters: 10_000,
  magnitude: 1e12,
}

export const withCommas = (count: number): string => count.toLocaleString('en')

export class TooCostly extends GraphQLError {
  constructor(cause: string, remedy: string) {
    super(`${cause}. ${remedy}.`, { extensions: { code: 'TOO_COSTLY' } })
  }
}
