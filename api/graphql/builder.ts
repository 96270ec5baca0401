import SchemaBuilder from '@pothos/core'
import { GraphQLError } from 'graphql'
import { DATE_REMEDY, isoOf, parseEpoch } from '../../solver/internal.js'
import { refuse } from '../catalogue/rows.js'
import type { Context } from './context.js'

export { idOf, optionalId, requiredId } from './ids.js'

export interface SchemaTypes {
  Context: Context
  DefaultFieldNullability: false
  Scalars: { DateTime: { Input: Date; Output: Date | string | number }; ID: { Input: string; Output: string | number } }
}

export const builder = new SchemaBuilder<SchemaTypes>({ defaultFieldNullability: false })

builder.queryType({ description: 'Reading needs no token, unless the server is private.' })
builder.mutationType({ description: 'Every mutation needs the header `Authorization: Bearer TOKEN`.' })
builder.subscriptionType({ description: 'Over WebSocket at the same address, with the graphql-transport-ws protocol.' })

builder.scalarType('DateTime', {
  description: 'ISO 8601 in UTC. As input, also a plain date, YY:DDD:SSSSS, a decimal year or an MJD, as a string.',
  serialize: (value) => isoOf(new Date(value).getTime()),
  parseValue(value) {
    const epoch = typeof value === 'string' ? parseEpoch(value) : NaN
    if (Number.isNaN(epoch)) throw new GraphQLError(`This is not a date with one reading. ${DATE_REMEDY}.`)
    return new Date(epoch)
  },
})

/** An enum whose names are its values, from their descriptions. */
export const enumOf = <Name extends string>(name: string, description: string, values: Record<Name, string>) =>
  builder.enumType(name, {
    description,
    values: Object.fromEntries(
      Object.entries<string>(values).map(([value, description]) => [value, { value, description }]),
    ) as Record<string, { value: Name; description: string }>,
  })

/** Without the keys that a request left out, so that they do not overwrite anything. */
export const given = <Input extends object>(input: Input): Partial<Input> =>
  Object.fromEntries(Object.entries(input).filter(([, value]) => value !== undefined)) as Partial<Input>

/** Earlier versions stored what `1e999` stands for. No Float can hold that, so it reads as missing until it is edited. */
export const ifFinite = (stored: number | null): number | null => (Number.isFinite(stored) ? stored : null)

export function inRange(name: string, value: number, least: number, most: number): number {
  if (value >= least && value <= most) return value
  throw refuse(`"${name}" is ${value}`, `Give ${least} to ${most}`)
}
