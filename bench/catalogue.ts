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
const WHITE = 'screening: false, varianceComponents: false, noise: WHITE, detectJumps: false'

async function withServer(data: string, work: (ask: Ask) => Promise<void>): Promise<void> {
  const env = { ...process.env, EPOCHFRAME_TOKEN: TOKEN }
  const server = spawn(process.execPath, [CLI, 'serve', '--data', data, '--port', '0'], { env, stdio: [0, 'pipe', 2] })
  const [url] = /http:[^ ]*\d/.exec(String(await once(server.stdout!, 'data')))!
  try {
    await work(async <Data>(query: string) => {
      const headers = { 'content-type': 'application/json', authorization: `Bearer ${TOKEN}` }
      const response = await fetch(`${url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query }) })
      const { data, errors } = (await response.json()) as { data: Data; errors?: unknown }
      if (errors) throw new Error(JSON.stringify(errors))
      return data
    })
  } finally {
    server.kill()
    await once(server, 'exit')
  }
}

const start = async (ask: Ask, settings: string): Promise<string> =>
  (await ask<{ a: { id: string } }>(`mutation { a: startAdjustment(settings: { ${settings} }) { id } }`)).a.id

async function hasEnded(ask: Ask, id: string): Promise<boolean> {
  const { a } = await ask<{ a: { status: string; error: string } }>(`{ a: adjustment(id: ${id}) { status error } }`)
  if (a.status === 'FAILED') throw new Error(a.error)
  return a.status === 'SUCCEEDED'
}

/** Seconds from the request until the result can be read. */
async function timeAdjustment(ask: Ask, settings: string): Promise<string> {
  const began = performance.now()
  const id = await start(ask, settings)
  while (!(await hasEnded(ask, id))) await setTimeout(100)
  return ((performance.now() - began) / 1000).toFixed(1)
}

/** Of three runs with white noise, and then one with all defaults. */
const rowOfTimes = (what: string, times: string[]): void =>
  row(what, `${times.slice(0, 3).join(', ')} s`, `${times[3]} s`)

export async function readjusting(folder: string): Promise<void> {
  const network = join(folder, 'n10y-full')
  const data = join(folder, 'data')
  const project = simulated(
    join(folder, 'n10y'),
    '--permanent-sites 100 --years 10 --interval-days 1 --jumps 50 --epoch-sites 20 --campaigns 6 ' +
      '--flicker-noise-mm 3,3.6,10.5 --blunders 0.002',
  )
  withFullFiles(project, network)
  rmSync(data, { recursive: true, force: true })
  const campaigns = readdirSync(join(network, 'campaigns')).map((name) => join(network, 'campaigns', name))
  const add = (...paths: string[]) => epochframe(['import', ...paths, '--data', data])
  const white = `datum: { reference: 1 }, ${WHITE}`
  const defaults = 'datum: { reference: 1 }'
  const addEvent = (ask: Ask, site: string) =>
    ask(`mutation { createEvent(site: "${site}", event: { kind: STEP, epoch: "2019-03-03" }) { id } }`)
  await withServer(data, async (ask) => {
    const others = ['permanent', 'events.csv', 'reference.ssc'].map((name) => join(network, name))
    const imported = add(...others, ...campaigns.splice(0, 2))
    row('100 sites, 10 years daily, simulated', 'White noise, no checks', 'All defaults')
    row('Import', `${imported.seconds.toFixed(0)} s`)
    row('First adjustment', `${await timeAdjustment(ask, white)} s`)
    const sites = ['P070', 'P071', 'P072', 'P073']
    for (const [what, change] of [
      ['After a new campaign', () => add(campaigns.shift()!)],
      ['After a new event', () => addEvent(ask, sites.shift()!)],
    ] as const) {
      const times: string[] = []
      for (const settings of [white, white, white, defaults]) {
        await change()
        times.push(await timeAdjustment(ask, settings))
      }
      rowOfTimes(what, times)
    }
  })
  const times: string[] = []
  for (const [i, settings] of [white, white, white, defaults].entries()) {
    await withServer(data, async (ask) => {
      await Promise.all([addEvent(ask, `P08${i}`), setTimeout(WORKER_START_MS)])
      times.push(await timeAdjustment(ask, settings))
    })
  }
  rowOfTimes('After a restart and a new event', times)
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
  await withServer(data, async (ask) => {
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
