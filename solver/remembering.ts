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
