/** What no argument may hold, whatever its field. Each field then checks its own meaning. */
import { valueFromASTUntyped, visit, type DocumentNode } from 'graphql'
import { refuse } from '../../catalogue/rows.js'
import { LIMITS, withCommas } from './limits.js'

/** No input type comes near these. A refusal by graphql-js would print the whole value once for each wrong key. */
const MOST_KEYS = 100
const MOST_LEVELS = 10

/** With the flag `u`, a whole pair is one character and does not match. */
const HALF_A_PAIR = /\p{Surrogate}/u

/** Throws an InputError for the first value that is unfit, in the text of the query or in a variable that it declares. */
export function checkArguments(document: DocumentNode, variables: Readonly<Record<string, unknown>>): void {
  const declared = new Set<string>()
  visit(document, {
    Argument({ name, value }) {
      checkValue(name.value, valueFromASTUntyped(value))
    },
    VariableDefinition({ variable: { name }, defaultValue }) {
      declared.add(name.value)
      if (defaultValue) checkValue(name.value, valueFromASTUntyped(defaultValue))
    },
  })
  for (const name of declared) checkValue(name, variables[name])
}

/** The same for the options of an export. Their own schema would word a fault for each of a million items. */
export function checkOptions(options: object): void {
  checkKeyCount('options', options)
  // A text may be a long list with commas.
  for (const [key, value] of Object.entries(options)) if (typeof value !== 'string') checkValue(key, value)
}

function checkValue(path: string, value: unknown, level = 0): void {
  if (level > MOST_LEVELS) throw refuse(`"${path}" is nested too deeply`, 'Give it the form that the schema states')
  if (typeof value === 'string') checkText(path, value)
  else if (typeof value === 'number') checkNumber(path, value)
  else if (Array.isArray(value)) checkList(path, value, level)
  else if (typeof value === 'object' && value !== null) checkObject(path, value, level)
}

function checkText(path: string, text: string): void {
  if (text.length > LIMITS.textCharacters) {
    const remedy = `Give at most ${withCommas(LIMITS.textCharacters)}`
    throw refuse(`"${path}" has ${withCommas(text.length)} characters`, remedy)
  }
  if (text.includes('\0')) throw refuse(`"${path}" holds a NUL character, which cannot be stored`, 'Take it out')
  if (HALF_A_PAIR.test(text))
    throw refuse(`"${path}" holds half of a surrogate pair, which is no character`, 'Complete it, or take it out')
}

function checkNumber(path: string, value: number): void {
  if (Math.abs(value) <= LIMITS.magnitude) return
  throw refuse(`"${path}" is ${value}, which is too large for any quantity here`, 'Check the number and its unit')
}

function checkList(path: string, items: unknown[], level: number): void {
  if (items.length > LIMITS.listItems) {
    const remedy = `Give at most ${withCommas(LIMITS.listItems)} at a time`
    throw refuse(`"${path}" has ${withCommas(items.length)} items`, remedy)
  }
  items.forEach((item, i) => checkValue(`${path}[${i}]`, item, level + 1))
}

function checkKeyCount(path: string, object: object): void {
  const count = Object.keys(object).length
  if (count > MOST_KEYS) throw refuse(`"${path}" has ${withCommas(count)} keys`, 'Give only those that are known')
}

function checkObject(path: string, object: object, level: number): void {
  checkKeyCount(path, object)
  for (const [key, value] of Object.entries(object)) checkValue(`${path}.${key}`, value, level + 1)
}
