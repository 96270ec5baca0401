import { quoted } from '../../solver/internal.js'
import { ID, refuse } from '../catalogue/rows.js'

/** Ids are whole numbers. Text that is none matches no row. */
export const idOf = (id: string): number => (ID.test(id) ? Number(id) : -1)

/** Where the row must exist, the refusal can name what was given. */
export function requiredId(id: string): number {
  if (ID.test(id)) return Number(id)
  throw refuse(`There is nothing with the id ${quoted(id)}`, 'Give the number that a query returns as `id`')
}

export const optionalId = (id: string | null | undefined): number | undefined =>
  typeof id === 'string' ? idOf(id) : undefined
