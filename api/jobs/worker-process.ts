import { fork, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import type { Catalogue } from '../catalogue/catalogue.js'
import { log } from '../log.js'
import { packageFile } from '../package-files.js'
import { repeat } from './repeat.js'

const RESTART_AFTER_MS = 1000

/** Keeps one `epochframe worker` running as a child, which ends by itself if this process dies. Returns its stop. */
export function superviseWorker({ folder, database }: Catalogue): () => Promise<void> {
  let child: ChildProcess | undefined
  let stopping = false
  const stopRestarting = repeat(RESTART_AFTER_MS, async () => {
    const env = { ...process.env, DATABASE_URL: database.url }
    child = fork(packageFile('dist/cli.cjs'), ['worker', '--data', folder], {
      env,
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    })
    const [status, signal] = (await once(child, 'exit')) as [number | null, string | null]
    if (!stopping && status !== 0) log.warn({ status, signal }, 'The worker ended, and is started again')
  })
  return () => {
    stopping = true
    // On Windows any signal would kill it, before it has handed its adjustment back.
    if (child?.connected) child.disconnect()
    return stopRestarting()
  }
}
