/** Re-adjusting and reading through the real server, with its embedded database and one worker. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { withFullFiles } from './full-files.js'
import { CLI, epochframe, row, simulated } from './processes.js'
import { codeOf, seriesText } from './series.js'

type Ask = <Data>(query: string) => Promise<Data>

const TOKEN = 'benchmark'
const WORKER_START_MS = 3000
const POLL_EVERY_MS = 100
const FIRST_SIMULATED_YEAR = 2015
const WHITE = 'screening: false, varianceComponents: false, noise: WHITE, detectJumps: false'

export async function withServer<Result>(
  cli: string,
  data: string,
  work: (ask: Ask, pid: number) => Promise<Result>,
): Promise<Result> {
  const env = { ...process.env, EPOCHFRAME_TOKEN: TOKEN }
  const server = spawn(process.execPath, [cli, 'serve', '--data', data, '--port', '0'], { env, stdio: [0, 'pipe', 2] })
  const [url] = /http:[^ ]*\d/.exec(String(await once(server.stdout!, 'data')))!
  try {
    return await work(async <Data>(query: string) => {
      const headers = { 'content-type': 'application/json', authorization: `Bearer ${TOKEN}` }
      const response = await fetch(`${url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query }) })
      const { data, errors } = (await response.json()) as { data: Data; errors?: unknown }
      if (errors) throw new Error(JSON.stringify(errors))
      return data
    }, server.pid!)
  } finally {
    server.kill()
    await once(server, 'exit')
  }
}

const start = async (ask: Ask, settings: string): Promise<string> =>
  (await ask<{ a: { id: string } }>(`mutation { a: startAdjustment(settings: { ${settings} }) { id } }`)).a.id

export async function hasEnded(ask: Ask, id: string): Promise<boolean> {
  const { a } = await ask<{ a: { status: string; error: string } }>(`{ a: adjustment(id: ${id}) { status error } }`)
  if (a.status === 'FAILED') throw new Error(a.error)
  return a.status === 'SUCCEEDED'
}

/** Seconds from the request until the result can be read. */
async function timeAdjustment(ask: Ask, settings: string): Promise<string> {
  const began = performance.now()
  const id = await start(ask, settings)
  while (!(await hasEnded(ask, id))) await setTimeout(POLL_EVERY_MS)
  return ((performance.now() - began) / 1000).toFixed(1)
}

const WITH_WHITE_NOISE = `datum: { reference: 1 }, ${WHITE}`
const WITH_DEFAULTS = 'datum: { reference: 1 }'
const WITH_RECOMMENDED = 'datum: { reference: 1 }, noise: POWER_LAW, autoEvents: true'

/** Prints a row of three runs with white noise and one with all defaults. `run` gets their settings and their number. */
async function rowOfRuns(what: string, run: (settings: string, index: number) => Promise<string>): Promise<void> {
  const white: string[] = []
  for (let index = 0; index < 3; index++) white.push(await run(WITH_WHITE_NOISE, index))
  row(what, `${white.join(', ')} s`, `${await run(WITH_DEFAULTS, white.length)} s`)
}

/** Of the command at `cli`, on a catalogue of so many years. Each run follows a change of its own. */
export async function readjusting(folder: string, cli: string, years: number): Promise<void> {
  const network = join(folder, `n${years}y-full`)
  const data = join(folder, 'data')
  const project = simulated(
    join(folder, `n${years}y`),
    `--permanent-sites 100 --years ${years} --interval-days 1 --jumps ${5 * years} --epoch-sites 20 --campaigns 6 ` +
      '--flicker-noise-mm 3,3.6,10.5 --blunders 0.002',
  )
  withFullFiles(project, network)
  rmSync(data, { recursive: true, force: true })
  const campaigns = readdirSync(join(network, 'campaigns')).map((name) => join(network, 'campaigns', name))
  const add = (...paths: string[]) => epochframe(['import', ...paths, '--data', data], { cli })
  const epoch = `${FIRST_SIMULATED_YEAR + Math.floor(0.4 * years)}-03-03`
  const addEvent = (ask: Ask, site: string) =>
    ask(`mutation { createEvent(site: "${site}", event: { kind: STEP, epoch: "${epoch}" }) { id } }`)

  await withServer(cli, data, async (ask) => {
    const others = ['permanent', 'events.csv', 'reference.ssc'].map((name) => join(network, name))
    const imported = add(...others, ...campaigns.slice(0, 2))
    row(`100 sites, ${years} years daily, simulated`, 'White noise, no checks', 'All defaults')
    row('Import', `${imported.seconds.toFixed(0)} s`)
    row('First adjustment', `${await timeAdjustment(ask, WITH_WHITE_NOISE)} s`)
    await rowOfRuns('After a new campaign', (settings, index) => {
      add(campaigns[2 + index]!)
      return timeAdjustment(ask, settings)
    })
    await rowOfRuns('After a new event', async (settings, index) => {
      await addEvent(ask, `P07${index}`)
      return timeAdjustment(ask, settings)
    })
    // A baseline may be older than those settings.
    if (cli !== CLI) return
    row('The recommended settings, at first', `${await timeAdjustment(ask, WITH_RECOMMENDED)} s`)
    await addEvent(ask, 'P090')
    row('The same, after a new event', `${await timeAdjustment(ask, WITH_RECOMMENDED)} s`)
  })
  await rowOfRuns('After a restart and a new event', (settings, index) =>
    withServer(cli, data, async (ask) => {
      await Promise.all([addEvent(ask, `P08${index}`), setTimeout(WORKER_START_MS)])
      return timeAdjustment(ask, settings)
    }),
  )
}

const ENU = '{ east north up }'
const QUERIES = {
  'The velocity field of 2,000 sites': `{ velocityField(frame: EURASIA, assume: ITRF2020) { vectors {
    code latitude longitude velocity { east north up sigma ${ENU} ellipse { semiMajor semiMinor azimuth } } } } }`,
  'A daily series of 30 years': `{ site(code: "${codeOf(0)}") { estimate { series {
    times observed ${ENU} residual ${ENU} sigma ${ENU} } } } }`,
}

export async function answering(folder: string): Promise<void> {
  const data = join(folder, 'data')
  const files = [join(folder, 'long.txyz2'), join(folder, 'grid.txyz2')]
  rmSync(data, { recursive: true, force: true })
  writeFileSync(files[0]!, seriesText(0, 10_958, 1))
  writeFileSync(files[1]!, Array.from({ length: 1999 }, (_, site) => seriesText(site + 1, 100, 28)).join(''))
  await withServer(CLI, data, async (ask) => {
    epochframe(['import', ...files, '--data', data])
    await timeAdjustment(ask, WHITE)
    await ask('mutation { pinAdjustment(id: 1) { id } }')
    row('While an adjustment runs, over 200 requests', 'Median', '95th percentile')
    let running = await start(ask, '')
    for (const [title, query] of Object.entries(QUERIES)) {
      const times: number[] = []
      while (times.length < 200) {
        if (await hasEnded(ask, running)) running = await start(ask, '')
        const began = performance.now()
        await ask(query)
        times.push(performance.now() - began)
      }
      times.sort((a, b) => a - b)
      row(title, `${times[100]!.toFixed(0)} ms`, `${times[189]!.toFixed(0)} ms`)
    }
  })
}
