/** The file in which a PostgreSQL server names its process and its port, and which a crash leaves behind. */
import { execFile } from 'node:child_process'
import { readFile, rm, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'

const pathIn = (cluster: string) => join(cluster, 'postmaster.pid')

export async function readLockFile(cluster: string): Promise<{ pid?: string; port?: string }> {
  const [pid, , , port] = (await readFile(pathIn(cluster), 'utf8').catch(() => '')).split(/\r?\n/)
  return { pid, port }
}

/**
 * PostgreSQL takes any process of its user with that id for a running server: also a killed one that nothing has
 * reaped, or another program after a reboot. The file goes only if the system shows one of these. PostgreSQL still refuses
 * to start while any process of the old server holds its shared memory.
 */
export async function clearStaleLockFile(cluster: string): Promise<void> {
  const { pid } = await readLockFile(cluster)
  if (pid && (await isNoServer(pid, cluster))) await rm(pathIn(cluster), { force: true })
}

async function isNoServer(pid: string, cluster: string): Promise<boolean> {
  if (process.platform === 'linux') return (await isZombie(pid)) || worksOutside(pid, cluster)
  // On Windows PostgreSQL asks the process itself, through a pipe that only its own have.
  return process.platform !== 'win32' && isZombieOrOtherProgram(pid)
}

/** For systems without /proc, such as macOS. */
async function isZombieOrOtherProgram(pid: string): Promise<boolean> {
  const listing = promisify(execFile)('ps', ['-o', 'stat=', '-o', 'comm=', '-p', pid])
  const line = (await listing.catch(() => undefined))?.stdout.trim()
  return line ? line.startsWith('Z') || !line.includes('postgres') : false
}

async function isZombie(pid: string): Promise<boolean> {
  return /^State:\s+Z/m.test(await readFile(`/proc/${pid}/status`, 'utf8').catch(() => ''))
}

/** A server enters its cluster before it writes the file, and never leaves it. */
async function worksOutside(pid: string, cluster: string): Promise<boolean> {
  const [theirs, ours] = await Promise.all([stat(`/proc/${pid}/cwd`).catch(() => undefined), stat(cluster)])
  return theirs !== undefined && (theirs.dev !== ours.dev || theirs.ino !== ours.ino)
}
