const MOST_REMEMBERED = 20_000

/** For the small texts that recur in every file of a network. Callers must not change what they get. */
export function remembering<Value>(parse: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, Value>()
  let last: { text: string; value: Value } | undefined
  return (text) => {
    if (text === last?.text) return last.value
    let value = known.get(text)
    if (value === undefined) {
      if (known.size >= MOST_REMEMBERED) known.clear()
      // A slice of a file's text would keep all of that in memory.
      const copy = text.split('').join('')
      known.set(copy, (value = parse(copy)))
    }
    last = { text, value }
    return value
  }
}

const MOST_RECENT = 200

/** For what follows from a solution's list of sites, which most days have in common with others. The same caution holds. */
export function rememberingRecent<Key, Value>(make: (key: Key) => Value, most = MOST_RECENT): (key: Key) => Value {
  const known = new Map<Key, Value>()
  return (key) => {
    let value = known.get(key)
    if (value === undefined) {
      if (known.size >= most) known.clear()
      known.set(key, (value = make(key)))
    }
    return value
  }
}
