import { useState, type ReactNode } from 'react'
import { refresh } from '../client/request'
import { useSession } from '../client/session'
import { Notice } from './states'

export interface Action {
  /** Does a change, after signing in if need be, and then asks all queries again. */
  run: (change: () => Promise<unknown>) => void
  busy: boolean
  /** Why the last change failed, ready to be shown. */
  failure: ReactNode
}

export function useAction(): Action {
  const { whenSignedIn } = useSession()
  const attempt = useAttempt()
  return { ...attempt, run: (change) => whenSignedIn(() => attempt.run(() => change().then(refresh))) }
}

/** As `useAction`, for work that changes nothing. */
export function useAttempt(): Action {
  const [{ busy, message }, setState] = useState({ busy: false, message: '' })
  const run: Action['run'] = (work) => {
    setState({ busy: true, message: '' })
    work().then(
      () => setState({ busy: false, message: '' }),
      (error: unknown) => setState({ busy: false, message: (error as Error).message }),
    )
  }
  return { run, busy, failure: message && <Notice tone="error">{message}</Notice> }
}
