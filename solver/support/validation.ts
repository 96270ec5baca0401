/** Checks settings against a schema and words what is wrong with them. */
import * as z from 'zod'
// Reaching this through `z.core` would bundle all of Zod's translations.
import { toDotPath } from 'zod/v4/core'
import { InputError } from './errors.js'
import { quoted, suggest } from './wording.js'

/** An object in which an unknown key is an error that suggests the nearest known one. */
export function keys<Shape extends z.ZodRawShape>(shape: Shape) {
  const known = Object.keys(shape)
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? issue.keys.map((key) => suggest(key, known)).join('\n') : undefined,
  })
}

const SEPARATOR = '\u001f'

/** A schema's own message, which has to be one string. */
export const complaint = (cause: string, remedy: string): string => cause + SEPARATOR + remedy

/** Tells where in a file the setting at a path stands. */
export type Locator = (path: readonly PropertyKey[]) => { file?: string; line?: number }

export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown, locate?: Locator): z.output<Schema> {
  const parsed = schema.safeParse(value, { reportInput: true, jitless: true })
  if (parsed.success) return parsed.data
  throw new InputError(
    parsed.error.issues.flatMap((issue) => {
      if (issue.code !== 'unrecognized_keys') return { ...locate?.(issue.path), ...word(issue) }
      const remedies = issue.message.split('\n')
      return issue.keys.map((key, i) => {
        const path = [...issue.path, key]
        return { ...locate?.(path), cause: `The key ${nameOf(path)} is unknown`, remedy: remedies[i]! }
      })
    }),
  )
}

const nameOf = (path: PropertyKey[]): string => (path.length === 0 ? 'The content' : quoted(toDotPath(path)))

const TYPES: Record<string, string> = {
  array: 'a list, as in ["a", "b"]',
  boolean: 'true or false',
  number: 'a number',
  int: 'a whole number',
  object: 'keys with values',
  record: 'keys with values',
  string: 'text in quotes',
}

function word(issue: z.core.$ZodIssue): { cause: string; remedy: string } {
  const name = nameOf(issue.path)
  const [cause = '', remedy] = issue.message.split(SEPARATOR)
  if (remedy !== undefined) return { cause: `${name} ${cause}`, remedy }
  const given =
    issue.input === undefined ? `${name} is missing` : `${name} is ${JSON.stringify(issue.input).slice(0, 60)}`
  if (issue.code === 'invalid_type') return { cause: given, remedy: `Give ${TYPES[issue.expected] ?? issue.expected}` }
  if (issue.code !== 'invalid_value') return { cause: given, remedy: issue.message }
  const known = issue.values.map(String)
  return {
    cause: given,
    remedy: typeof issue.input === 'string' ? suggest(issue.input, known) : `Use one of ${known.join(', ')}`,
  }
}
