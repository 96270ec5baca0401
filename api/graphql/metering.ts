/**
 * Charges for all that goes into an answer, and paces its making. An object pays for its selected fields before they are
 * resolved, so a query that multiplies is refused before most of its work. Resolvers charge for the rest of theirs.
 */
import {
  defaultFieldResolver,
  getNamedType,
  getNullableType,
  GraphQLID,
  GraphQLString,
  isAbstractType,
  isLeafType,
  isListType,
  isObjectType,
  locatedError,
  responsePathAsArray,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  type FieldNode,
  type GraphQLCompositeType,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from 'graphql'
import { collectSubfields } from 'graphql/execution/collectFields.js'
import { sum } from '../../solver/internal.js'
import { Context } from './context.js'

const COST_OF_FIELD = 1
const COST_OF_OBJECT = 3
const COST_OF_LISTED_VALUE = 0.25
const COST_OF_LISTED_DATE = 1
const COST_OF_WAITING = 3
const COST_OF_ERROR = 50

/** Room for the longest number, date or name of an enum's value, and for the punctuation around a field. */
const BYTES_OF_FIELD = 32
const BYTES_OF_LISTED_DATE = 27

/** An answer shows only the first few, and finding each one's place in the text of the query takes long. */
const MOST_LOCATED_ERRORS = 20

type Field = GraphQLField<unknown, unknown>
/** Charges for a field's value, and returns what graphql-js is to complete. */
type Delivery = (value: unknown, context: Context, info: GraphQLResolveInfo) => unknown

export function meter(schema: GraphQLSchema): void {
  const types = Object.values(schema.getTypeMap()).filter(isObjectType)
  const fields = types.flatMap((type) => Object.values(type.getFields()))
  for (const field of [...fields, SchemaMetaFieldDef, TypeMetaFieldDef] as Field[]) meterField(field)
}

function meterField(field: Field): void {
  const { resolve = defaultFieldResolver } = field
  const deliver = deliveryOf(field)
  const isPlain = isLeafType(getNullableType(field.type))

  field.resolve = (source, args, context, info) => {
    // The fields of introspection belong to graphql-js, and so to all schemas of this process.
    if (!(context instanceof Context)) return resolve(source, args, context, info)
    const answer = (): unknown => {
      try {
        const value = resolve(source, args, context, info)
        if (!(value instanceof Promise)) return deliver(value, context, info)
        return value.then(
          (resolved) =>
            context.pacer.run(() => {
              context.spend(COST_OF_WAITING)
              return deliver(resolved, context, info)
            }),
          (error: unknown) => context.pacer.run(() => failure(error, context, info)),
        )
      } catch (error) {
        return failure(error, context, info)
      }
    }
    return isPlain ? answer() : context.pacer.run(answer)
  }
}

/** It rejects and does not throw: a throw in one item of a list makes graphql-js lose the promises of the earlier ones. */
function failure(error: unknown, context: Context, { fieldNodes, path }: GraphQLResolveInfo): Promise<never> {
  return new Promise((_, reject) => {
    const { fieldErrors } = context
    context.spend(COST_OF_ERROR)
    if (fieldErrors.length < MOST_LOCATED_ERRORS)
      fieldErrors.push(locatedError(error, fieldNodes, responsePathAsArray(path)))
    reject(fieldErrors.at(-1)!)
  })
}

function deliveryOf(field: Field): Delivery {
  const type = getNamedType(field.type)
  const isList = isListType(getNullableType(field.type))
  if (!isLeafType(type)) return isList ? deliverObjects : deliverObject
  if (isList) return type.name === 'DateTime' ? deliverDates : deliverValues
  return isText(type) ? deliverText : (value) => value
}

const isText = (type: GraphQLNamedType): boolean => type === GraphQLString || type === GraphQLID

const bytesAsJson = (value: unknown): number => Buffer.byteLength(JSON.stringify(value ?? null))

const deliverText: Delivery = (text, { budget }) => {
  budget.spend(0, bytesAsJson(text))
  return text
}

const deliverValues: Delivery = (values, { budget }, { returnType }) => {
  if (!Array.isArray(values)) return values
  // Ids are numbers until graphql-js puts them in quotes.
  const quotes = getNamedType(returnType) === GraphQLID ? 2 * values.length : 0
  budget.spend(COST_OF_LISTED_VALUE * values.length, bytesAsJson(values) + quotes)
  return values as unknown[]
}

const deliverDates: Delivery = (dates, { budget }) => {
  if (Array.isArray(dates)) budget.spend(COST_OF_LISTED_DATE * dates.length, BYTES_OF_LISTED_DATE * dates.length)
  return dates
}

const deliverObject: Delivery = (object, context, info) => {
  if (object !== null && object !== undefined) chargeForObjects(1, context, info)
  return object
}

const deliverObjects: Delivery = (objects, context, info) => {
  if (!Array.isArray(objects)) return objects
  chargeForObjects(objects.length, context, info)
  // The lists that wait are thus paid for before this one is filled in, which brings a refusal sooner.
  return context.pacer.afterOthers(() => paced(objects, context))
}

/** graphql-js completes each item before it asks for the next, so those beyond the slice become promises. */
function* paced(objects: unknown[], { pacer }: Context): Generator {
  for (const object of objects) yield pacer.run(() => object)
}

/** graphql-js keeps one list of nodes for each place in an operation, however many objects come to stand there. */
const selections = new WeakMap<readonly FieldNode[], { cost: number; bytes: number }>()

function chargeForObjects(count: number, { budget }: Context, info: GraphQLResolveInfo): void {
  if (!selections.has(info.fieldNodes)) selections.set(info.fieldNodes, priceOfSelection(info))
  const { cost, bytes } = selections.get(info.fieldNodes)!
  budget.spend(count * cost, count * bytes)
}

function priceOfSelection({ schema, fragments, variableValues, returnType, fieldNodes }: GraphQLResolveInfo) {
  const type = getNamedType(returnType) as GraphQLCompositeType
  const objectTypes = isAbstractType(type) ? schema.getPossibleTypes(type) : [type]
  const keys = new Set(
    objectTypes.flatMap((one) => [...collectSubfields(schema, fragments, variableValues, one, fieldNodes).keys()]),
  )
  return {
    cost: COST_OF_OBJECT + COST_OF_FIELD * keys.size,
    bytes: sum([...keys].map((key) => key.length + BYTES_OF_FIELD)),
  }
}
