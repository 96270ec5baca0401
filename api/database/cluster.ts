/** One embedded PostgreSQL cluster in a folder: made, started and stopped with its own programs. */
import { spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { appendFile, chown, mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises'
import { createServer, type AddressInfo } from 'node:net'
import { join } from 'node:path'
import { InputError } from '../../solver/internal.js'
import { installedBinaries } from './installed-binaries.js'
import { clearStaleLockFile, readLockFile } from './lock-file.js'
import { packagedBinaries } from './packaged-binaries.js'
import { RUN_AS } from './run-as.js'

const USER = 'epochframe'
const SETTINGS = "listen_addresses = '127.0.0.1'\nunix_socket_directories = ''\ntimezone = 'UTC'\njit = off\n"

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
    if (!existsSync(this.cluster)) await this.create()
    await clearStaleLockFile(this.cluster)
    const port = wantedPort ?? (await freePort())
    await this.run('pg_ctl', this.cluster, (at) => [
      'start',
      '-w',
      '-t',
      '300',
      '-D',
      at,
      '-l',
      `${at}/../log`,
      '-o',
      `-p ${port}`,
    ])
  }

  stop(): Promise<void> {
    return this.run('pg_ctl', this.cluster, (at) => ['stop', '-w', '-m', 'fast', '-D', at])
  }

  /** Under another name first, so that an interrupted start leaves no half-made cluster. */
  private async create(): Promise<void> {
    const partial = `${this.cluster}.partial`
    const password = join(this.folder, 'password')
    await rm(partial, { recursive: true, force: true })
    await mkdir(partial, { recursive: true, mode: 0o700 })
    await writeFile(password, randomBytes(24).toString('hex'), { mode: 0o600, flush: true })
    if (RUN_AS) for (const path of [this.folder, partial, password]) await chown(path, RUN_AS.uid, RUN_AS.gid)
    await this.run('initdb', partial, (at) => [
      ...['-D', at, '-U', USER, `--pwfile=${at}/../password`],
      ...['--auth=scram-sha-256', '--encoding=UTF8', '--no-locale'],
    ])
    await appendFile(join(partial, 'postgresql.auto.conf'), SETTINGS, { flush: true })
    await rename(partial, this.cluster)
  }

  /**
   * `nobody` may be unable to enter the folders above the cluster. On Linux it need not: it starts inside the cluster
   * and knows that as /proc/self/cwd, so nobody's permissions have to be opened.
   */
  private async run(program: string, cwd: string, args: (cluster: string) => string[]): Promise<void> {
    const at = RUN_AS && existsSync('/proc/self/cwd') ? '/proc/self/cwd' : cwd
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^(PG|LC_|LANG|EPOCHFRAME)/.test(name)),
    )
    const child = spawn(join(await this.findBinaries(), program), args(at), {
      cwd,
      env: { ...env, LC_ALL: 'C' },
      stdio: ['ignore', 'ignore', 'pipe'],
      ...RUN_AS,
    })
    let complaint = ''
    child.stderr.on('data', (chunk: Buffer) => (complaint += chunk.toString()))
    const [status] = (await once(child, 'exit').catch(
      (error: unknown) => [(complaint = String(error))] as unknown[],
    )) as unknown[]
    if (status === 0) return
    const logged = (await readFile(join(this.folder, 'log'), 'utf8').catch(() => '')).trim().split('\n').slice(-3)
    throw new InputError({
      file: this.folder,
      cause: `The embedded PostgreSQL failed in ${program}: ${[complaint.trim(), ...logged].join(' ').trim()}`,
      remedy: `Check that the folder has space and belongs to ${RUN_AS ? 'user 65534' : 'you'}, or set DATABASE_URL`,
    })
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}
