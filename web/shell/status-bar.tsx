/** The one line under the header: an adjustment that runs, has just ended, or is out of date. */
import Link from 'next/link'
import { useState } from 'react'
import { graphql } from '../client/graphql'
import { PIN } from '../client/mutations'
import { request } from '../client/request'
import { AdjustButton } from '../settings/adjust-button'
import { describeChange, inAppWords } from '../settings/app-words'
import { useAction } from '../ui/action'
import { Notice } from '../ui/states'
import { AdjustmentProgress } from './adjustment-progress'
import { useLiveAdjustments } from './live'
import { useCatalogueStatus } from '../client/catalogue-status'

const CANCEL = graphql(`
  mutation Cancel($id: ID!) {
    cancelAdjustment(id: $id) {
      id
    }
  }
`)

export function StatusBar() {
  const { data, error } = useCatalogueStatus()
  const live = useLiveAdjustments(data !== undefined && !error)
  const { run, busy, failure } = useAction()
  const [seen, setSeen] = useState('')
  if (!data) return null

  const { currentAdjustment: current, unfinished } = data
  const [newest] = data.adjustments.nodes
  const running = unfinished.nodes.at(-1)
  if (running) {
    return (
      <div className="status-bar">
        <Notice>
          <AdjustmentProgress id={running.id} live={live[running.id]} waiting={unfinished.nodes.length - 1} />
          <button disabled={busy} onClick={() => run(() => request(CANCEL, { id: running.id }))}>
            Cancel
          </button>
        </Notice>
      </div>
    )
  }

  const news = newest && newest.id !== seen && (newest.id in live || newest.status === 'FAILED') ? newest : undefined
  const dismiss = <button onClick={() => setSeen(news?.id ?? '')}>Dismiss</button>
  const reasons = current?.changesSince.map(describeChange) ?? []
  const unadjusted = !current && data.solutions.totalCount > 0
  const [newestResult] = data.succeeded.nodes
  const heldBack = current?.pinned && newestResult && newestResult.id !== current.id ? newestResult : undefined
  const compareWithPinned = current && heldBack && (
    <Link
      className="button"
      href={`/compare/?from=${current.id}&to=${heldBack.id}`}
      onClick={() => setSeen(heldBack.id)}
    >
      Compare {current.id} and {heldBack.id}
    </Link>
  )
  const endedBehindPin = heldBack !== undefined && news?.id === heldBack.id
  return (
    <div className="status-bar">
      {endedBehindPin && current && (
        <Notice tone="success">
          <span>
            Adjustment {heldBack.id} is done. Adjustment {current.id} is pinned, and stays the current one.
          </span>
          {compareWithPinned}
          <button disabled={busy} onClick={() => run(() => request(PIN, { id: current.id, pinned: false }))}>
            Unpin, and use {heldBack.id}
          </button>
          {dismiss}
        </Notice>
      )}
      {news?.status === 'SUCCEEDED' && !endedBehindPin && reasons.length === 0 && (
        <Notice tone="success">
          <span>Adjustment {news.id} is done.</span>
          <Link className="button primary" href={`/compare/?to=${news.id}`} onClick={() => setSeen(news.id)}>
            See what changed
          </Link>
          {dismiss}
        </Notice>
      )}
      {news?.status === 'FAILED' && (
        <Notice tone="error">
          <span>
            Adjustment {news.id} failed. {inAppWords(news.error ?? '')}
          </span>
          {dismiss}
        </Notice>
      )}
      {(reasons.length > 0 || unadjusted) && (
        <Notice tone="warning">
          <span>
            <strong>
              {current ? `Adjustment ${current.id} is out of date.` : 'The solutions are not adjusted yet.'}
            </strong>{' '}
            {reasons.map((reason) => `${reason}. `)}
            {current?.pinned && <Link href="/adjustments/">It is pinned, and stays current until you unpin it.</Link>}
          </span>
          {!endedBehindPin && compareWithPinned}
          <AdjustButton>{current ? 'Re-adjust' : 'Adjust'}</AdjustButton>
        </Notice>
      )}
      {failure}
    </div>
  )
}
