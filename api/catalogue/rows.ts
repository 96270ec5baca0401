/** The rows of the catalogue as the rest of the API sees them, and what all tables share. */
import { InputError } from '../../solver/internal.js'
import type { Prisma } from './generated/client.js'

export type {
  Adjustment,
  Companion,
  Correction,
  Dataset,
  Equipment,
  Event,
  Override,
  ReferenceFrame,
  SavedSettings,
  Site,
  Solution,
} from './generated/client.js'
export type {
  AdjustmentStatus,
  DatasetKind,
  EquipmentKind,
  EventKind,
  EventState,
  SiteKind,
  SolutionLayout,
} from './generated/enums.js'

/** A page of rows in a fixed order. `after` is the key of the last row of the page before. */
export interface PageRequest<Key> {
  first: number
  after?: Key
}

export interface Page<Row> {
  /** One more than was asked for, if there is a next page. */
  rows: Row[]
  count(): Promise<number>
}

/** What is given changes, null clears, and what is left out stays. */
export type Changes<Row> = { [Key in keyof Row]?: Row[Key] | null }

export function found<Row>(row: Row | null | undefined, what: string): Row {
  if (row === null || row === undefined)
    throw new InputError({ cause: `There is no ${what}`, remedy: 'Check the name or the id' })
  return row
}

export const refuse = (cause: string, remedy: string): InputError => new InputError({ cause, remedy })

/** A name must hold something, and stay short enough to show and to index. */
export function checkedName(name: string): string {
  const trimmed = name.trim()
  if (trimmed === '' || trimmed.length > 200) throw refuse('The name is empty or too long', 'Give 1 to 200 characters')
  return trimmed
}

/** PostgreSQL's text holds no NUL, which fixed-width exports leave in files, and no half of a letter that a column has cut. */
export function jsonText(value: unknown): string {
  const text = JSON.stringify(value)
  return text.includes('\\u') ? text.replace(/\\u0000|\\ud[89a-f]..|(\\.)/g, '$1') : text
}

export const storable = <Value>(value: Value): Value => JSON.parse(jsonText(value)) as Value

export const toJson = (value: object): Prisma.InputJsonValue => storable(value)

/** Prisma sends the parts of a long insert all at once, which one connection of the driver must not be asked to do. */
export async function inChunks<Row>(rows: readonly Row[], insert: (data: Row[]) => Promise<unknown>): Promise<void> {
  for (let at = 0; at < rows.length; at += 1000) await insert(rows.slice(at, at + 1000))
}

/** An id as text is a whole number that the database can hold. */
export const ID = /^\d{1,9}$/

/** The catalogue and GraphQL spell the solver's words in capitals. */
export const inCapitals = <Word extends string>(word: Word): Uppercase<Word> => word.toUpperCase() as Uppercase<Word>
export const inLowerCase = <Word extends string>(word: Word): Lowercase<Word> => word.toLowerCase() as Lowercase<Word>
