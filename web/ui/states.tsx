/** What a page shows while it has nothing else. Each says what to do next. */
import type { ReactNode } from 'react'
import { ApiError, currentOf, refresh, type Loaded } from '../client/request'
import { useSession } from '../client/session'

export function Notice({
  tone = 'info',
  children,
}: {
  tone?: 'info' | 'warning' | 'error' | 'success'
  children: ReactNode
}) {
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      {children}
    </div>
  )
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <h2>{title}</h2>
      {children}
    </div>
  )
}

const isLocked = (error: Error | undefined): boolean => error instanceof ApiError && error.needsToken

/** Whether a query that failed still has an answer to show: its own, from before a refresh, that the user may see. */
export const isUsable = (query: Loaded<unknown>): boolean => currentOf(query) !== undefined && !isLocked(query.error)

export function Failure({ error, children }: { error: Error; children?: ReactNode }) {
  const { askForToken } = useSession()
  const locked = isLocked(error)
  return (
    <Notice tone="error">
      <span>{locked ? 'This server is private. Sign in to read it.' : error.message}</span>
      {children}
      <button onClick={locked ? askForToken : () => void refresh()}>{locked ? 'Sign in' : 'Try again'}</button>
    </Notice>
  )
}

/** A refresh that fails leaves the page as it was, with what was typed into it, and says so above it. */
export function Await<Data>({
  query,
  what,
  children,
}: {
  query: Loaded<Data>
  what: string
  children: (data: Data) => ReactNode
}) {
  const { data, error } = query
  if (error && !isUsable(query)) return <Failure error={error} />
  if (data === undefined) return <Loading what={what} />
  return (
    <>
      {error && <Failure error={error} />}
      {children(data)}
    </>
  )
}

export const Loading = ({ what }: { what: string }) => (
  <p className="loading" role="status">
    Loading {what}…
  </p>
)

export const SimulatedBadge = () => <span className="badge simulated">Simulated data</span>
