/** Whole processes, timed from outside. */
import { execFile, spawnSync } from 'node:child_process'
import { existsSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

export const CLI = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url))

export interface Measured {
  seconds: number
  /** Of all threads, in the program and in the system. */
  cpuSeconds: number
  megabytes: number
  stdout: string
}

/** GNU time gives the peak memory. */
const TIME = '/usr/bin/time'
const TIME_FORMAT = ['-f', '%e %U %S %M']

export function measure(command: string[], env: Record<string, string> = {}): Measured {
  const { status, stdout, stderr, error } = spawnSync(TIME, [...TIME_FORMAT, ...command], {
    encoding: 'utf8',
    maxBuffer: 1e9,
    env: { ...process.env, ...env },
  })
  if (status !== 0) throw error ?? new Error(`${command.join(' ')} failed: ${stderr}`)
  return measuredIn({ stdout, stderr })
}

/** As `measure`, and lets a server of this process answer meanwhile. */
export const measureAsync = async (command: string[], env: Record<string, string> = {}): Promise<Measured> =>
  measuredIn(await promisify(execFile)(TIME, [...TIME_FORMAT, ...command], { env: { ...process.env, ...env } }))

function measuredIn({ stdout, stderr }: { stdout: string; stderr: string }): Measured {
  const lastLine = stderr.trimEnd().split('\n').at(-1)!
  const [seconds = NaN, user = NaN, system = NaN, kilobytes = NaN] = lastLine.split(' ').map(Number)
  return { seconds, cpuSeconds: user + system, megabytes: (kilobytes * 1024) / 1e6, stdout }
}

/** Runs this build's command, or the one at `cli`. */
export const epochframe = (
  args: string[],
  { cli = CLI, env }: { cli?: string; env?: Record<string, string> } = {},
): Measured => measure([process.execPath, cli, ...args, '--quiet'], env)

export const medianRun = (runs: Measured[]): Measured =>
  runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1]!

export const shown = ({ seconds, megabytes }: Pick<Measured, 'seconds' | 'megabytes'>): string =>
  `${seconds.toFixed(seconds < 1 ? 2 : 1)} s, ${megabytes.toFixed(0)} MB`

export const row = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`)

/** Writes a simulated network unless it is there, and returns its project file. */
export function simulated(folder: string, options: string): string {
  const project = join(folder, 'project.json')
  if (!existsSync(project)) epochframe(['simulate', '--plain', '--out', folder, ...options.split(' ')])
  return project
}

export function textOf(folder: string): string {
  const files = readdirSync(join(folder, 'permanent')).map((name) => statSync(join(folder, 'permanent', name)))
  return `${(files.reduce((total, { size }) => total + size, 0) / 1e6).toFixed(0)} MB`
}
