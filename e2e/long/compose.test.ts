/** docker-compose.yml without Docker: its services as plain processes, on Debian's PostgreSQL. */
import { execFileSync, spawnSync } from 'node:child_process'
import { chmodSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { globSync } from 'tinyglobby'
import { expect, onTestFinished, test, vi } from 'vitest'
import { parse } from 'yaml'
import { freePort } from '../../api/database/cluster.js'
import { RUN_AS } from '../../api/database/run-as.js'
import { writeSimulation } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { smallNetwork } from '../../solver/testing/problems.js'
import { epochframe, launch, ROOT } from '../testing/command.js'
import { expectSameAsFiles } from '../testing/same-numbers.js'
import { clientOf, TOKEN, until } from '../testing/server.js'

const text = readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8')
const SECRETS = { POSTGRES_PASSWORD: 'not/fit@for:a#url', EPOCHFRAME_TOKEN: TOKEN }
const { services, volumes } = parse(
  text.replace(/\$\{(\w+):\?[^}]*\}/g, (_, name) => `"${SECRETS[name]}"`),
  { merge: true },
)
const [initdb] = globSync('*/bin/initdb', { cwd: '/usr/lib/postgresql', absolute: true })

test('no secret has a default, every service has a health check and a volume, and the image is not root', () => {
  for (const line of text.match(/^ +\w*(PASSWORD|TOKEN):.*/gm)!) expect(line).toMatch(/: \$\{\w+:\?/)
  for (const service of Object.values<any>(services)) {
    expect(service.healthcheck.test[0]).toBe('CMD')
    for (const volume of service.volumes) expect(volumes).toHaveProperty(volume.split(':')[0])
  }
  expect([services.worker.ports, services.database.ports, services.app.ports]).toEqual([
    undefined,
    undefined,
    ['127.0.0.1:4000:4000'],
  ])
  expect(readFileSync(join(ROOT, 'Dockerfile'), 'utf8')).toMatch(/libopenblas[^]*\nUSER node\n/)
})

test.runIf(initdb)('the app and two workers adjust, outlast a restart of the database, and back up', async () => {
  const folder = folderWith()
  const cluster = folderWith()
  const port = String(await freePort())
  const { POSTGRES_USER: user, POSTGRES_PASSWORD: password } = services.database.environment
  chmodSync(cluster, 0o777)
  writeFileSync(join(cluster, 'password'), password)
  const postgres = (program: string, ...args: string[]) =>
    execFileSync(join(initdb, '..', program), args, {
      cwd: cluster,
      stdio: 'ignore',
      env: { PGPASSWORD: password, PGHOST: '127.0.0.1', PGPORT: port, PGUSER: user },
      ...RUN_AS,
    })
  const control = (action: string) =>
    postgres('pg_ctl', action, '-w', '-D', 'db', '-l', 'log', '-o', '-h 127.0.0.1 -k ""')
  postgres('initdb', '-D', 'db', '-U', user, '--pwfile=password', '--auth=scram-sha-256', '-E', 'UTF8', '--no-sync')
  control('start')
  onTestFinished(() => void (vi.unstubAllEnvs(), control('stop')))
  for (const name of [user, 'restored']) postgres('createdb', name)
  postgres(...(services.database.healthcheck.test.slice(1) as [string]))

  const here = (words: string[], own: string) =>
    words.map((word) =>
      word
        .replace(/^\/data$/, 'data')
        .replace('0.0.0.0', '127.0.0.1')
        .replace('4000', own),
    )
  const url = services.app.environment.DATABASE_URL.replace('database:5432', `127.0.0.1:${port}`)
  async function up({ command, environment, healthcheck }) {
    const own = String(await freePort())
    const running = await launch(folder, here(command, own), /data in|waits/, { ...environment, DATABASE_URL: url })
    onTestFinished(async () => expect(await running.stop()).toBe(0))
    return { own, isHealthy: () => spawnSync(process.execPath, here(healthcheck.test.slice(2), own)).status === 0 }
  }
  const all = await Promise.all([services.app, services.worker, services.worker].map(up))
  expect(all.map(({ isHealthy }) => isHealthy())).toEqual([true, true, true])

  await writeSimulation(smallNetwork(), join(folder, 'sim'))
  vi.stubEnv('DATABASE_URL', url).stubEnv('PGPASSWORD', password)
  expect(epochframe(folder, 'import', 'sim/project.json', '--data', 'data').status).toBe(0)
  control('stop')
  expect(all.map(({ isHealthy }) => isHealthy())).toEqual([false, false, false])
  control('start')
  await until(() => all.every(({ isHealthy }) => isHealthy()))
  const server = clientOf(`http://127.0.0.1:${all[0].own}`)
  await expectSameAsFiles(server, await server.adjust(), join(folder, 'sim/project.json'))

  expect(epochframe(folder, 'backup', 'backup', '--data', 'data').status).toBe(0)
  vi.stubEnv('DATABASE_URL', url.replace(/\w+$/, 'restored'))
  expect(epochframe(folder, 'restore', 'backup', '--data', 'new').status).toBe(0)
  expect(epochframe(folder, 'doctor', '--data', 'new').stdout).toMatch(/from DATABASE_URL[^]*1 adjustment[^]*are sound/)
})
