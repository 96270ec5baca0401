/** What holds for every field, whichever transport a request comes by. Done over the whole schema, so none is missed. */
import { defaultFieldResolver, type GraphQLField, type GraphQLObjectType, type GraphQLSchema } from 'graphql'
import type { Context } from './context.js'
import { unauthenticated } from './errors.js'
import { costOfValues, PRICES } from './limits/prices.js'
import { meter } from './metering.js'

type Field = GraphQLField<unknown, Context>

const fieldsOf = (type: GraphQLObjectType | null | undefined): Field[] =>
  Object.values(type?.getFields() ?? {}) as Field[]

export function guard(schema: GraphQLSchema): GraphQLSchema {
  fieldsOf(schema.getQueryType()).forEach(takeTurns)
  fieldsOf(schema.getMutationType()).forEach(requireToken)
  meter(schema)
  return schema
}

/** All at once, the fields of one query could take every connection to the database. */
function takeTurns(field: Field): void {
  const { resolve = defaultFieldResolver } = field
  field.resolve = (source, args, context, info) =>
    context.oneRootField(async () => {
      await context.pacer.turn()
      context.spend(costOfValues(args))
      return resolve(source, args, context, info)
    })
}

function requireToken(field: Field): void {
  const { resolve = defaultFieldResolver } = field
  field.resolve = async (source, args, context, info) => {
    if (!context.mayWrite) throw unauthenticated('A mutation')
    // No change begins once the operation has been refused.
    context.spend(PRICES.statement)
    context.forget()
    const outcome: unknown = await resolve(source, args, context, info)
    context.mutationsDone.push(String(info.path.key))
    return outcome
  }
}
