import { useEffect, useEffectEvent } from 'react'

/** A key that is held down repeats only these, so that it cannot decide on a whole queue. */
const REPEATING = ['j', 'k', 'ArrowDown', 'ArrowUp']

/** Runs the action of a key, unless the user is typing or a dialog is open. */
export function useKeys(actions: Record<string, (() => void) | undefined>): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key]
    const isTyping = (event.target as Element).matches('input:not([type=checkbox]), select, textarea')
    if (!action || isTyping || event.ctrlKey || event.metaKey || event.altKey) return
    if (document.querySelector('dialog[open]')) return
    event.preventDefault()
    if (!event.repeat || REPEATING.includes(event.key)) action()
  })
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event)
    addEventListener('keydown', listener)
    return () => removeEventListener('keydown', listener)
  }, [])
}
