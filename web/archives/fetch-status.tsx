/** The line under the header for a download that runs, or that ended with something to say. */
import { useState } from 'react'
import { request } from '../client/request'
import { useAction } from '../ui/action'
import { Notice } from '../ui/states'
import { CANCEL_FETCH, RETRY_FETCH, useLiveFetchJob, type FetchJob } from './fetch-data'

const DISMISSED_KEY = 'epochframe-dismissed-download'

export function FetchStatus() {
  const job = useLiveFetchJob()
  if (!job) return null
  return job.status === 'RUNNING' ? <Progress job={job} /> : <Outcome key={job.id} job={job} />
}

function Progress({ job: { plan, stage, done, total } }: { job: FetchJob }) {
  const { run, busy, failure } = useAction()
  const isCounted = total > 1
  return (
    <div className="status-bar">
      <Notice>
        <span>
          <strong>Public data:</strong> {stage}
          {isCounted && `, ${done} of ${total}`}
          {plan && `\n${plan}`}
        </span>
        <progress aria-label="Progress of the download" value={isCounted ? done / total : undefined} />
        <button disabled={busy} onClick={() => run(() => request(CANCEL_FETCH, {}))}>
          Cancel the download
        </button>
      </Notice>
      {failure}
    </div>
  )
}

function headingOf({ status, failures }: FetchJob): string {
  if (status === 'CANCELLED') return 'The download was cancelled. What has arrived is kept for the next time.'
  if (status === 'FAILED') return 'The download failed.'
  return failures.length > 0 ? 'The download is done, but some of it failed.' : 'The download is done, with warnings.'
}

function Outcome({ job }: { job: FetchJob }) {
  const { run, busy, failure } = useAction()
  const [isDismissed, setDismissed] = useState(() => localStorage.getItem(DISMISSED_KEY) === job.id)
  const { status, dryRun, failures, warnings } = job
  const remarks = [...failures, ...warnings]
  const isQuiet = status === 'SUCCEEDED' ? dryRun || remarks.length === 0 : dryRun && status === 'CANCELLED'
  if (isDismissed || isQuiet) return null

  function dismiss(): void {
    localStorage.setItem(DISMISSED_KEY, job.id)
    setDismissed(true)
  }
  return (
    <div className="status-bar">
      <Notice tone={status === 'FAILED' ? 'error' : 'warning'}>
        <span tabIndex={0}>
          <strong>{headingOf(job)}</strong>
          {remarks.map((remark) => `\n${remark}`)}
        </span>
        {(status !== 'SUCCEEDED' || failures.length > 0) && (
          <button disabled={busy} onClick={() => run(() => request(RETRY_FETCH, {}))}>
            Try again
          </button>
        )}
        <button onClick={dismiss}>Dismiss</button>
      </Notice>
      {failure}
    </div>
  )
}
