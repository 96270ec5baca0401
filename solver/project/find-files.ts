import { statSync } from 'node:fs'
import { isAbsolute, relative, resolve, sep } from 'node:path'
import { globSync } from 'tinyglobby'
import { compareText } from '../geodesy/site-code.js'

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

/** The search starts below the pattern's plain folders. From a folder that `..` leads back into, it would miss that one's files. */
function splitPattern(pattern: string, folder: string): [glob: string, cwd: string] {
  const [plain = ''] = /^[^*?[\]{}()!\\]*\//.exec(pattern) ?? []
  return [pattern.slice(plain.length), resolve(folder, plain)]
}

export const isFile = (path: string): boolean => kindOf(path) === 'file'

/** The files that a path, a folder or a glob stands for. An existing name is never read as a glob. */
export function findFiles(pattern: string, folder: string): FoundFile[] {
  const literal = resolve(folder, pattern)
  const kind = kindOf(literal)
  const nameOf = (path: string): string => (isAbsolute(pattern) ? path : relative(folder, path)).replaceAll(sep, '/')
  if (kind === 'file') return [{ path: literal, name: nameOf(literal) }]
  const [glob, cwd] = kind === 'folder' ? ['**', literal] : splitPattern(pattern, folder)
  return globSync(glob, { cwd })
    .map((found) => resolve(cwd, found))
    .map((path) => ({ path, name: nameOf(path) }))
    .sort((a, b) => compareText(a.path, b.path))
}
