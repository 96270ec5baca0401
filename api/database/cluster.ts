/** One embedded PostgreSQL cluster in a folder: made, started and stopped with its own programs. */
import { spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { appendFile, chown, mkdir, readFile, rm, writeFile } from 'node:fs/promises'
import { createServer, type AddressInfo } from 'node:net'
import { join } from 'node:path'
import { finished } from 'node:stream/promises'
import { InputError, moveIntoPlace, worded } from '../../solver/internal.js'
import { installedBinaries } from './installed-binaries.js'
import { clearStaleLockFile, readLockFile } from './lock-file.js'
import { packagedBinaries } from './packaged-binaries.js'
import { refuseRootOnMacOs, RUN_AS } from './run-as.js'
import { isFull, NO_ROOM_FOR_POSTGRES } from './troubles.js'

const USER = 'epochframe'
const SETTINGS = "listen_addresses = '127.0.0.1'\nunix_socket_directories = ''\ntimezone = 'UTC'\njit = off\n"
const INITDB_FLAGS = ['--auth=scram-sha-256', '--encoding=UTF8', '--no-locale']
/** There, PostgreSQL's own choice leaves a commit in the drive's cache. It is not stored, since a folder may move. */
const SYNC_METHODS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'fsync_writethrough', win32: 'fsync' }
const LAST_WORDS_MS = 1000

/**
 * The cluster, to programs that start inside it. They hand their paths to a shell, which would read a `$` or a `%` in the
 * real one. And `nobody` may be unable to enter the folders above the cluster, which on Linux it then need not.
 */
const HERE = RUN_AS && existsSync('/proc/self/cwd') ? '/proc/self/cwd' : '.'

const preferredBinaries = async (): Promise<string> => (await installedBinaries()) ?? packagedBinaries()

export class Cluster {
  private readonly cluster: string

  constructor(
    private readonly folder: string,
    private readonly findBinaries = preferredBinaries,
  ) {
    this.cluster = join(folder, 'cluster')
  }

  /** Where the server listens if it runs. After a crash this is where it listened. */
  async url(): Promise<URL | undefined> {
    const { port } = await readLockFile(this.cluster)
    if (!port) return undefined
    return new URL(
      `postgresql://${USER}:${await readFile(join(this.folder, 'password'), 'utf8')}@127.0.0.1:${port}/postgres`,
    )
  }

  async start(wantedPort?: number): Promise<void> {
    refuseRootOnMacOs()
    if (!existsSync(this.cluster)) await this.create()
    await clearStaleLockFile(this.cluster)
    const port = wantedPort ?? (await this.usualPort())
    const sync = SYNC_METHODS[process.platform]
    const options = sync ? `-p ${port} -c wal_sync_method=${sync}` : `-p ${port}`
    await this.run('pg_ctl', this.cluster, [
      'start',
      '-w',
      '-t',
      '300',
      '-D',
      HERE,
      '-l',
      `${HERE}/../log`,
      '-o',
      options,
    ])
  }

  stop(): Promise<void> {
    return this.run('pg_ctl', this.cluster, ['stop', '-w', '-m', 'fast', '-D', HERE])
  }

  /** That of the last start if it is free, since a server whose database has died still looks for it there. */
  private async usualPort(): Promise<number> {
    const lastCommand = await readFile(join(this.cluster, 'postmaster.opts'), 'utf8').catch(() => '')
    const [, port = 0] = /"-p" "(\d+)"/.exec(lastCommand) ?? []
    return freePort(Number(port)).catch(() => freePort())
  }

  /** Under another name first, so that an interrupted start leaves no half-made cluster. */
  private async create(): Promise<void> {
    const partial = `${this.cluster}.partial`
    const password = join(this.folder, 'password')
    try {
      await rm(partial, { recursive: true, force: true })
      await mkdir(partial, { recursive: true, mode: 0o700 })
      await writeFile(password, randomBytes(24).toString('hex'), { mode: 0o600, flush: true })
      if (RUN_AS) for (const path of [this.folder, partial, password]) await chown(path, RUN_AS.uid, RUN_AS.gid)
      await this.run('initdb', partial, ['-D', HERE, '-U', USER, `--pwfile=${HERE}/../password`, ...INITDB_FLAGS])
      await appendFile(join(partial, 'postgresql.auto.conf'), SETTINGS, { flush: true })
      await moveIntoPlace(partial, this.cluster, { durable: true })
    } catch (error) {
      throw worded(error, this.folder)
    }
  }

  private async run(program: string, cwd: string, args: string[]): Promise<void> {
    const complaint = await complaintOf(join(await this.findBinaries(), program), args, cwd)
    if (complaint === undefined) return
    // initdb deletes what it wrote, and a server may have had no room to log why it ended.
    if (complaint.includes('No space left') || isFull(this.folder))
      throw new InputError({ file: this.folder, ...NO_ROOM_FOR_POSTGRES })
    const logged = (await readFile(join(this.folder, 'log'), 'utf8').catch(() => '')).trim().split('\n').slice(-3)
    throw new InputError({
      file: this.folder,
      cause: `The embedded PostgreSQL failed in ${program}: ${[complaint.trim(), ...logged].join(' ').trim()}`,
      remedy: `Check that the folder belongs to ${RUN_AS ? 'user 65534' : 'you'}, or set DATABASE_URL`,
    })
  }
}

/** Runs a program of PostgreSQL. Undefined if it succeeds. */
async function complaintOf(program: string, args: string[], cwd: string): Promise<string | undefined> {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(PG|LC_|LANG|EPOCHFRAME)/i.test(name)),
  )
  const child = spawn(program, args, {
    cwd,
    env: { ...env, LC_ALL: 'C' },
    stdio: ['ignore', 'ignore', 'pipe'],
    // This gives the server a console of its own, which a Ctrl-C in ours does not reach.
    windowsHide: true,
    ...RUN_AS,
  })
  let complaint = ''
  child.stderr.on('data', (chunk: Buffer) => (complaint += chunk.toString()))
  try {
    const [status] = (await once(child, 'exit')) as [number | null]
    if (status === 0) return undefined
    await finished(child.stderr, { signal: AbortSignal.timeout(LAST_WORDS_MS) }).catch(() => undefined)
    return complaint
  } catch (error) {
    return String(error)
  } finally {
    // On Windows the server inherits the pipe, which would keep this process alive for as long as it runs.
    child.stderr.destroy()
  }
}

/** Throws if the wanted one is taken. */
export async function freePort(wanted = 0): Promise<number> {
  const server = createServer().listen(wanted, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}
