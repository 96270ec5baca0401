/** What a page shows while it has nothing else. Each says what to do next. */
import type { ReactNode } from 'react'
import { ApiError, refresh, type Loaded } from '../client/request'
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

export function Failure({ error, children }: { error: Error; children?: ReactNode }) {
  const { askForToken } = useSession()
  const locked = error instanceof ApiError && error.needsToken
  return (
    <Notice tone="error">
      <span>{locked ? 'This server is private. Sign in to read it.' : error.message}</span>
      {children}
      <button onClick={locked ? askForToken : () => void refresh()}>{locked ? 'Sign in' : 'Try again'}</button>
    </Notice>
  )
}

export function Await<Data>({
  query,
  what,
  children,
}: {
  query: Loaded<Data>
  what: string
  children: (data: Data) => ReactNode
}) {
  if (query.error) return <Failure error={query.error} />
  return query.data === undefined ? <Loading what={what} /> : children(query.data)
}

export const Loading = ({ what }: { what: string }) => (
  <p className="loading" role="status">
    Loading {what}…
  </p>
)

export const SimulatedBadge = () => <span className="badge simulated">Simulated data</span>
