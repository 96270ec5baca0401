/** The system's own PostgreSQL programs. */
import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, isAbsolute, join } from 'node:path'
import { promisify } from 'node:util'
import { RUN_AS } from './run-as.js'

/** A cluster opens only with the major version that made it, so this is also the version of the packaged programs. */
const MAJOR = 17
const SUFFIX = process.platform === 'win32' ? '.exe' : ''

/** Debian keeps the server's programs off the PATH. */
const usualFolders = (): string[] => [`/usr/lib/postgresql/${MAJOR}/bin`, ...(process.env.PATH ?? '').split(delimiter)]

/** The first of the folders with a whole server of the right version that the database's user can run. */
export async function installedBinaries(folders = usualFolders()): Promise<string | undefined> {
  for (const folder of folders) if (isAbsolute(folder) && (await holdsServer(folder))) return folder
  return undefined
}

async function holdsServer(folder: string): Promise<boolean> {
  if (!['initdb', 'pg_ctl', 'postgres'].every((program) => existsSync(join(folder, program + SUFFIX)))) return false
  try {
    const options = { cwd: folder, timeout: 10_000, ...RUN_AS }
    const { stdout } = await promisify(execFile)(join(folder, `postgres${SUFFIX}`), ['--version'], options)
    return stdout.includes(`(PostgreSQL) ${MAJOR}.`)
  } catch {
    return false
  }
}
