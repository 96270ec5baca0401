const KEY = 'epochframe.token'

export const storeToken = (token: string | null): void =>
  token ? localStorage.setItem(KEY, token) : localStorage.removeItem(KEY)

/** The address that the server prints ends in `#token=...`. That signs in, and leaves the address so that it can be shared. */
function currentToken(): string | null {
  const given = /^#token=(.+)$/.exec(location.hash)?.[1]
  if (given) {
    storeToken(given)
    history.replaceState(null, '', location.pathname + location.search)
  }
  return localStorage.getItem(KEY)
}

/** A header can hold printable ASCII only, and no token that works has anything else. */
export const authorization = (token = currentToken()): Record<string, string> =>
  token && /^[ -~]+$/.test(token) ? { authorization: `Bearer ${token}` } : {}
