import { usePathname, useSearchParams } from 'next/navigation'
import { useCallback, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react'

/** Back undoes a change, unless it is made to `replace` the last one, as typing and dragging should. */
export type SetParams = (
  changes: Record<string, string | number | null | undefined>,
  entry?: 'push' | 'replace',
) => void

/** The view lives in the query string, so that a link shows others what it shows you. Empty values leave it. */
export function useUrlState(): [URLSearchParams, SetParams] {
  const routed = useSearchParams().toString()
  // The router follows each change a moment later. Those echoes must not undo newer changes; only a navigation may.
  const [state, setState] = useState({ routed, query: routed, echoes: [] as string[] })
  if (state.routed !== routed) {
    const isEcho = routed !== state.query && state.echoes.includes(routed)
    setState(isEcho ? { ...state, routed } : { routed, query: routed, echoes: [] })
  }
  const path = usePathname()
  const latest = useRef(routed)
  useLayoutEffect(() => void (latest.current = state.query), [state.query])

  // Back can return to an address whose echo is still to come.
  useEffect(() => {
    const follow = (): void => {
      const query = new URLSearchParams(location.search).toString()
      if (location.pathname === path) setState((old) => ({ ...old, query, echoes: [] }))
    }
    addEventListener('popstate', follow)
    return () => removeEventListener('popstate', follow)
  }, [path])

  const set = useCallback<SetParams>(
    (changes, entry = 'push') => {
      // A map reports one last move as it leaves the page, by when the address is the next page's.
      if (location.pathname !== path) return
      const params = new URLSearchParams(latest.current)
      for (const [key, value] of Object.entries(changes)) {
        if (value === null || value === undefined || value === '') params.delete(key)
        else params.set(key, String(value))
      }
      const query = params.toString()
      if (query === latest.current) return
      latest.current = query
      history[`${entry}State`](null, '', path + (query && `?${query.replaceAll('%2C', ',')}`))
      setState((old) => ({ ...old, query, echoes: [...old.echoes, query] }))
    },
    [path],
  )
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

export const siteUrl = (code: string, adjustment?: string | null, epoch?: string | null): string =>
  `/site/?${new URLSearchParams({ code, ...(adjustment && { adjustment }), ...(epoch && { epoch }) }).toString()}`

/** The page of a campaign or permanent series. */
export const datasetUrl = (id: string, adjustment?: string | null): string =>
  `/campaign/?${new URLSearchParams(adjustment ? { id, adjustment } : { id }).toString()}`
