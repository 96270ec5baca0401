/** The one line under the header: an adjustment that runs, has just ended, or is out of date. */
import Link from 'next/link'
import { useState } from 'react'
import { graphql } from '../client/graphql'
import { startAdjustment } from '../client/mutations'
import { request } from '../client/request'
import { useAction } from '../ui/action'
import { Notice } from '../ui/states'
import { useLiveAdjustments, type Live } from './live'
import { useCatalogueStatus } from '../client/catalogue-status'

const CANCEL = graphql(`
  mutation Cancel($id: ID!) {
    cancelAdjustment(id: $id) {
      id
    }
  }
`)

/** Each stage's name, and roughly where in the whole it starts and ends. */
const STAGES = {
  READING: ['Reading solutions', 0, 0.35],
  STACKING: ['Stacking', 0.35, 0.45],
  SOLVING: ['Solving', 0.45, 0.5],
  RESIDUALS: ['Computing residuals', 0.5, 0.65],
  NOISE: ['Estimating noise', 0.65, 0.85],
  JUMPS: ['Looking for jumps', 0.85, 1],
} as const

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
          <Running id={running.id} live={live[running.id]} waiting={unfinished.nodes.length - 1} />
          <button disabled={busy} onClick={() => run(() => request(CANCEL, { id: running.id }))}>
            Cancel
          </button>
        </Notice>
      </div>
    )
  }

  const news = newest && newest.id !== seen && (newest.id in live || newest.status === 'FAILED') ? newest : undefined
  const dismiss = <button onClick={() => setSeen(news?.id ?? '')}>Dismiss</button>
  const reasons = current?.changesSince.map(({ description }) => description) ?? []
  const unadjusted = !current && data.solutions.totalCount > 0
  return (
    <div className="status-bar">
      {news?.status === 'SUCCEEDED' && reasons.length === 0 && (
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
            Adjustment {news.id} failed. {news.error}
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
          <button className="primary" disabled={busy} onClick={() => run(startAdjustment)}>
            {current ? 'Re-adjust' : 'Adjust'}
          </button>
        </Notice>
      )}
      {failure}
    </div>
  )
}

function Running({ id, live, waiting }: { id: string; live: Live | undefined; waiting: number }) {
  const progress = live?.progress
  const [stage, from, to] = progress
    ? STAGES[progress.stage]
    : [live?.status === 'RUNNING' ? 'Starting' : 'Waiting for a worker', 0, 0]
  return (
    <>
      <span>
        <strong>Adjustment {id}:</strong> {stage}
        {progress && ` ${progress.done} of ${progress.total}`}
        {waiting > 0 && `, with ${waiting} more in the queue`}
      </span>
      <progress
        aria-label={`Progress of adjustment ${id}`}
        value={progress ? from + ((to - from) * progress.done) / (progress.total || 1) : undefined}
      />
    </>
  )
}
