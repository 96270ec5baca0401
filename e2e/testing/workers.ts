import { spawnSync } from 'node:child_process'
import { until } from './server.js'

/** Starts an adjustment and freezes its worker as soon as it runs, so that no test has to win a race. */
export async function caughtRunning(server, worker) {
  for (;;) {
    const id = await server.start()
    await until(async () => (await server.adjustment(id)).status !== 'QUEUED')
    worker.child.kill('SIGSTOP')
    if ((await server.adjustment(id)).status === 'RUNNING') return id
    worker.child.kill('SIGCONT')
  }
}

export const childrenOf = (pid: number): number[] =>
  spawnSync('pgrep', ['-P', String(pid)], { encoding: 'utf8' })
    .stdout.split('\n')
    .filter(Boolean)
    .map(Number)

export const isAlive = (pid: number): boolean =>
  /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim())
