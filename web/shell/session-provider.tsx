/** Asks the server whether this browser may change things, and signs it in. */
import { useState, type ReactNode, type SyntheticEvent } from 'react'
import { graphql } from '../client/graphql'
import { ApiError, refresh, request, useQuery } from '../client/request'
import { SessionContext, type Session } from '../client/session'
import { storeToken } from '../client/token'
import { Dialog } from '../ui/controls'
import { Field, textOf } from '../ui/forms'

const SERVER = graphql(`
  query Server {
    server {
      mayWrite
      largestUploadBytes
    }
  }
`)

export function SessionProvider({ children }: { children: ReactNode }) {
  const { data, error } = useQuery(SERVER, {})
  const [asking, setAsking] = useState<{ next?: () => void } | null>(null)
  const signedIn = !error && (data?.server.mayWrite ?? false)
  const session: Session = {
    signedIn,
    largestUploadBytes: data?.server.largestUploadBytes ?? Infinity,
    askForToken: () => setAsking({}),
    whenSignedIn(next) {
      // The page may not have heard yet what the server makes of a token that it has.
      const ask = (): void => setAsking({ next })
      if (signedIn) next()
      else request(SERVER, {}).then(({ server }) => (server.mayWrite ? next() : ask()), ask)
    },
    signOut() {
      storeToken(null)
      void refresh()
    },
  }
  const onSignedIn = (): void => {
    setAsking(null)
    asking?.next?.()
    void refresh()
  }
  return (
    <SessionContext value={session}>
      {children}
      {asking && <SignIn onClose={() => setAsking(null)} onSignedIn={onSignedIn} />}
    </SessionContext>
  )
}

function SignIn({ onClose, onSignedIn }: { onClose: () => void; onSignedIn: () => void }) {
  const [problem, setProblem] = useState('')
  async function submit(event: SyntheticEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault()
    const token = textOf(event.currentTarget)('token')?.replace(/^.*#token=/, '') ?? ''
    try {
      if (!(await request(SERVER, {}, token)).server.mayWrite) throw new ApiError('', true)
      storeToken(token)
      onSignedIn()
    } catch (error) {
      setProblem(
        error instanceof ApiError && error.needsToken ? "That is not this server's token." : (error as Error).message,
      )
    }
  }
  return (
    <Dialog title="Sign in" onClose={onClose}>
      <form onSubmit={(event) => void submit(event)}>
        <Field
          label="Token"
          hint="It ends the address that the server prints when it starts, unless EPOCHFRAME_TOKEN sets it."
        >
          {(props) => <input {...props} name="token" type="password" autoComplete="current-password" required />}
        </Field>
        {problem && (
          <p className="notice error" role="alert">
            {problem}
          </p>
        )}
        <div className="buttons">
          <button className="primary">Sign in</button>
          <button type="button" onClick={onClose}>
            Cancel
          </button>
        </div>
      </form>
    </Dialog>
  )
}
