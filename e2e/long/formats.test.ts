/** Other programs' files into the catalogue, and adjustments out of it. */
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { folderWith } from '../../solver/testing/folders.js'
import { tarOf, unixCompress, zipOf } from '../../solver/testing/packing.js'
import { expectNear } from '../../solver/testing/problems.js'
import { SAMPLES } from '../../solver/testing/samples.js'
import { epochframe } from '../testing/command.js'
import { served } from '../testing/served.js'

const ENU = '{ east north up }'

describe('equipment and events', () => {
  const day = (n: number, antenna: string) =>
    SAMPLES.sinex.replaceAll('04:183', `03:${n}`).replace('LEIAR25    ', antenna.padEnd(11))
  const server = served({
    ...SAMPLES,
    'TEST.series': SAMPLES['jpl-series'],
    a: day(100, 'AAA'),
    b: day(110, 'BBB'),
    c: day(120, 'BBB'),
  })
  const siteNow = async () =>
    (await server.ask('{ site(code: "TEST") { events { id epoch state source } equipment { kind model source } } }'))
      .site
  const told = ({ events }) => events.map(({ epoch, state, source }) => `${epoch} ${state} ${source}`)

  test('offsets wait for a position, which the catalogue or the user gives', () => {
    expect(server.import('tenv')).toMatchObject([
      { outcome: 'REFUSED', message: expect.stringMatching(/--position TEST=/) },
    ])
    expect(server.import('tenv', '--position', 'test=49,20,1000', '--dry-run')).toMatchObject([{ outcome: 'STORED' }])
    server.import('ssc')
    expect(server.import('TEST.series')).toMatchObject([{ outcome: 'STORED' }])
  })

  test('a change in the headers of solutions is proposed, and moves when an earlier day shows it', async () => {
    server.import('a', 'c', '--kind', 'permanent')
    expect(told(await siteNow())).toEqual(['2003-04-30T00:00:00Z PROPOSED solution headers'])
    server.import('b', '--kind', 'permanent')
    const site = await siteNow()
    expect([told(site), site.equipment.map(({ model }) => model)]).toEqual([
      ['2003-04-20T00:00:00Z PROPOSED solution headers'],
      ['AAA', 'BBB'],
    ])
    await server.ask('mutation ($id: ID!) { deleteEvent(id: $id) }', site.events[0])
  })

  test('one change from five files is one event, and a dismissal stands', async () => {
    for (const file of ['ngl-steps', 'bernese-sta', 'site-log', 'station-info', 'sinex-equipment']) server.import(file)
    const site = await siteNow()
    expect(told(site)).toEqual([
      '2004-07-01T17:00:00Z ACCEPTED site-log',
      '2005-01-01T00:00:00Z PROPOSED site-log',
      '2006-03-01T10:00:00Z PROPOSED site-log',
      '2007-04-02T00:00:00Z PROPOSED ngl-steps',
      '2009-05-06T00:00:00Z ACCEPTED site-log',
    ])
    expect(site.equipment.map(({ source }) => source)).toEqual(Array(5).fill('site-log'))

    await server.ask('mutation ($id: ID!) { updateEvent(id: $id, event: { state: DISMISSED }) { id } }', site.events[0])
    expect(server.import('ngl-steps', 'site-log', 'bernese-sta').map(({ outcome }) => outcome)).toEqual(
      Array(3).fill('DUPLICATE'),
    )
    expect((await siteNow()).events.filter(({ state }) => state === 'ACCEPTED')).toHaveLength(1)
  })

  test('a VEL file finds its CRD file, whichever comes first', async () => {
    const send = async (format, name) => {
      const files = [{ ...(await server.upload(join(server.folder, format))), name }]
      return (
        await server.ask('mutation ($files: [UploadInput!]!) { importUploads(files: $files) { files { message } } }', {
          files,
        })
      ).importUploads.files[0].message
    }
    expect(await send('bernese-vel', 'NET.VEL')).toMatch(/waiting for the CRD file/)
    expect(await send('bernese-crd', 'NET.CRD')).toMatch(/in IGS14/)
    const { publishedFields } = await server.ask('{ publishedFields { vectors { code velocity { x } } } }')
    expect(publishedFields.at(-1).vectors).toEqual([{ code: 'TEST', velocity: { x: expect.closeTo(-13, 9) } }])
  })
})

describe('archives and exports', () => {
  const server = served({}, ['--private'])
  const run = (...args) => epochframe(server.folder, ...args)
  const get = (path, headers: any = { authorization: 'Bearer a-token-for-tests' }) =>
    fetch(`${server.url}/exports/${path}`, { headers })

  test('archives give the result of their files, and write nothing outside', async () => {
    run(
      'simulate',
      '--out',
      'net',
      '--permanent-sites',
      '6',
      '--epoch-sites',
      '2',
      '--years',
      '3',
      '--interval-days',
      '60',
    )
    const filesIn = (name, pack, prefix) =>
      Object.fromEntries(
        readdirSync(join(server.folder, 'net', name)).map((file) => [
          prefix + file,
          pack(readFileSync(join(server.folder, 'net', name, file))),
        ]),
      )
    const project = JSON.parse(readFileSync(join(server.folder, 'net/project.json'), 'utf8'))
    const packed = folderWith({
      'permanent.tgz': gzipSync(tarOf(filesIn('permanent', unixCompress, '../../'))),
      'campaigns.zip': zipOf(filesIn('campaigns', gzipSync, '../../../')),
      'events.csv': readFileSync(join(server.folder, 'net/events.csv')),
      'reference.ssc': readFileSync(join(server.folder, 'net/reference.ssc')),
      'project.json': JSON.stringify({
        ...project,
        inputs: project.inputs.map((input) => ({ ...input, files: input.kind === 'permanent' ? '*.tgz' : '*.zip' })),
      }),
    })
    for (const [source, out] of [
      ['net', 'plain'],
      [packed, 'packed'],
    ])
      run('adjust', join(source, 'project.json'), '--out', out, '--export', 'globk,sinex,pos')
    const text = (path) => readFileSync(join(server.folder, path), 'utf8')
    expect(text('packed/solution.snx')).toBe(text('plain/solution.snx'))
    expect(readdirSync(join(server.folder, 'plain/pos'))).toHaveLength(8)

    expect(new Set(server.import(join(packed, 'project.json')).map(({ outcome }) => outcome))).toEqual(
      new Set(['STORED']),
    )
    expect(readdirSync(join(server.folder, 'data/uploads'))).toEqual([])
    expect(readdirSync(server.folder).sort()).toEqual(['data', 'net', 'packed', 'plain'])
    await server.adjust()
    expect(await (await get('globk')).text()).toBe(text('plain/globk.vel'))
  })

  test('the command and the route write the same, and refuse the same', async () => {
    const response = await get('sinex?frame=ETRF2014&sites=P000,e001')
    expect(response.headers.get('content-disposition')).toBe('attachment; filename=simulated-adjustment-1-solution.snx')
    expect(await response.text()).toBe(
      run('export', 'sinex', '--data', 'data', '--frame', 'ETRF2014', '--sites', 'P000,E001').stdout,
    )
    expect((await get('sinex', {})).status).toBe(401)
    for (const [path, message] of [
      ['sinx', /Did you mean "sinex"/],
      ['pos', /holds one site/],
      ['csv?frame=WGS84', /no known frame/],
      ['csv?sites=NONE', /no site NONE/],
    ] as const) {
      const refused = await get(path)
      expect([refused.status, (await refused.json()).errors[0].message]).toEqual([400, expect.stringMatching(message)])
    }
    expect(run('export', 'pos', '--data', 'data', '--out', 'x.pos')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/holds one site/),
    })
    expect(existsSync(join(server.folder, 'x.pos'))).toBe(false)
  })

  test('an export relative to Eurasia, imported as a field, differs from its adjustment by nothing', async () => {
    run('export', 'globk', '--data', 'data', '--frame', 'Eurasia', '--out', 'own.vel')
    expect(server.import('own.vel')).toMatchObject([{ outcome: 'STORED', role: 'field' }])
    const { publishedField, referenceFrames, currentAdjustment } = await server.ask(
      `{ referenceFrames { id } currentAdjustment { outOfDate } publishedField(id: 2) { knownFrame simulated comparison { rms ${ENU} sites { estimate { code } } } } }`,
    )
    const { knownFrame, simulated, comparison } = publishedField
    expect([
      referenceFrames.length,
      currentAdjustment.outOfDate,
      knownFrame,
      simulated,
      comparison.sites.length,
    ]).toEqual([1, false, 'EURASIA', true, 8])
    expectNear(Object.values(comparison.rms), [0, 0, 0], 5e-4)
  })
})
