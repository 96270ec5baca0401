import { execFile, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const CLI = `${ROOT}dist/cli.cjs`

// The tests must never reach the database of whoever runs them.
delete process.env.DATABASE_URL
// Nor a real archive or a proxy. Nothing can listen on port 0.
process.env.EPOCHFRAME_ARCHIVE_BASE_URL = 'http://127.0.0.1:0'
process.env.no_proxy = '127.0.0.1'

/** Runs the built command to its end. */
export const epochframe = (cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1e8,
    timeout: 100_000,
    killSignal: 'SIGKILL',
  })

/** As `epochframe`, and lets a server of this process answer meanwhile. */
export const epochframeAsync = (cwd: string, args: string[], env = {}) =>
  new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, timeout: 100_000, killSignal: 'SIGKILL' } as const
    execFile(process.execPath, [CLI, ...args], options, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    )
  })

/** Starts the built command, and resolves when it prints something that matches. */
export async function launch(cwd: string, args: string[], ready: RegExp, env = {}, { bin = CLI, ...user } = {}) {
  const child = spawn(process.execPath, [bin, ...args], {
    ...user,
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  const output = { stdout: '', stderr: '' }
  const exited = once(child, 'exit')
  child.stderr.on('data', (chunk) => (output.stderr += chunk))
  const match = await new Promise<RegExpExecArray>((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      const found = ready.exec((output.stdout += chunk))
      if (found) resolve(found)
    })
    void once(child, 'close').then(() => reject(new Error(`It ended early: ${output.stderr}`)))
  })
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), (await exited)[0])
  return { child, output, match, stop }
}
