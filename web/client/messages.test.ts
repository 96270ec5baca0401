import { buildSchema, graphqlSync } from 'graphql'
import { expect, test } from 'vitest'
import { plainMessage } from './messages'

const schema = buildSchema(`
  enum Kind { STEP }
  input Event { kind: Kind!, tauDays: Float, degree: Int, sites: [String!] }
  type Query { save(event: Event!): Int }`)

/** As this version of graphql-js words it. */
const errorFor = (event) =>
  graphqlSync({ schema, source: 'query ($event: Event!) { save(event: $event) }', variableValues: { event } })
    .errors![0]

test.each([
  [{ kind: 'STEP', degree: 1.5 }, 'The degree 1.5 cannot be used. Give a whole number.'],
  [{ kind: 'STEP', degree: 1e12 }, 'The degree 1000000000000 cannot be used. It is too large.'],
  [{ kind: 'STEP', tauDays: 'a; b' }, 'The tau days "a; b" cannot be used. Give a number.'],
  [{ kind: 'JUMP' }, 'The kind "JUMP" cannot be used. Choose one of those that the page offers.'],
  [{ kind: null }, 'The kind cannot be used. Give a value.'],
  [{ kind: 'STEP', sites: [null] }, 'The sites cannot be used. Give a value.'],
  [{}, 'The kind is missing. Give a value.'],
  [null, 'The event is missing. Give a value.'],
  [{ kind: 'STEP', colour: 1 }, 'This page and the server do not understand each other. Reload the page.'],
])('%j is refused without a word of GraphQL', (event, expected) => {
  expect(plainMessage(errorFor(event))).toBe(expected)
})

test("the server's own messages stay, without what only a program can do", () => {
  expect(plainMessage({ message: 'There is no site NONE. Check the code.' })).toBe(
    'There is no site NONE. Check the code.',
  )
  expect(plainMessage({ message: 'No frame. Name it, or pass `assume`.' })).toBe('No frame. Name it.')
  expect(plainMessage({ message: 'An upload needs the header "Authorization: Bearer TOKEN".' })).toBe(
    'Sign in to do that.',
  )
})
