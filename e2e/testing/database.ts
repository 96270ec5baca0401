import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Cluster } from '../../api/database/cluster.js'
import { openPlainClient } from '../../api/database/sessions.js'
import { CLI } from './command.js'
import { until } from './server.js'

/** Of the running embedded database of a data folder. */
export const urlOf = async (dataFolder: string) => String(await new Cluster(join(dataFolder, 'postgres')).url())

export const postmasterOf = (dataFolder: string) =>
  parseInt(readFileSync(join(dataFolder, 'postgres/cluster/postmaster.pid'), 'utf8'))

export async function rowsOf(url: string, sql: string) {
  const client = await openPlainClient(url)
  return (await client.query(sql).finally(() => client.end())).rows
}

/** Starts a command, and resolves once it waits for what `lock` takes. So no test has to win a race. */
export async function caughtWaiting(url: string, lock: string, cwd: string, args: string[]) {
  const holder = await openPlainClient(url)
  await holder.query(`BEGIN; ${lock}`)
  const child = spawn(process.execPath, [CLI, ...args], { cwd, stdio: ['ignore', 'ignore', 'pipe'] })
  let stderr = ''
  child.stderr.on('data', (chunk) => (stderr += chunk))
  const ended = once(child, 'close').then(([status]) => ({ status, stderr }))
  await until(async () => {
    if (child.exitCode !== null) throw new Error(`It ended early: ${stderr}`)
    return (await holder.query('SELECT FROM pg_locks WHERE NOT granted')).rowCount
  })
  return { child, ended, release: () => holder.end() }
}
