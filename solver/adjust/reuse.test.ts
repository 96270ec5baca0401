/** What each kind of change costs of the cache, and that none changes the answer. */
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { DAY_MS, isoOf } from '../geodesy/time.js'
import { loadProject } from '../project/load-project.js'
import { DamagedCache } from '../storage/cache.js'
import { writeSimulation } from '../simulate/write-simulation.js'
import { folderWith } from '../testing/folders.js'
import { smallNetwork } from '../testing/problems.js'
import { adjust } from './adjust.js'

const folder = folderWith()
const cache = { folder: join(folder, 'cache'), version: 'one' }
const network = smallNetwork({ intervalDays: 7, campaigns: 4, gaps: 0 })
const MIDDLE = network.referenceEpoch
let base, campaign, all, chunks

function identified(input) {
  const bytes = readFileSync(input.source.path)
  const epochs = input.read().points.map(({ epoch }) => epoch)
  const span = { first: Math.min(...epochs), last: Math.max(...epochs) }
  return { ...input, source: { ...input.source, span, sha256: createHash('sha256').update(bytes).digest('hex') } }
}

/** Returns how many inputs were weighed and how many chunks stacked. The result is that from nothing, to the last bit. */
async function cost(problem, settings = cache) {
  const { result, reuse } = await adjust(problem, { cache: settings })
  expect(result).toEqual((await adjust(problem)).result)
  return [reuse!.inputs, reuse!.partialSums].map(({ total, reused }) => total - reused)
}

beforeAll(async () => {
  await writeSimulation(network, join(folder, 'sim'))
  const problem = loadProject(join(folder, 'sim/project.json'))
  const inputs = problem.inputs.map(identified)
  campaign = inputs.pop()
  base = { ...problem, inputs }
  ;[all, chunks] = await cost(base)
  expect([all, chunks]).toEqual([inputs.length, expect.toSatisfy((count) => count > 3)])
})

const withEvent = (event) => ({ ...base, events: [...base.events, { site: 'P002', epoch: MIDDLE, ...event }] })
const withSettings = (settings) => ({ ...base, settings: { ...base.settings, ...settings } })
const middle = () => base.inputs.findIndex(({ source }) => source.span.first > MIDDLE)
const withInput = (changes) => ({ ...base, inputs: base.inputs.with(middle(), changes(base.inputs[middle()])) })
const overridden = () => [{ site: 'P001', epoch: isoOf(base.inputs[middle()].source.span.first), verdict: 'reject' }]

test.each([
  ['nothing', () => base, () => [0, 0]],
  ['a new campaign', () => ({ ...base, inputs: [...base.inputs, campaign] }), () => [1, 0]],
  ['a step', () => withEvent({ kind: 'step' }), () => [0, 1]],
  ['a change of velocity', () => withEvent({ kind: 'velocity' }), () => [0, 1]],
  ['a point rejected by hand', () => withSettings({ overrides: overridden() }), () => [0, 1]],
  ['the reference epoch', () => withSettings({ referenceEpoch: '2010-03-04' }), () => [0, 0]],
  ['the datum sites', () => withSettings({ datum: { sites: ['P000', 'P001', 'P002'] } }), () => [0, 0]],
  ['the checks', () => withSettings({ screening: true, varianceComponents: true, noise: 'coloured' }), () => [0, 0]],
  ['the periods', () => withSettings({ seasonal: { periodsDays: [365.25] } }), () => [0, chunks]],
  ['the selected sites', () => withSettings({ excludeSites: ['P006'] }), () => [all, chunks]],
  [
    "a campaign's transformation",
    () => ({ ...base, inputs: [...base.inputs, { ...campaign, helmert: 'T' }] }),
    () => [1, 0],
  ],
  [
    "one solution's constraints",
    () => withInput((input) => ({ ...input, source: { ...input.source, removeConstraints: false } })),
    () => [1, 1],
  ],
  ["one solution's frame", () => withInput((input) => ({ ...input, frame: 'ITRF2008' })), () => [0, 1]],
])('a change of %s costs what depends on it', async (_, problem, expected) => {
  expect(await cost(problem())).toEqual(expected())
})

// These may also move an a priori position across its grid, and so cost all partial sums.
test.each([
  ['an exclusion', () => withEvent({ kind: 'exclude', end: MIDDLE + 14 * DAY_MS }), 2],
  ['a solution left out', () => ({ ...base, inputs: base.inputs.toSpliced(middle(), 1) }), 0],
  ['a renaming', () => withInput((input) => ({ ...input, rename: { P005: 'ELSE' } })), 1],
  [
    'a reprocessed file',
    () =>
      withInput((input) => {
        const { path } = input.source
        writeFileSync(`${path}.new`, readFileSync(path, 'utf8').replace(/(STAX .* \d\.\d{8})\d\d/, '$100'))
        return identified({ ...input, source: { ...input.source, path: `${path}.new` } })
      }),
    1,
  ],
])('%s costs its own weights, and partial sums', async (_, problem, weights) => {
  expect(await cost(problem())).toEqual([weights, expect.toSatisfy((count) => count > 0)])
})

test('another version uses nothing', async () => {
  expect(await cost(base, { ...cache, version: 'two' })).toEqual([all, chunks])
})

test('a damaged cache gives no wrong number', async () => {
  const own = { ...cache, folder: join(folder, 'damaged') }
  const damage = (change: (bytes: Buffer) => Buffer) => {
    for (const name of readdirSync(own.folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.length > 2))
      writeFileSync(join(own.folder, name), change(readFileSync(join(own.folder, name))))
  }
  await cost(base, own)
  damage((bytes) => bytes.subarray(0, -3))
  expect(await cost(base, own)).toEqual([all, chunks])
  damage((bytes) => bytes.fill(bytes[5] ^ 1, 5, 6))
  await expect(adjust(base, { cache: own })).rejects.toBeInstanceOf(DamagedCache)
  expect(await cost(base, { ...own, afresh: true })).toEqual([all, chunks])
  expect(await cost(base, own)).toEqual([0, 0])
})
