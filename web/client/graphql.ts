/** Operations, typed from the committed SDL. */
import { initGraphQLTada } from 'gql.tada'
import type { introspection } from './graphql-env'

export const graphql = initGraphQLTada<{ introspection: introspection; scalars: { DateTime: string; ID: string } }>()

export type { ResultOf, VariablesOf } from 'gql.tada'
