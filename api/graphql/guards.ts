/** What holds for every field, whichever transport a request comes by. Done over the whole schema, so none is missed. */
import { ApolloArmor } from '@escape.tech/graphql-armor'
import {
  defaultFieldResolver,
  getNamedType,
  getNullableType,
  GraphQLError,
  isLeafType,
  isListType,
  isObjectType,
  type GraphQLField,
  type GraphQLFormattedError,
  type GraphQLSchema,
} from 'graphql'
import { InputError } from '../../solver/internal.js'
import { refuse } from '../catalogue/rows.js'
import { log } from '../log.js'
import type { Context } from './context.js'

export const LIMITS = { depth: 12, aliases: 30, tokens: 3000, staticCost: 5_000_000, requestBytes: 2_000_000 }

export const { validationRules } = new ApolloArmor({
  maxDepth: { n: LIMITS.depth, flattenFragments: true },
  maxAliases: { n: LIMITS.aliases },
  costLimit: { maxCost: LIMITS.staticCost, depthCostFactor: 1 },
  maxTokens: { enabled: false },
  blockFieldSuggestion: { enabled: false },
}).protect()

export const unauthenticated = (what: string): GraphQLError =>
  new GraphQLError(`${what} needs the header "Authorization: Bearer TOKEN" with the server's token.`, {
    extensions: { code: 'UNAUTHENTICATED', http: { status: 401 } },
  })

type Field = GraphQLField<unknown, Context>

export function guard(schema: GraphQLSchema): GraphQLSchema {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith('__')) continue
    for (const field of Object.values(type.getFields()) as Field[]) {
      if (isListType(getNullableType(field.type))) chargeByLength(field)
      if (field.args.length > 0) refuseNul(field)
      if (type === schema.getMutationType()) requireToken(field)
    }
  }
  return schema
}

/** The text of a query cannot tell how long its lists are, or what its variables ask for. */
function chargeByLength(field: Field): void {
  const { resolve = defaultFieldResolver } = field
  const cost = isLeafType(getNamedType(field.type)) ? 1 : 10
  field.resolve = (source, args, context, info) => {
    context.spend(0)
    const charge = (list: unknown): unknown => (context.spend(Array.isArray(list) ? cost * list.length : 0), list)
    const list = resolve(source, args, context, info)
    return list instanceof Promise ? list.then(charge) : charge(list)
  }
}

const holdsNul = (value: unknown): boolean =>
  typeof value === 'string'
    ? value.includes('\0')
    : typeof value === 'object' && value !== null && Object.values(value).some(holdsNul)

function refuseNul(field: Field): void {
  const { resolve = defaultFieldResolver } = field
  field.resolve = (source, args, context, info) => {
    if (holdsNul(args)) throw refuse('An argument holds a NUL character, which cannot be stored', 'Take it out')
    return resolve(source, args, context, info)
  }
}

function requireToken(field: Field): void {
  const { resolve = defaultFieldResolver } = field
  field.resolve = (source, args, context, info) => {
    if (!context.mayWrite) throw unauthenticated('A mutation')
    context.forget()
    return resolve(source, args, context, info)
  }
}

/** Says what the user can mend, and of anything else only that it happened. */
export function publicError(formatted: GraphQLFormattedError, error: unknown): GraphQLFormattedError {
  const { message, locations, path, extensions } = formatted
  const cause = error instanceof GraphQLError ? (error.originalError ?? error) : error
  if (cause instanceof InputError) return { message, locations, path, extensions: { code: 'BAD_USER_INPUT' } }
  if (cause instanceof GraphQLError) {
    const code =
      extensions?.code === undefined || extensions.code === 'INTERNAL_SERVER_ERROR' ? 'BAD_REQUEST' : extensions.code
    return { message, locations, path, extensions: { code } }
  }
  log.error({ err: cause, path }, 'A request failed')
  return {
    message: "The server failed. Try again; the server's log has the details.",
    path,
    extensions: { code: 'INTERNAL_SERVER_ERROR' },
  }
}
