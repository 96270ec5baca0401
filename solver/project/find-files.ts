import { statSync } from 'node:fs'
import nodePath, { type PlatformPath } from 'node:path'
import { globSync } from 'tinyglobby'
import { compareText } from '../geodesy/site-code.js'

export interface FoundFile {
  /** For messages and results: relative to the folder searched from, unless the pattern was absolute. */
  name: string
  path: string
}

/** No system has longer paths, and the glob library throws for twice as much. */
const LONGEST_PATTERN = 32_767

function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file'
  } catch {
    return undefined
  }
}

export const isFile = (path: string): boolean => kindOf(path) === 'file'

/** What a search needs of the system, so that one system can test for another. */
export interface FileSystem {
  paths: PlatformPath
  kindOf: typeof kindOf
  /** The pattern and the results have forward slashes, and count from `cwd`. */
  glob: (pattern: string, options: { cwd: string; caseSensitiveMatch: boolean }) => string[]
}

const THIS_SYSTEM: FileSystem = { paths: nodePath, kindOf, glob: globSync }

/** The search starts below the pattern's plain folders. From a folder that `..` leads back into, it would miss that one's files. */
function splitPattern(pattern: string, folder: string, { paths, kindOf }: FileSystem): { glob: string; cwd: string } {
  const root = paths.parse(pattern).root
  const parts = pattern.slice(root.length).split('/')
  let cwd = paths.resolve(folder, root)
  while (parts.length > 1) {
    const next = paths.resolve(cwd, parts[0]!)
    // A folder such as "Program Files (x86)" is no pattern.
    if (/[*?[\]{}()!\\]/.test(parts[0]!) && kindOf(next) !== 'folder') break
    cwd = next
    parts.shift()
  }
  return { glob: parts.join('/'), cwd }
}

/** The paths that a pattern with forward slashes stands for. */
function search(pattern: string, folder: string, system: FileSystem): string[] {
  const { paths } = system
  const literal = paths.resolve(folder, pattern)
  const kind = system.kindOf(literal)
  if (kind === 'file') return [literal]
  const { glob, cwd } = kind === 'folder' ? { glob: '**', cwd: literal } : splitPattern(pattern, folder, system)
  // Windows knows no case in names, and its own programs take *.snx for *.SNX too.
  return system.glob(glob, { cwd, caseSensitiveMatch: paths.sep === '/' }).map((found) => paths.resolve(cwd, found))
}

/**
 * The files that a path, a folder or a glob stands for. An existing name is never read as a glob. On Windows a backslash
 * parts folders. Elsewhere it escapes the next sign, and parts folders only if nothing matches so, as in a project from Windows.
 */
export function findFiles(pattern: string, folder: string, system = THIS_SYSTEM): FoundFile[] {
  if (pattern.length > LONGEST_PATTERN) return []
  const { paths } = system
  const withSlashes = pattern.replaceAll('\\', '/')
  const asWritten = paths.sep === '/' && pattern !== withSlashes ? search(pattern, folder, system) : []
  const found = asWritten.length > 0 ? asWritten : search(withSlashes, folder, system)
  const slashed = (path: string): string => path.replaceAll(paths.sep, '/')
  const nameOf = (path: string): string => slashed(paths.isAbsolute(pattern) ? path : paths.relative(folder, path))
  return found.sort((a, b) => compareText(slashed(a), slashed(b))).map((path) => ({ path, name: nameOf(path) }))
}

/** One file, which need not exist. As in a pattern, a backslash may part its folders. */
export function namedFile(name: string, folder: string): FoundFile {
  const withSlashes = name.replaceAll('\\', '/')
  const own = nodePath.sep === '/' && isFile(nodePath.resolve(folder, name)) ? name : withSlashes
  return { name: own, path: nodePath.resolve(folder, own) }
}
