import { print } from 'graphql'
import { createClient } from 'graphql-ws'
import { useEffect, useState } from 'react'
import { graphql, type ResultOf } from '../client/graphql'
import { refresh } from '../client/request'
import { authorization } from '../client/token'

const PROGRESS = graphql(`
  subscription Progress {
    adjustmentProgress {
      id
      status
      progress {
        stage
        round
        fraction
      }
    }
  }
`)

export type Live = ResultOf<typeof PROGRESS>['adjustmentProgress']

/** The adjustments that were under way while this page was open, by id. Each change of status refreshes the page. */
export function useLiveAdjustments(connect: boolean): Record<string, Live> {
  const [live, setLive] = useState<Record<string, Live>>({})
  useEffect(() => {
    if (!connect) return
    const client = createClient({
      url: `${location.origin.replace(/^http/, 'ws')}/graphql`,
      connectionParams: () => authorization(),
      retryAttempts: Infinity,
      shouldRetry: () => true,
      retryWait: () => new Promise((resolve) => setTimeout(resolve, 3000)),
      on: { connected: (_, __, wasRetry) => void (wasRetry && refresh()) },
    })
    const statuses = new Map<string, Live['status']>()
    const next = ({ data }: { data?: ResultOf<typeof PROGRESS> | null }): void => {
      if (!data) return
      const { id, status } = data.adjustmentProgress
      const known = statuses.get(id)
      // A pin is announced too, and is no run that just ended.
      if (known || status === 'QUEUED' || status === 'RUNNING') {
        statuses.set(id, status)
        setLive((old) => ({ ...old, [id]: data.adjustmentProgress }))
      }
      if (known !== status || status === 'SUCCEEDED') void refresh()
    }
    const unsubscribe = client.subscribe(
      { query: print(PROGRESS) },
      { next, error: () => undefined, complete: () => undefined },
    )
    return unsubscribe
  }, [connect])
  return live
}
