/** Operations made from the schema, against the limits on their work and on their arguments. */
import {
  getNamedType,
  getNullableType,
  isListType,
  isNonNullType,
  isObjectType,
  parse,
  specifiedRules,
  validate,
} from 'graphql'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { readdirSync, readFileSync, renameSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import pg from 'pg'
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest'
import { Catalogue } from '../../api/catalogue/catalogue.js'
import { resultsCache } from '../../api/catalogue/results.js'
import { Context } from '../../api/graphql/context.js'
import { publicErrors } from '../../api/graphql/errors.js'
import { executeOperation } from '../../api/graphql/execute.js'
import { LIMITS } from '../../api/graphql/limits/limits.js'
import { querySizeRule } from '../../api/graphql/limits/query-size.js'
import { schema } from '../../api/graphql/schema.js'
import { fieldCache } from '../../api/threads/field-cache.js'
import { Threads } from '../../api/threads/threads.js'
import { writeSimulation } from '../../solver/index.js'
import { Random } from '../../solver/simulate/random.js'
import { folderWith } from '../../solver/testing/folders.js'
import { smallNetwork } from '../../solver/testing/problems.js'
import { answersOf } from '../testing/answers.js'
import { epochframe } from '../testing/command.js'
import { allSlots, randomQuery, type Slot } from '../testing/schema-queries.js'
import { serve } from '../testing/server.js'

const folder = folderWith()
const STATE_FRAME = 'mutation { updateReferenceFrame(id: 1, frame: "ITRF2020") { id } }'
const spareFile = join(folder, 'spare.snx')
/** `startFetch` is among the mutations, and must not reach a real archive. */
const emptyArchive = createServer((_, response) => response.writeHead(404).end())
let occupiedDay: string
let campaign: string
let server
let catalogue: Catalogue

beforeAll(async () => {
  await writeSimulation(smallNetwork({ campaigns: 4 }), join(folder, 'sim'))
  const campaigns = readdirSync(join(folder, 'sim/campaigns'))
  occupiedDay = /\d{4}-\d\d-\d\d/.exec(campaigns[0])![0]
  renameSync(join(folder, 'sim/campaigns', campaigns[1]), spareFile)
  await once(emptyArchive.listen(0, '127.0.0.1'), 'listening')
  const mirror = `http://127.0.0.1:${(emptyArchive.address() as any).port}`
  server = await serve(folder, ['--archive-base-url', mirror], { NO_PROXY: '127.0.0.1', no_proxy: '127.0.0.1' })
  epochframe(folder, 'import', 'sim/project.json', '--data', 'data')
  await server.ask(`mutation { pinAdjustment(id: ${await server.adjust()}) { id } }`)
  await server.ask(STATE_FRAME)
  campaign = (await server.ask('{ campaigns { id } }')).campaigns[0].id
  catalogue = await Catalogue.open({ dataFolder: join(folder, 'data') })
})
afterEach(() => vi.restoreAllMocks())
afterAll(async () => {
  await catalogue.close()
  await server.stop()
  emptyArchive.close()
})

/** Counts apart from the budget, which is what is being tested. */
function countResolvedFields() {
  const counter = { fields: 0 }
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values<any>(type.getFields())) {
      const { resolve } = field
      field.resolve = (...args) => {
        counter.fields++
        return resolve(...args)
      }
    }
  }
  return counter
}

test('each of 400 random queries is answered or too costly, in bounded work', async () => {
  // Small limits, which many queries reach and which are quickly reached.
  const cost = 80_000
  const answerBytes = 400_000
  vi.spyOn(LIMITS, 'cost', 'get').mockReturnValue(cost)
  vi.spyOn(LIMITS, 'answerBytes', 'get').mockReturnValue(answerBytes)
  const statements = vi.spyOn(pg.Client.prototype, 'query')
  const counter = countResolvedFields()
  const threads = new Threads(1)
  const uploads = { largestBytes: 1 }
  const services: any = {
    catalogue,
    threads,
    uploads,
    resultsOf: resultsCache(catalogue),
    fieldOf: fieldCache(catalogue, threads),
  }
  const outcomes = { answered: 0, tooCostly: 0 }
  for (let seed = 1; seed <= 400; seed++) {
    const query = randomQuery(new Random(seed, 'query'))
    const document = parse(query)
    const faults = validate(schema, document, [...specifiedRules, querySizeRule])
    counter.fields = 0
    statements.mockClear()
    const contextValue = new Context(services, false)
    const { data, errors } =
      faults.length > 0
        ? { errors: faults, data: undefined }
        : await executeOperation({ schema, document, contextValue })
    const codes = publicErrors(catalogue, errors)?.map(({ extensions }) => extensions!.code) ?? []
    // Random arguments need not go together.
    expect(
      codes.filter((code) => code !== 'TOO_COSTLY' && code !== 'BAD_USER_INPUT'),
      `${errors} ${query}`,
    ).toEqual([])
    expect(counter.fields, query).toBeLessThan(cost)
    expect(statements.mock.calls.length, query).toBeLessThan(cost / 400)
    expect(Buffer.byteLength(JSON.stringify(data ?? null)), query).toBeLessThan(answerBytes)
    if (codes.includes('TOO_COSTLY')) {
      expect(data ?? null).toBeNull()
      outcomes.tooCostly++
    } else if (data) outcomes.answered++
  }
  await threads.close()
  expect(outcomes.answered).toBeGreaterThan(150)
  expect(outcomes.tooCostly).toBeGreaterThan(20)
})

test('an infinite number that an earlier version stored spoils no list, and can be put right', async () => {
  const { rows } = await catalogue.pool.query(`
    INSERT INTO "Event" ("siteCode", kind, epoch, "tauDays", state, source, latitude, longitude, "radiusKm") VALUES
      ('P003', 'LOG', '2016-01-01', 'Infinity', 'ACCEPTED', 'user', null, null, null),
      ('*', 'STEP', '2016-02-01', null, 'DISMISSED', 'user', 48, 17, 'Infinity') RETURNING id`)
  const id = String(rows[0].id)
  await catalogue.pool.query(`
    INSERT INTO "Equipment" ("siteCode", kind, model, "installedAt", source, azimuth)
    VALUES ('P003', 'ANTENNA', 'X', '2001-01-01', 'user', '-Infinity')`)
  const EVENT = '{ id tauDays epicentre { radiusKm } }'
  const { events, site } = await server.ask(
    `{ events { nodes ${EVENT} } site(code: "P003") { events ${EVENT} equipment { azimuth } } }`,
  )
  expect(events.nodes.slice(-2)).toMatchObject([{ id, tauDays: null }, { epicentre: { radiusKm: 100_000 } }])
  expect(site.equipment).toContainEqual({ azimuth: null })

  const update = (event: string) => `mutation { updateEvent(id: ${id}, event: { ${event} }) { state tauDays } }`
  expect((await server.ask(update('state: DISMISSED'))).updateEvent).toEqual({ state: 'DISMISSED', tauDays: null })
  expect(await server.refusal(update('epoch: "2016-01-02"'))).toMatch(/tauDays is Infinity. Give the relaxation/)
  expect((await server.ask(update('tauDays: 30, state: ACCEPTED'))).updateEvent.tauDays).toBe(30)
})

/** Text that PostgreSQL cannot compress to fit an index. */
function noise(length: number): string {
  const random = new Random(1, 'text')
  return Array.from({ length }, () => String.fromCharCode(0x4e00 + 5000 * random.uniform())).join('')
}

/** Every field must refuse these. JSON has no infinity, so that one goes into the text of the query. */
const INFINITY = Symbol('1e999')
const UNFIT_TEXT = ['a\0b', 'a\ud800', '\udc00a', noise(LIMITS.textCharacters + 1)]
const UNFIT = {
  Float: [INFINITY, -1e300],
  Int: [2 ** 31, 0.5],
  String: UNFIT_TEXT,
  ID: UNFIT_TEXT,
  DateTime: ['+275760-09-13', '0000-00-00', '2016-02-30', '1e999', '', 5],
}

/** A field may take these or refuse them. */
const ODD = {
  Float: [0, -1, 5e-324, 1e-9, 361, LIMITS.magnitude, -LIMITS.magnitude],
  Int: [0, -1, 2 ** 31 - 1, -(2 ** 31)],
  String: ['', ' ', '*', '__proto__', `'";--%_\\`, '$&\n\u2028😀', noise(150), noise(LIMITS.textCharacters)],
  ID: ['', '0', '-1', '999999999', '2147483648', '1e999', '../token', noise(3000)],
  DateTime: ['1900-01-01', '2199-12-31T23:59:59.999Z'],
}

function valuesFor({ type }: Slot) {
  const { name } = getNamedType(type)!
  const unfit = UNFIT[name] ?? []
  const odd = ODD[name] ?? []
  const nothing = isNonNullType(type) ? [] : [null]
  if (!isListType(getNullableType(type))) return { unfit, odd: [...odd, ...nothing] }
  const many = (count: number) => Array.from({ length: count }, (_, i) => (name === 'Float' ? i + 1 : String(i + 1)))
  const longLists = odd.length > 0 ? [many(LIMITS.listItems)] : []
  return {
    unfit: [...unfit.map((item) => (item === INFINITY ? item : [item])), many(70_000)],
    odd: [...odd.map((item) => [item, item]), [], ...longLists, ...nothing],
  }
}

let sentCount = 0

async function send({ kind, type, filled }: Slot, value: unknown) {
  const text = value === INFINITY ? `${kind} ${filled('1e999')}` : `${kind} ($value: ${type}) ${filled('$value')}`
  sentCount++
  const own = {
    newName: `Name ${sentCount}`,
    newDay: new Date(Date.UTC(2015, 5, 1, sentCount)).toISOString(),
    occupiedDay,
    campaign,
    upload: text.includes('<upload>') && (await server.upload(spareFile)).id,
  }
  return server.post(
    text.replace(/<(\w+)>/g, (_, word) => own[word]),
    { value },
  )
}

/** So that the next operation meets the sites and solutions that its sound values name. */
async function undo({ name }: Slot) {
  const sha256 = createHash('sha256').update(readFileSync(spareFile)).digest('hex')
  if (name.includes('startFetch')) await server.ask('mutation { cancelFetch { id } }')
  if (name.includes('importUploads')) await server.post(`mutation { withdrawFiles(sha256s: ["${sha256}"]) { name } }`)
  for (const { id } of (await server.ask('{ corrections { nodes { id } } }')).corrections.nodes)
    await server.ask(`mutation { undoCorrection(id: ${id}) { id } }`)
}

/** Of each kind of value, a seeded sample for each argument. EPOCHFRAME_ALL_VALUES=1 takes all, and several minutes. */
const SAMPLE = process.env.EPOCHFRAME_ALL_VALUES ? Infinity : 2

test('no value of any argument gives an internal error or damages the catalogue', { timeout: 1_800_000 }, async () => {
  const before = await answersOf(server)
  const slots = allSlots()
  expect(slots.length).toBeGreaterThan(300)
  const faults: string[] = []
  for (const slot of slots) {
    const random = new Random(1, slot.name)
    const { unfit, odd } = valuesFor(slot)
    for (const value of [unfit, odd].flatMap((values) => random.shuffled(values).slice(0, SAMPLE))) {
      const { errors = [] } = await send(slot, value)
      const isRefused = errors.length > 0
      const isClear = errors.every(({ extensions }) => extensions.code === 'BAD_USER_INPUT')
      if (!isClear || (unfit.includes(value) && !isRefused))
        faults.push(`${slot.name} = ${JSON.stringify(value)?.slice(0, 30)}: ${errors[0]?.message.slice(0, 200)}`)
      if (slot.kind === 'mutation' && !isRefused) await undo(slot)
    }
  }
  expect.soft(faults).toEqual([])

  await server.ask(STATE_FRAME)
  // Adjustments run in turn, so those that the test has started have ended before this one.
  await server.adjust()
  await server.ask('mutation { pinAdjustment(id: 1) { id } }')
  expect((await answersOf(server)).result).toEqual(before.result)
  await server.ask(`{
    events(first: 1000) { nodes { tauDays epoch cause epicentre { radiusKm } } }
    sites { nodes { equipment { azimuth eccentricity { east } } occupationOverrides { correctionMm { up } } } }
    savedSettings { settings { frame } } campaigns { name } referenceFrames { name frame }
    adjustments(first: 1000) { nodes { label settings { frame } summary { frame } } } }`)
  expect(epochframe(folder, 'doctor', '--data', 'data').status).toBe(0)
  expect(server.output.stderr).not.toMatch(/"level":"error"/)
})
