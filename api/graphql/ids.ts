import { ID } from '../catalogue/rows.js'

/** Ids are whole numbers. Text that is none matches no row. */
export const idOf = (id: string): number => (ID.test(id) ? Number(id) : -1)

export const optionalId = (id: string | null | undefined): number | undefined =>
  typeof id === 'string' ? idOf(id) : undefined
