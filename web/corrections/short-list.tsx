import { useState, type ReactNode } from 'react'
import './corrections.css'

const FIRST = 8

/** Shows its first few items, and the rest on request. */
export function ShortList({ label, items }: { label: string; items: ReactNode[] }) {
  const [showsAll, setShowsAll] = useState(false)
  return (
    <>
      <ul className="entries" aria-label={label}>
        {showsAll ? items : items.slice(0, FIRST)}
      </ul>
      {!showsAll && items.length > FIRST && (
        <div className="buttons">
          <button onClick={() => setShowsAll(true)}>Show all {items.length}</button>
        </div>
      )}
    </>
  )
}
