/** The numbered entries of an IGS site log, and their items of the form "Key : value". */
import { known } from '../../domain/equipment.js'
import { headingKey } from '../csv.js'
import type { Line } from '../lines.js'

export interface Item {
  key: string
  value: string
  line: Line
}

/** What stands under one number, such as 4.10. The number is a label, and says nothing of the order in time. */
export class Entry {
  readonly items: Item[] = []

  constructor(
    readonly section: number,
    readonly isTemplate: boolean,
    readonly line: Line,
  ) {}

  /** The first item whose key, as a `headingKey`, matches. */
  find(key: RegExp): Item | undefined {
    return this.items.find((item) => key.test(item.key))
  }

  text(key: RegExp): string | undefined {
    return known(this.find(key)?.value)
  }
}

export function entriesOf(lines: Line[]): Entry[] {
  const entries: Entry[] = []
  for (const line of lines) {
    const [numbered = '', section, within] = /^ {0,2}(\d{1,2})\.([\dx.]*)(?=\s)/i.exec(line.text) ?? []
    if (section) entries.push(new Entry(Number(section), /x/i.test(within!), line))
    const colon = line.text.indexOf(':')
    const entry = entries.at(-1)
    if (!entry || colon < 0) continue
    const key = headingKey(line.text.slice(numbered.length, colon))
    const value = line.text.slice(colon + 1).trim()
    const last = entry.items.at(-1)
    if (key === '' && last) last.value = `${last.value} ${value}`.trim()
    else entry.items.push({ key, value, line })
  }
  return entries
}
