import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  isSpecifiedScalarType,
  printSchema,
} from 'graphql'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { schema } from './schema.js'

const types = Object.values(schema.getTypeMap()).filter(
  (type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type),
)
const fieldsOf = (type): any[] =>
  isObjectType(type) || isInterfaceType(type) || isInputObjectType(type) ? Object.values(type.getFields()) : []
const members = types.flatMap((type) =>
  [
    ...fieldsOf(type).flatMap((field) => [field, ...(field.args ?? [])]),
    ...(isEnumType(type) ? type.getValues() : []),
  ].map((member) => ({ ...member, name: `${type.name}.${member.name}` })),
)

test('the committed SDL is that of the code (npm run schema)', () => {
  expect(readFileSync(new URL('schema.graphql', import.meta.url), 'utf8')).toBe(`${printSchema(schema)}\n`)
})

test('every type, field, argument and value is described', () => {
  expect([...types, ...members].filter(({ description }) => !description).map(({ name }) => name)).toEqual([])
})

test('every real number names its unit', () => {
  const UNIT =
    /\bin \(?(mm|m|km|mas|ppb|nanostrain|(geocentric )?degrees|days|cycles per year|(decimal )?years|seconds|bytes)\b|no unit/i
  const reals = members.filter(({ type }) => type && getNamedType(type)!.name === 'Float')
  expect(reals.length).toBeGreaterThan(50)
  expect(reals.filter(({ description }) => !UNIT.test(description)).map(({ name }) => name)).toEqual([])
})
