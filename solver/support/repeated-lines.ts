interface Known<Value> {
  line: string
  value: Value
  /** What came after it the last time. */
  next: Known<Value> | undefined
}

/**
 * Returns a function that gives the value of each line of a text, and parses each distinct line once. Daily solutions
 * repeat their lines in much the same order, and to compare a line with the expected one is far cheaper than to hash it.
 */
export function repeatedLines<Value>(parse: (line: string) => Value): (text: string) => Value[] {
  const byLine = new Map<string, Known<Value>>()
  const lookUp = (line: string): Known<Value> => {
    let known = byLine.get(line)
    if (!known) byLine.set(line, (known = { line, value: parse(line), next: undefined }))
    return known
  }
  let last: Known<Value> | undefined
  return (text) =>
    text.split('\n').map((line) => {
      const known = last?.next?.line === line ? last.next : lookUp(line)
      if (last) last.next = known
      return (last = known).value
    })
}
