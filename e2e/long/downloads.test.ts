/** Fetching into a folder, from a stand-in that lacks things and goes wrong. */
import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer, type AddressInfo } from 'node:net'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { Addresses } from '../../api/archives/addresses.js'
import { fetchArchive } from '../../api/archives/fetch-archive.js'
import { parseRequest } from '../../api/archives/fetch-request.js'
import { adjust, inspect, loadProject } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { epochframeAsync } from '../testing/command.js'
import { EPN_PATHS, simulatedEpn } from '../testing/simulated-epn.js'
import { NGL_PATHS, simulatedNgl } from '../testing/simulated-ngl.js'
import { FAULTS, startStandIn, type Abilities, type ArchiveFiles } from '../testing/stand-in.js'

const NGL = simulatedNgl(4, 1000)
const GROWN = simulatedNgl(5, 1040)
let epnFiles: ArchiveFiles
beforeAll(async () => {
  epnFiles = (await simulatedEpn(folderWith())).files
})

async function setUp(files: ArchiveFiles, lacks: Partial<Abilities> = {}) {
  const standIn = await startStandIn(new Map(files), lacks)
  onTestFinished(async () => void (await standIn.stop()))
  const folder = folderWith()
  const plans: string[] = []
  const fetch = (request = {}, { addresses = [] as string[], ...options } = {}) => {
    standIn.sent.length = 0
    standIn.requests.length = 0
    return fetchArchive(parseRequest({ archive: 'ngl', ...request }), {
      folder,
      addresses: new Addresses({ baseUrl: standIn.url, addresses, addressOption: '--address' }),
      dryRun: false,
      firstPauseMs: 5,
      signal: new AbortController().signal,
      inspect: async ({ name, bytes }) => inspect(name, bytes),
      onProgress: () => undefined,
      onPlan: (plan) => plans.push(plan),
      ...options,
    })
  }
  const read = (name: string) => readFileSync(join(folder, name), 'utf8')
  const list = (name: string) => readdirSync(join(folder, name)).sort()
  return { ...standIn, folder, fetch, plans, read, list }
}

const SERVERS: Partial<Abilities>[] = [
  {},
  { etag: false, listing: 'python' },
  { head: false, listing: 'nginx' },
  { etag: false, lastModified: false },
  { etag: false, lastModified: false, head: false, contentLength: false },
]

describe('NGL', () => {
  test.each(SERVERS)('gets only what is new or changed from a server with %o', async (lacks) => {
    const { fetch, files, sent, read, load, requests } = await setUp(NGL.files, lacks)
    expect(await fetch({ maxStations: 4 })).toMatchObject({ downloaded: { files: 7 }, failures: [], warnings: [] })
    expect(load.most).toBeLessThanOrEqual(3)
    expect(requests.every(({ userAgent }) => userAgent?.startsWith('epochframe/'))).toBe(true)
    expect(read('ngl/steps.txt')).not.toContain('ELSE')

    expect(await fetch({ maxStations: 4 })).toMatchObject({ downloaded: { files: 0 }, failures: [] })
    expect(sent).toEqual(lacks.lastModified === false ? [NGL_PATHS.stations] : [])

    for (const [path, content] of GROWN.files) files.set(path, content)
    expect(await fetch({ maxStations: 4 })).toMatchObject({ sites: ['S000', 'S001', 'S002', 'S003'], failures: [] })
    expect(read('ngl/series/S002.txyz2')).toBe(GROWN.stations[2].series)
  })

  test.each([
    ['a moved path', FAULTS.status(404), /status 404.*--address 'ngl-txyz2=/],
    [
      'a redirect to another host',
      FAULTS.status(301, { location: 'http://127.0.0.1:0/x' }),
      /moved to http.*not followed/,
    ],
    ['a circle of redirects', FAULTS.status(302, { location: 'S001.txyz2' }), /again and again/],
    ['an HTML page', FAULTS.page(), /HTML page/],
    ['a cut-off body', FAULTS.cutOff(), /cut off/],
    ['a cut-off body of no stated length', FAULTS.cutOff({ declared: false }), /cut off/],
    ['an endless body', FAULTS.endless(), /did not end within 16 MB/],
    ['an endless and slow body', FAULTS.trickle(1000), /did not end within [\d.]+ s/],
    ['a trickle', FAULTS.trickle(), /trickled/],
    ['silence', FAULTS.silent(), /no answer from 127.0.0.1:\d+ within/],
    ['a gzip bomb', FAULTS.bomb(), /unpacks to more than 16 MB/],
    ['a server out of order', FAULTS.status(500), /status 500.*Try again later/],
    ['a long Retry-After', FAULTS.status(429, { 'retry-after': '7200' }), /come back in 120 minutes/],
    ['another station', (response) => response.end(NGL.stations[0].series), /another station/],
    ['a shortened series', (response) => response.end(simulatedNgl(2, 500).stations[1].series), /ends sooner/],
  ])('%s costs neither the other files nor the earlier copy', async (_, fault, message) => {
    const { fetch, files, faults, read, list } = await setUp(NGL.files)
    await fetch()
    for (const [path, content] of GROWN.files) files.set(path, content)
    faults.set(NGL_PATHS.txyz2('S001'), fault)
    const { failures } = await fetch({}, { timeoutSeconds: /trickled| s\/|within\//.test(String(message)) ? 0.5 : 20 })
    expect(failures).toEqual([expect.stringMatching(message)])
    expect(failures[0]).toMatch(/^The series of S001 \(http.*The earlier copy stays/)
    expect(read('ngl/series/S001.txyz2')).toBe(NGL.stations[1].series)
    expect(read('ngl/series/S003.txyz2')).toBe(GROWN.stations[3].series)
    expect(list('ngl/series')).toEqual(['S000.txyz2', 'S001.txyz2', 'S002.txyz2', 'S003.txyz2'])

    faults.clear()
    expect(await fetch()).toMatchObject({ downloaded: { files: 1 }, failures: [] })
  })

  test('waits as Retry-After says, follows a redirect on the host, and takes a gzipped answer', async () => {
    const { fetch, files, faults, requests, read } = await setUp(NGL.files)
    const path = NGL_PATHS.txyz2('S000')
    faults.set(path, FAULTS.atFirst(1, FAULTS.status(503, { 'retry-after': '1' })))
    faults.set(NGL_PATHS.txyz2('S001'), FAULTS.status(301, { location: '/new/S001' }))
    files.set('/new/S001', gzipSync(NGL.stations[1].series))
    expect(await fetch()).toMatchObject({ failures: [] })
    const [first, second] = requests.filter((request) => request.path === path)
    expect(second.time - first.time).toBeGreaterThanOrEqual(1000)
    expect(read('ngl/series/S001.txyz2')).toBe(NGL.stations[1].series)
  })

  test('leaves a host alone that fails for every file', async () => {
    const { fetch, faults, requests } = await setUp(new Map())
    const sites = Array.from({ length: 60 }, (_, i) => `X${100 + i}`)
    for (const code of sites) faults.set(NGL_PATHS.txyz2(code), FAULTS.status(503))
    const { failures, projectPath } = await fetch({ sites })
    expect(failures.at(-1)).toMatch(/had failed again and again/)
    expect(projectPath).toBeUndefined()
    expect(requests.length).toBeLessThan(60)
  })

  test('does without what the archive lacks, and names an unknown code', async () => {
    const { fetch, files, read } = await setUp(NGL.files)
    for (const path of [NGL_PATHS.steps, NGL_PATHS.midas, NGL_PATHS.txyz2('S002')]) files.delete(path)
    const { warnings, failures, sites } = await fetch({ sites: ['s000', 'SO01'], region: 'central-europe' })
    expect(sites).toEqual(['S000', 'S001', 'S003'])
    expect(failures).toEqual(['NGL has no station SO01. Did you mean S001? Correct the code.'])
    expect(warnings.map((warning) => warning.split(' (')[0]).sort()).toEqual([
      'The list of steps',
      'The series of S002',
      'The table of MIDAS velocities',
    ])
    expect(read('project.yaml')).not.toMatch(/^events/m)
  })

  test('takes a changed address, and mends a file that was damaged here', async () => {
    const { fetch, files, folder, read } = await setUp(NGL.files)
    files.set('/moved/S000.txt', files.get(NGL_PATHS.txyz2('S000'))!).delete(NGL_PATHS.txyz2('S000'))
    const addresses = ['ngl-txyz2=https://archive.invalid/moved/{site}.txt']
    expect(await fetch({ sites: ['S000'] }, { addresses })).toMatchObject({ sites: ['S000'], failures: [] })
    writeFileSync(join(folder, 'ngl/series/S000.txyz2'), 'damaged')
    await fetch({}, { addresses })
    expect(read('ngl/series/S000.txyz2')).toBe(NGL.stations[0].series)
  })

  test('adds to the earlier stations unless it is to choose again', async () => {
    const { fetch, list } = await setUp(NGL.files)
    await fetch({ sites: ['S000'] })
    expect((await fetch({ sites: ['S001'] })).sites).toEqual(['S000', 'S001'])
    expect((await fetch({ sites: ['ZZZZ'], chooseAgain: true })).projectPath).toBeUndefined()
    expect((await fetch({ sites: ['S002'], chooseAgain: true })).sites).toEqual(['S002'])
    expect(list('ngl/series')).toEqual(['S002.txyz2'])
  })

  test('a proxy that never opens its tunnel is a time-out', async () => {
    const { url, folder } = await setUp(NGL.files)
    const proxy = createServer((socket) => socket.resume().on('error', () => undefined))
    await once(proxy.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => void proxy.close())
    const env = { https_proxy: `127.0.0.1:${(proxy.address() as AddressInfo).port}`, no_proxy: '' }
    const args = ['fetch', 'ngl', '--out', 'out', '--timeout', '1', '--base-url', url.replace('http', 'https')]
    expect(await epochframeAsync(folder, args, env)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no answer from .* within 1 s/),
    })
  })

  test('the command goes through the proxy of the environment, unless NO_PROXY says otherwise', async () => {
    const { url, requests, folder } = await setUp(NGL.files)
    const proxy = await setUp(new Map([...NGL.files].map(([path, content]) => [url + path, content])))
    const run = (no_proxy: string) =>
      epochframeAsync(folder, ['fetch', 'ngl', '--out', 'out', '--base-url', url], { http_proxy: proxy.url, no_proxy })
    expect(await run('')).toMatchObject({ status: 0, stdout: expect.stringMatching(/Downloaded 7 files/) })
    expect([proxy.requests.length, requests.length]).toEqual([9, 0])
    expect(await run('127.0.0.1')).toMatchObject({ status: 0 })
    expect([proxy.requests.length, requests.length > 0]).toEqual([9, true])
  })
})

describe('the EPN', () => {
  const WEEKS = { archive: 'epn', from: '2022-10-30', to: '2022-12-24' }

  test.each(SERVERS)('gives all weeks once from a server with %o', async (lacks) => {
    const { fetch, sent, list, plans } = await setUp(epnFiles, lacks)
    expect(await fetch(WEEKS)).toMatchObject({ downloaded: { files: 18 }, failures: [], warnings: [] })
    expect(plans[0]).toMatch(/^8 weekly solutions .* 2234 \(2022-10-30\) to 2241 .*To download: 10 files, about/)
    expect(list('epn/weekly').map((name) => name.slice(4, 18))).toEqual([
      ...['E03SNX_2022303', 'E03SNX_2022310', 'E03SNX_2022317', 'E03SNX_2022324'],
      ...['OPSSNX_2022331', 'OPSSNX_2022338', 'OPSSNX_2022345', 'OPSSNX_2022352'],
    ])
    expect(await fetch({ archive: 'epn' })).toMatchObject({ downloaded: { files: 0 }, failures: [] })
    expect(sent).toEqual([])
  })

  test('a dry run says how much, and writes nothing', async () => {
    const { fetch, sent, list, plans } = await setUp(epnFiles)
    await fetch({ ...WEEKS, sites: ['P000'] }, { dryRun: true })
    expect(plans).toEqual([expect.stringMatching(/10 files, about \d\d kB, and a log/)])
    expect([sent, list('.')]).toEqual([[], []])
  })

  test('a missing and a cut-off week are named, and the project adjusts without them', async () => {
    const { fetch, files, faults, folder } = await setUp(epnFiles)
    files.delete(EPN_PATHS.weekly(2239))
    faults.set(EPN_PATHS.weekly(2236), FAULTS.cutOff({ declared: false }))
    const { warnings, failures, sites } = await fetch({ ...WEEKS, to: '2023-01-20', sites: ['P000', 'P007'] })
    expect(failures).toEqual([expect.stringMatching(/^Week 2236 \(2022-11-13\).*cut off/)])
    expect(warnings).toEqual([
      expect.stringMatching(/^Week 2239 \(2022-12-04\).*does not have it/),
      expect.stringMatching(/^Week 2242 .*not be published yet/),
      expect.stringMatching(/^The datum needs 3/),
    ])
    expect(sites).toHaveLength(6)
    const { result } = await adjust(loadProject(join(folder, 'project.yaml')))
    expect(result.sites.map(({ code }) => code)).toEqual(sites)
    expect(result.solutions).toHaveLength(6)
  })

  test("follows the multi-year solution's name, and leaves an edited project alone", async () => {
    const { fetch, files, folder, read, sent } = await setUp(epnFiles)
    await fetch({ ...WEEKS, maxStations: 4 })
    const edited = `${read('project.yaml')}screening: false\n`
    writeFileSync(join(folder, 'project.yaml'), edited)
    files.set(EPN_PATHS.multiYear('2026220'), `NEWER ${files.get(EPN_PATHS.multiYear())}`)
    const { field, warnings } = await fetch({ archive: 'epn' })
    expect(sent).toEqual([EPN_PATHS.multiYear('2026220')])
    expect([field?.name, warnings]).toEqual(['epn/EUR0OPSSNX_1996001_2026220_00U_SOL.SSC', []])
    expect(read(field!.path)).toMatch(/^NEWER/)

    expect((await fetch({ archive: 'epn', maxStations: 5 })).warnings).toEqual([expect.stringMatching(/was edited/)])
    expect(read('project.yaml')).toBe(edited)
    expect(read('project.yaml.new').match(/P00\d/g)).toHaveLength(5)
  })

  test('without listings it takes the release that it knows, and without that the weeks as they come', async () => {
    const { fetch, files, folder, read } = await setUp(epnFiles, { listing: false })
    const request = { ...WEEKS, from: '2022-11-27', sites: ['P000', 'P001', 'P002'] }
    expect(await fetch(request)).toMatchObject({ failures: [], warnings: [expect.stringMatching(/lists no release/)] })
    expect(read('project.yaml')).toContain('minimum-constraints')
    files.delete(EPN_PATHS.multiYear())
    rmSync(join(folder, 'epn/multi-year.IGS20.ssc'))
    expect((await fetch(request)).failures).toEqual([expect.stringMatching(/^The multi-year solution/)])
    expect((await adjust(loadProject(join(folder, 'project.yaml')))).result.sites).toHaveLength(3)
  })

  test('a misspelt site stops it before the weeks are downloaded', async () => {
    const { fetch, list } = await setUp(epnFiles)
    expect((await fetch({ ...WEEKS, sites: ['PO01'] })).failures).toEqual([expect.stringMatching(/Did you mean P001/)])
    expect(list('epn/weekly')).toHaveLength(1)
  })

  test('shares a folder with NGL', async () => {
    const { fetch, folder, read } = await setUp(new Map([...NGL.files, ...epnFiles]))
    await fetch()
    const project = read('project.yaml')
    expect((await fetch(WEEKS)).projectPath).toBe(join(folder, 'project-epn.yaml'))
    expect(await fetch()).toMatchObject({ downloaded: { files: 0 }, warnings: [] })
    expect(read('project.yaml')).toBe(project)
    expect(existsSync(join(folder, 'fetched.json.lock'))).toBe(false)
  })
})
