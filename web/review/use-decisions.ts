/** The changes made on the Review page, each of which can be undone, the latest first. */
import { useState, type ReactNode } from 'react'
import { refresh } from '../client/request'
import { useSession } from '../client/session'
import { choiceOf, decide, type Answer } from '../site/decisions'
import { useAction, useAttempt } from '../ui/action'
import { decidableOf, type Item } from './review-data'

export interface Change {
  description: string
  /** The event to show once it is undone. */
  eventId: string
  undo: () => Promise<unknown>
}

export interface Decisions {
  /** The events whose decision is on its way. The queue hides them, so that the next key need not wait for the server. */
  sending: ReadonlySet<string>
  /** `name` is what the description calls the events. */
  answer: (items: Item[], answer: Answer, name: string, onSent: () => void) => void
  /** Notes a change that was made elsewhere. */
  record: (change: Change) => void
  last: Change | undefined
  undo: () => void
  failure: ReactNode
}

export function useDecisions(show: (eventId: string) => void): Decisions {
  const { whenSignedIn } = useSession()
  const deciding = useAttempt()
  const undoing = useAction()
  const [changes, setChanges] = useState<Change[]>([])
  const [sending, setSending] = useState<ReadonlySet<string>>(new Set())
  const record = (change: Change): void => setChanges((old) => [...old, change])
  const forget = (change: Change): void => setChanges((old) => old.filter((other) => other !== change))
  const last = changes.at(-1)

  const answer: Decisions['answer'] = (items, given, name, onSent) => {
    const changed = items.filter((item) => choiceOf(decidableOf(item), given))
    const choices = changed.map((item) => choiceOf(decidableOf(item), given)!)
    if (choices.length === 0) return
    const ids = changed.map(({ id }) => id)
    async function send(): Promise<void> {
      setSending((old) => new Set([...old, ...ids]))
      onSent()
      const sent = decide(choices.map(({ decision }) => decision))
      const change: Change = {
        description: `${choices[0]!.done} ${name}.`,
        eventId: ids[0]!,
        undo: () => sent.then(() => decide(changed.map(({ id, state, kept }) => ({ id, state, kept })))),
      }
      record(change)
      try {
        await sent
        await refresh()
      } catch (error) {
        forget(change)
        throw error
      } finally {
        setSending((old) => new Set([...old].filter((id) => !ids.includes(id))))
      }
    }
    whenSignedIn(() => deciding.run(send))
  }

  function undo(): void {
    if (!last) return
    undoing.run(async () => {
      forget(last)
      await last.undo().catch((error: unknown) => {
        record(last)
        throw error
      })
      show(last.eventId)
    })
  }

  return { sending, answer, record, last, undo, failure: deciding.failure || undoing.failure }
}
