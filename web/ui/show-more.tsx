import { useState, type ReactNode } from 'react'

const FIRST_ROWS = 100
const MORE_ROWS = 200

/** The first rows of a long list, and a button for the next ones while there are any. */
export function useShowMore<Row>(rows: readonly Row[]): { shown: Row[]; more: ReactNode } {
  const [limit, setLimit] = useState(FIRST_ROWS)
  const more = rows.length > limit && (
    <button className="more" onClick={() => setLimit(limit + MORE_ROWS)}>
      Show more ({(rows.length - limit).toLocaleString('en')} left)
    </button>
  )
  return { shown: rows.slice(0, limit), more }
}
