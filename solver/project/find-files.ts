import { statSync } from 'node:fs'
import { isAbsolute, relative, resolve, sep } from 'node:path'
import { globSync } from 'tinyglobby'

export interface FoundFile {
  /** For messages and results: relative to the folder searched from, unless the pattern was absolute. */
  name: string
  path: string
}

function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file'
  } catch {
    return undefined
  }
}

export const isFile = (path: string): boolean => kindOf(path) === 'file'

/** The files that a path, a folder or a glob stands for. An existing name is never read as a glob. */
export function findFiles(pattern: string, folder: string): FoundFile[] {
  const literal = resolve(folder, pattern)
  const kind = kindOf(literal)
  const [glob, cwd] = kind === 'folder' ? ['**', literal] : [pattern, folder]
  const paths = kind === 'file' ? [literal] : globSync(glob, { cwd }).map((name) => resolve(cwd, name))
  return paths
    .sort()
    .map((path) => ({ path, name: (isAbsolute(pattern) ? path : relative(folder, path)).replaceAll(sep, '/') }))
}
