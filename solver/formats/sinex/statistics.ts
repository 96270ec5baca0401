import { parseNumber } from '../numbers.js'
import type { Sinex } from './blocks.js'

/** A value of SOLUTION/STATISTICS. Undefined where it is missing, and with a warning where it cannot be used. */
export function statistic(sinex: Sinex, name: string): number | undefined {
  const row = sinex.rows('SOLUTION/STATISTICS').find(({ text }) => text.trimStart().toUpperCase().startsWith(name))
  if (!row) return undefined
  const value = parseNumber(row.text.split(/\s+/).at(-1))
  if (value >= 0) return value
  sinex.file.leaveOut({ line: row.line, cause: 'a statistic is not a positive number', detail: name })
  return undefined
}
