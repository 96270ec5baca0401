import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { adjust } from '../adjust/adjust.js'
import { writeExports } from '../export/export.js'
import { dateOf } from '../geodesy/time.js'
import { loadProject } from '../project/load-project.js'
import { resolveProject } from '../project/resolve-project.js'
import { writeResults } from '../report/write-results.js'
import { writeSimulation } from '../simulate/write-simulation.js'
import { folderWith } from '../testing/folders.js'
import { zipOf } from '../testing/packing.js'
import { expectNear, siteOf, smallNetwork } from '../testing/problems.js'
import { SAMPLES } from '../testing/samples.js'
import { everyDay, rowsOf } from '../testing/series.js'
import { draftProject } from './draft-project.js'
import { patternsFor } from './patterns.js'

function init(folder: string) {
  const draft = draftProject(folder)
  const path = join(folder, 'project.yaml')
  writeFileSync(path, draft.text!)
  const project = resolveProject(path)
  const inputs = project.inputs.map(({ files, ...input }) => ({ ...input, files: files.map(({ name }) => name) }))
  const reasonFor = (name: string) => draft.passedOver.find((file) => file.name === name)?.reason
  return { path, project, inputs, reasonFor, advice: draft.advice.join('\n'), draft }
}

/** Its files are named alike and lie together, so that only their content tells their kind. */
async function simulated(options = {}) {
  const network = smallNetwork()
  const folder = folderWith()
  await writeSimulation(network, folder, options)
  mkdirSync(join(folder, 'data'))
  const namesIn = (from: string, prefix: string) =>
    readdirSync(join(folder, from)).map((name, i) => {
      const renamed = `data/${prefix}${1000 + i}${name.slice(name.lastIndexOf('.'))}`
      renameSync(join(folder, from, name), join(folder, renamed))
      return renamed
    })
  const permanent = namesIn('series' in options ? 'series' : 'permanent', 'a')
  return { network, folder, permanent, campaigns: namesIn('campaigns', 'b') }
}

const table = (rows) =>
  ['site,date,x,y,z', ...rows.map(({ site, epoch, position }) => [site, dateOf(epoch), ...position].join())].join('\n')
const STATION = everyDay(40, 10)
const VISITS = [0, 1, 400, 401, 800, 801]

describe('a network with campaigns', () => {
  test('is told apart by its content, and its project gives the true velocities', async () => {
    const { network, folder, permanent, campaigns } = await simulated()
    const { path, project, inputs, draft } = init(folder)
    expect(inputs).toMatchObject([
      { kind: 'permanent', helmert: 'TRS', removeConstraints: true, files: permanent },
      { kind: 'campaign', helmert: 'TRS', files: campaigns },
    ])
    expect(draft.uses.map(({ files }) => files)).toEqual([
      ['data/a*.snx'],
      ['data/b*.snx'],
      ['reference.ssc'],
      ['events.csv', 'soln.snx'],
    ])
    expect(project.settings).toMatchObject({
      noise: 'power-law',
      autoEvents: true,
      datum: { method: 'minimum-constraints' },
    })

    const { result } = await adjust(loadProject(path))
    for (const { code, velocity } of network.sites) {
      const site = siteOf(result, code)
      expect(site.kind).toBe(code.startsWith('P') ? 'permanent' : 'epoch')
      if (site.velocity) expectNear(site.velocity, velocity, 4 * Math.max(...site.velocitySigma), code)
    }
  })

  test('without a reference is taken as delivered, and the lack is named', async () => {
    const { folder } = await simulated()
    rmSync(join(folder, 'reference.ssc'))
    const { project, inputs, advice } = init(folder)
    expect(project.settings.datum).toEqual({ method: 'none' })
    expect(inputs[0]).toMatchObject({ kind: 'permanent', helmert: '', removeConstraints: false })
    expect(inputs[1].helmert).not.toBe('')
    expect(advice).toMatch(/^A reference is missing/)
  })

  test('as a table for each station gets a daily transformation to its reference', async () => {
    const { folder, permanent } = await simulated({ series: true })
    const { inputs, project } = init(folder)
    expect(inputs[0]).toMatchObject({ kind: 'permanent', helmert: 'TRS', files: permanent })
    expect(project.reference.map(({ name }) => name)).toEqual(['reference.ssc'])
  })

  test.each(['out', '.'])('never gets its own results in %s as inputs', async (out) => {
    const { folder } = await simulated()
    const before = init(folder)
    const adjustment = await adjust(loadProject(before.path))
    await writeResults(adjustment, join(folder, out))
    await writeExports(
      adjustment,
      ['sinex', 'discontinuities', 'series-csv', 'pos', 'bernese-crd', 'bernese-vel'],
      join(folder, out),
    )
    expect(init(folder).draft.text).toBe(before.draft.text)
  })

  test('leaves out copies, damaged files and a priori coordinates, and says why', async () => {
    const { folder, permanent, campaigns } = await simulated()
    const first = readFileSync(join(folder, permanent[0]))
    writeFileSync(join(folder, `${permanent[0]}.gz`), gzipSync(first))
    writeFileSync(join(folder, permanent[9]), first.subarray(0, first.length / 2))
    writeFileSync(join(folder, 'apriori.CRD'), SAMPLES['bernese-crd'])
    writeFileSync(join(folder, 'other.log'), SAMPLES['site-log'])
    writeFileSync(join(folder, 'field.vel'), SAMPLES['globk-vel'])
    const { inputs, reasonFor, path, advice } = init(folder)
    expect(advice).toContain(`1 file could not be read: ${permanent[9]}`)
    expect(inputs.flatMap(({ files }) => files).sort()).toEqual([...permanent.toSpliced(9, 1), ...campaigns])
    expect([`${permanent[0]}.gz`, permanent[9], 'apriori.CRD', 'other.log', 'field.vel'].map(reasonFor)).toEqual(
      [/same sites and epochs/, /cut off/, /a priori/, /of no site/, /published velocity field/].map((reason) =>
        expect.stringMatching(reason),
      ),
    )
    expect(loadProject(path).inputs).toHaveLength(permanent.length + campaigns.length - 1)
  })

  test('takes an archive of one kind whole, and asks to unpack one of several', async () => {
    const { folder, permanent, campaigns } = await simulated()
    const pack = (archive: string, names: string[]) =>
      writeFileSync(
        join(folder, archive),
        zipOf(Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]))),
      )
    pack('all.zip', [...permanent, ...campaigns])
    pack('visits.zip', campaigns)
    for (const name of campaigns) rmSync(join(folder, name))
    const { inputs, reasonFor } = init(folder)
    expect(inputs.map(({ files }) => files)).toEqual([permanent, ['visits.zip']])
    expect(reasonFor('all.zip')).toMatch(/Unpack it/)
  })
})

describe('series', () => {
  test('are permanent where they are unbroken, and of two of a site the longer is taken', () => {
    const { inputs, reasonFor } = init(
      folderWith({
        'AAAA.csv': table(rowsOf(['AAAA'], STATION.slice(5))),
        'AAAA-new.csv': table(rowsOf(['AAAA'], STATION)),
        'AAAA-later.csv': table(
          rowsOf(
            ['AAAA'],
            STATION.map((day) => day + 500),
          ),
        ),
        'MARK.csv': table(rowsOf(['MARK'], VISITS)),
      }),
    )
    expect(inputs.map(({ kind, helmert, files }) => [kind, helmert, files.sort()])).toEqual([
      ['permanent', '', ['AAAA-later.csv', 'AAAA-new.csv']],
      ['campaign', '', ['MARK.csv']],
    ])
    expect(reasonFor('AAAA.csv')).toMatch(/same sites and days/)
  })

  test.each([
    ['offsets without a position', { 'TEST.tenv': SAMPLES.tenv }, /The position of TEST is missing/],
    ['a few days', { 'TEST.txyz2': SAMPLES.txyz2 }, /under half a year/],
    ['no frame', { 'TEST.txyz2': SAMPLES.txyz2 }, /name of the frame is missing/],
    ['a plate-fixed frame', { 'TEST.EU.tenv3': SAMPLES.tenv3 }, /EU-fixed \(NGL\) cannot be transformed/],
    [
      'a station among visited marks',
      {
        'all.csv': table([
          ...rowsOf(['AAAA'], STATION),
          ...rowsOf(['AAAA', 'MARK'], VISITS).filter(({ site }) => site === 'MARK'),
        ]),
      },
      /unbroken series, of AAAA/,
    ],
  ])('with %s get advice', (_, files, advice) => {
    expect(init(folderWith(files)).advice).toMatch(advice)
  })
})

test('a Bernese CRD file is a reference with its VEL file, and a campaign without', () => {
  const files = {
    'c1.CRD': SAMPLES['bernese-crd'].replace('2010-01-01', '2014-01-01'),
    'ref.CRD': SAMPLES['bernese-crd'],
  }
  const { inputs, project } = init(folderWith({ ...files, 'ref.VEL': SAMPLES['bernese-vel'] }))
  expect(inputs).toMatchObject([{ kind: 'campaign', helmert: 'T', files: ['c1.CRD'] }])
  expect(project.reference.map(({ name }) => name)).toEqual(['ref.CRD', 'ref.VEL'])
})

test('a folder without solutions gives no project', () => {
  const { text, passedOver } = draftProject(folderWith({ 'notes.txt': 'Bring the tripod', 'empty.snx': '' }))
  expect([text, passedOver.map(({ name }) => name)]).toEqual([undefined, ['empty.snx', 'notes.txt']])
})

test.each([
  [['2004/1.snx', '2004/2.snx', '2005/1.snx'], [], ['2004/*.snx', '2005/1.snx']],
  [['d/2004/1.snx', 'd/2005/1.snx'], ['soln.snx'], ['d/**/*.snx']],
  [['eur1.snx', 'eur2.snx', 'igs1.snx'], ['soln.snx'], ['eur*.snx', 'igs1.snx']],
  [['a1.snx', 'a2.snx'], ['a3.snx'], ['a1.snx', 'a2.snx']],
  [['[old]/1.snx', '[old]/2.snx'], ['o/1.snx'], ['[old]/*.snx']],
])('%j beside %j are named %j', (wanted, others, patterns) => {
  const folder = folderWith(Object.fromEntries([...wanted, ...others].map((name) => [name, ''])))
  expect(patternsFor(wanted, folder)).toEqual(patterns)
})
