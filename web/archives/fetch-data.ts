import { useEffect, useState } from 'react'
import { graphql, type ResultOf } from '../client/graphql'
import { refresh, request, useQuery } from '../client/request'

const POLL_EVERY_MS = 700

const FETCH_JOB = graphql(`
  query FetchJob {
    fetchJob {
      id
      dryRun
      status
      stage
      done
      total
      plan
      failures
      warnings
    }
  }
`)

export const START_FETCH = graphql(`
  mutation StartFetch(
    $archive: Archive!
    $sites: [String!]
    $region: Region
    $box: FetchBoxInput
    $minYears: Float
    $maxStations: Int
    $from: DateTime
    $to: DateTime
    $dryRun: Boolean
  ) {
    startFetch(
      archive: $archive
      sites: $sites
      region: $region
      box: $box
      minYears: $minYears
      maxStations: $maxStations
      from: $from
      to: $to
      dryRun: $dryRun
      chooseAgain: true
    ) {
      id
    }
  }
`)

export const RETRY_FETCH = graphql(`
  mutation RetryFetch {
    retryFetch {
      id
    }
  }
`)

export const CANCEL_FETCH = graphql(`
  mutation CancelFetch {
    cancelFetch {
      id
    }
  }
`)

export type FetchJob = NonNullable<ResultOf<typeof FETCH_JOB>['fetchJob']>

/** The download that runs or ran last, as it was when the page last asked. Null also for those without the token. */
export const useFetchJob = (): FetchJob | null => useQuery(FETCH_JOB, {}).data?.fetchJob ?? null

/** The same, and kept up to date while it runs. Its end refreshes the page. */
export function useLiveFetchJob(): FetchJob | null {
  const job = useFetchJob()
  const [live, setLive] = useState<FetchJob | null>(null)
  const runningId = job?.status === 'RUNNING' ? job.id : undefined
  useEffect(() => {
    if (runningId === undefined) return
    async function look(): Promise<void> {
      const { fetchJob } = await request(FETCH_JOB, {})
      if (fetchJob?.id === runningId && fetchJob?.status === 'RUNNING') setLive(fetchJob)
      else await refresh()
    }
    const timer = setInterval(() => void look().catch(() => undefined), POLL_EVERY_MS)
    return () => clearInterval(timer)
  }, [runningId])
  return live && live.id === runningId ? live : job
}
