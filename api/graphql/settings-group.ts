/** Declares a group of settings once, as both the type that is read and the input that is written. */
import type { InputObjectRef, InputType, ObjectRef, OutputType } from '@pothos/core'
import { builder } from './builder.js'

type Types = typeof builder.$inferSchemaTypes
type Values = Record<string, unknown>

/** Two GraphQL types with the same keys. */
interface TypePair {
  output: OutputType<Types>
  input: InputType<Types>
}

/** A scalar by its name, an enum, or a pair of types such as another group. */
type SettingType = (OutputType<Types> & InputType<Types>) | TypePair

interface Setting {
  /** In brackets for a list. */
  type: SettingType | [SettingType]
  description: string
  /** For a setting that the schema gives no default. */
  nullable?: true
  /** Where the value that is read is not the stored one of that key. */
  resolve?: (values: Values, context: Types['Context']) => unknown
}

export interface SettingsGroup {
  output: ObjectRef<Types, Values>
  input: InputObjectRef<Types, Values>
}

export function settingsGroup(
  names: { output: string; input: string },
  description: string,
  settings: Record<string, Setting>,
): SettingsGroup {
  const fields = <Field>(fieldOf: (setting: Setting, key: string) => Field): Record<string, Field> =>
    Object.fromEntries(Object.entries(settings).map(([key, setting]) => [key, fieldOf(setting, key)]))

  const output = builder.objectRef<Values>(names.output).implement({
    description,
    fields: (t) =>
      fields((setting, key) =>
        t.field({
          type: typeOn('output', setting.type),
          description: setting.description,
          nullable: setting.nullable ?? false,
          resolve: (values, _, context) => (setting.resolve ? setting.resolve(values, context) : values[key]) as never,
        }),
      ),
  })
  const input = builder.inputRef<Values>(names.input).implement({
    description: `${description} What is left out or null takes the solver's default, and not a saved value.`,
    fields: (t) =>
      fields((setting) => t.field({ type: typeOn('input', setting.type), description: setting.description })),
  })
  return { output, input }
}

/** The compiler cannot follow a table of mixed types. A test holds each to the solver's schema instead. */
function typeOn(side: keyof TypePair, type: Setting['type']): never {
  if (Array.isArray(type)) return [typeOn(side, type[0])] as never
  return (typeof type === 'object' && 'output' in type ? type[side] : type) as never
}
