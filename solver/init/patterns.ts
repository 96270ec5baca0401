/** The shortest way to name some files of a folder, and no others. A pattern also takes in the files that come later. */
import { posix } from 'node:path'
import { findFiles } from '../project/find-files.js'
import { groupBy } from '../support/group-by.js'

/** With what it is packed by, as in `.snx.gz`. */
const endingOf = (name: string): string => /(\.[^./]+)?(\.gz|\.Z)?$/.exec(name)![0]

export function patternsFor(names: readonly string[], folder: string): string[] {
  const wanted = new Set(names)
  /** Patterns are tried, since a name may hold characters that mean something in one. */
  const fits = (pattern: string, group: readonly string[]): boolean => {
    const matched = new Set(findFiles(pattern, folder).map(({ name }) => name))
    return group.every((name) => matched.has(name)) && [...matched].every((name) => wanted.has(name))
  }

  /** `group` has one ending, and lies in the folder `above` or below it. */
  const cover = (group: string[], above: string): string[] => {
    if (group.length === 1) return group
    const ending = endingOf(group[0]!)
    const bySubfolder = groupBy(group, (name) => /^[^/]+\//.exec(name.slice(above.length))?.[0] ?? '')
    const [only] = bySubfolder.keys()
    if (bySubfolder.size === 1 && only) return cover(group, above + only)
    const within = bySubfolder.size === 1 ? above : `${above}**/`
    const candidates = [`${within}*${ending}`, `${within}${sharedStart(group)}*${ending}`]
    // Searching all subfolders would take in the results that are later written into one.
    const pattern = within === '**/' ? undefined : candidates.find((candidate) => fits(candidate, group))
    if (pattern) return [pattern]
    return [...bySubfolder].flatMap(([subfolder, own]) => (subfolder ? cover(own, above + subfolder) : coverFlat(own)))
  }
  const coverFlat = (group: string[]): string[] => {
    const above = group[0]!.replace(/[^/]*$/, '')
    return [...groupBy(group, lettersOf)].flatMap(([letters, own]) => {
      const pattern = `${above}${letters}*${endingOf(own[0]!)}`
      return own.length > 1 && fits(pattern, own) ? [pattern] : own
    })
  }
  return [...groupBy(wanted, endingOf).values()].flatMap((group) => cover(group, ''))
}

/** The start of a file's name, up to its first digit. */
const lettersOf = (name: string): string => /^[^\d.]*/.exec(posix.basename(name))![0]

const sharedStart = (names: readonly string[]): string => {
  const starts = new Set(names.map(lettersOf))
  return starts.size === 1 ? [...starts][0]! : ''
}
