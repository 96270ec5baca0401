/** Pieces of messages. */
import { closest, distance } from 'fastest-levenshtein'

/** "A, B, C and 4 more" */
export function listOf(names: Iterable<string>, most = 8): string {
  const all = [...new Set(names)]
  return all.length > most ? `${all.slice(0, most).join(', ')} and ${all.length - most} more` : all.join(', ')
}

/** "1 site", "2 sites" */
export const countOf = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

/** Text from a file, quoted and cut to a length that suits a message. */
export const quoted = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}...` : text)

/** A remedy for a word that is not among the known ones. */
export function suggest(word: string, known: readonly string[]): string {
  const lower = known.map((name) => name.toLowerCase())
  const wanted = word.toLowerCase().slice(0, 100)
  const nearest = closest(wanted, lower)
  const name = known[lower.indexOf(nearest)]!
  return distance(wanted, nearest) <= Math.max(2, wanted.length / 3)
    ? `Did you mean "${name}"? Correct the spelling`
    : `The nearest is "${name}"; use one of ${known.join(', ')}`
}

/** Breaks each line at blanks, so that it is no wider than this where its words allow. */
export const wrapped = (text: string, width: number): string =>
  text.replace(new RegExp(`(?=.{${width + 1}})(.{1,${width}}|\\S+) +|.+`, 'g'), (line, fitting?: string) =>
    fitting === undefined ? line : `${fitting}\n`,
  )
