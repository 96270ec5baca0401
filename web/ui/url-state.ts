import { useSearchParams } from 'next/navigation'
import { useCallback, useMemo, useState } from 'react'

export type SetParams = (changes: Record<string, string | number | null | undefined>) => void

/** The view lives in the query string, so that a link shows others what it shows you. Empty values leave it. */
export function useUrlState(): [URLSearchParams, SetParams] {
  const routed = useSearchParams().toString()
  // The router catches up a moment later; a control must not spring back meanwhile.
  const [state, setState] = useState({ routed, query: routed })
  if (state.routed !== routed) setState({ routed, query: routed })

  const set = useCallback<SetParams>((changes) => {
    const params = new URLSearchParams(location.search)
    for (const [key, value] of Object.entries(changes)) {
      if (value === null || value === undefined || value === '') params.delete(key)
      else params.set(key, String(value))
    }
    const query = params.toString()
    history.replaceState(null, '', location.pathname + (query && `?${query.replaceAll('%2C', ',')}`))
    setState((old) => ({ ...old, query }))
  }, [])
  return [useMemo(() => new URLSearchParams(state.query), [state.query]), set]
}

/** A parameter's numbers, if it has just so many. */
export function numbersIn(params: URLSearchParams, key: string, length = 1): number[] | undefined {
  const numbers = params.get(key)?.split(',').map(parseFloat)
  return numbers?.length === length && numbers.every(Number.isFinite) ? numbers : undefined
}

/** A parameter's value if it is one of the choices, and else the first of them. */
export const choiceIn = <Choice extends string>(
  params: URLSearchParams,
  key: string,
  choices: readonly Choice[],
): Choice => choices.find((choice) => choice === params.get(key)) ?? choices[0]!
