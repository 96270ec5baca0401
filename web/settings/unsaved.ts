/** Edits that are not saved yet, by the name of their settings. They outlast a visit to other pages of the app. */
import { useSyncExternalStore } from 'react'
import type { Edits } from './edits'

const NOTHING: ReadonlyMap<string, Edits> = new Map()
let unsaved = NOTHING
const listeners = new Set<() => void>()

const askBeforeLeaving = (event: Event): void => event.preventDefault()

export function setUnsaved(name: string, edits: Edits): void {
  const next = new Map(unsaved)
  if (Object.keys(edits).length > 0) next.set(name, edits)
  else next.delete(name)
  unsaved = next
  if (unsaved.size > 0) addEventListener('beforeunload', askBeforeLeaving)
  else removeEventListener('beforeunload', askBeforeLeaving)
  for (const listener of listeners) listener()
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener)
  return () => listeners.delete(listener)
}

export const useUnsaved = (): ReadonlyMap<string, Edits> =>
  useSyncExternalStore(
    subscribe,
    () => unsaved,
    () => NOTHING,
  )
