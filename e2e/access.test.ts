import {
  buildClientSchema,
  getIntrospectionQuery,
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isRequiredArgument,
  isRequiredInputField,
} from 'graphql'
import { once } from 'node:events'
import { readdirSync, statSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { writeSimulation } from '../solver/index.js'
import { folderWith } from '../solver/testing/folders.js'
import { smallNetwork } from '../solver/testing/problems.js'
import { epochframe } from './testing/command.js'
import { serve, TOKEN, until } from './testing/server.js'

const folder = folderWith()
let server

beforeAll(async () => {
  await writeSimulation(smallNetwork(), join(folder, 'sim'))
  server = await serve(folder, ['--max-upload-mb', '1'])
  epochframe(folder, 'import', 'sim/project.json', '--data', 'data')
  await server.adjust()
})
afterAll(() => server.stop())

/** The first answer of an operation over WebSocket, or its errors. */
const overSocket = (client, query: string, variables?): Promise<any> =>
  client
    .iterate({ query, variables })
    .next()
    .then(
      ({ value }) => value,
      (errors) => ({ errors }),
    )
    .finally(() => client.dispose())

/** A request with headers that fetch would not let a test set. */
async function raw(path: string, headers, body?: (sending) => void, url = server.url) {
  const sending = request(url + path, { method: body ? 'POST' : 'GET', headers }).on('error', () => {})
  if (body) body(sending)
  else sending.end()
  const [response] = await once(sending, 'response')
  return {
    status: response.statusCode,
    headers: response.headers,
    text: Buffer.concat(await response.toArray()).toString(),
  }
}

test('the server listens on loopback, and reading needs no token', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:/)
  expect(server.output.stdout).not.toContain(TOKEN)
  expect((await server.post('{ server { mayWrite } sites { totalCount } }', {}, {})).data).toEqual({
    server: { mayWrite: false },
    sites: { totalCount: 9 },
  })
})

test('every mutation is refused without the right token, over HTTP and WebSocket', async () => {
  const sample = (type): string => {
    const inner = getNullableType(type)
    if (isListType(inner)) return `[${sample(inner.ofType)}]`
    if (isEnumType(inner)) return inner.getValues()[0].name
    if (!isInputObjectType(inner)) return inner.name === 'DateTime' ? '"2020-01-01"' : '"1"'
    return `{ ${Object.values(inner.getFields())
      .filter(isRequiredInputField)
      .map((field) => `${field.name}: ${sample(field.type)}`)
      .join(' ')} }`
  }
  const mutations = Object.values(
    buildClientSchema(await server.ask(getIntrospectionQuery()))
      .getMutationType()!
      .getFields(),
  )
  expect(mutations.length).toBeGreaterThan(15)
  for (const { name, args, type } of mutations) {
    const given = args.filter(isRequiredArgument).map((arg) => `${arg.name}: ${sample(arg.type)}`)
    const query = `mutation { ${name}${given.length > 0 ? `(${given.join()})` : ''}${isLeafType(getNamedType(type)) ? '' : '{ __typename }'} }`
    const refused = {
      data: getNullableType(type) === type ? { [name]: null } : null,
      errors: [{ extensions: { code: 'UNAUTHENTICATED' } }],
    }
    for (const headers of [{}, { authorization: `Bearer ${TOKEN}x` }, { authorization: TOKEN }]) {
      expect(await server.post(query, {}, headers), name).toMatchObject({ status: 401, ...refused })
    }
    expect(await overSocket(server.socket({ authorization: 'Bearer wrong' }), query), name).toMatchObject(refused)
  }
  expect(
    (
      await overSocket(
        server.socket({ authorization: `Bearer ${TOKEN}` }),
        'mutation { pinAdjustment(id: 1) { pinned } }',
      )
    ).data,
  ).toEqual({ pinAdjustment: { pinned: true } })
})

test('an upload needs the token, has a limit, and leaves nothing where it fails', async () => {
  const authorization = `Bearer ${TOKEN}`
  expect((await raw('/uploads', {}, (sending) => sending.end('data'))).status).toBe(401)
  expect(
    await raw('/uploads', { authorization, 'content-length': 1_000_001 }, (sending) => sending.flushHeaders()),
  ).toMatchObject({ status: 413, text: expect.stringContaining('1 MB') })
  expect((await raw('/uploads', { authorization }, (sending) => sending.write(Buffer.alloc(1_000_001)))).status).toBe(
    413,
  )

  const broken = request(`${server.url}/uploads`, { method: 'POST', headers: { authorization } }).on('error', () => {})
  broken.write('the start of a file')
  await until(() => readdirSync(join(folder, 'data/uploads')).length === 1)
  broken.destroy()
  await until(() => readdirSync(join(folder, 'data/uploads')).length === 0)

  const IMPORT = 'mutation ($files: [UploadInput!]!) { importUploads(files: $files) { files { outcome } } }'
  expect(await server.refusal(IMPORT, { files: [{ id: '../token', name: 'a' }] })).toMatch(/unknown/)
  expect(
    (await server.ask(IMPORT, { files: [await server.upload(join(folder, 'sim/project.json'))] })).importUploads.files,
  ).toEqual([{ outcome: 'SKIPPED' }])
})

test('a page of another origin can do nothing', async () => {
  const { host } = new URL(server.url)
  const query = (headers) =>
    raw('/graphql', { 'content-type': 'application/json', authorization: `Bearer ${TOKEN}`, ...headers }, (sending) =>
      sending.end('{"query":"{ __typename }"}'),
    )
  expect((await query({ origin: server.url })).status).toBe(200)
  for (const headers of [
    { origin: 'http://other.test' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { host: host.replace('127.0.0.1', 'rebound.test') },
  ]) {
    const { status, headers: sent } = await query(headers)
    expect([status, sent['access-control-allow-origin']]).toEqual([403, undefined])
  }
  expect((await raw('/graphql?query=%7B__typename%7D', {})).status).toBe(400)
  expect((await raw('/graphql', { accept: 'text/html' })).headers['x-frame-options']).toBe('DENY')
  expect((await overSocket(server.socket({}, 'http://other.test'), '{ __typename }')).errors.message).toMatch(/403/)
  expect((await overSocket(server.socket({}, server.url), '{ __typename }')).data).toEqual({ __typename: 'Query' })
})

const NESTED =
  'sites(first: $n) { nodes { solutions(first: $n) { nodes { dataset { solutions(first: $n) { nodes { dataset { solutions(first: $n) { nodes { id } } } } } } } } } }'
const repeated = (count: number, text: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => text(i)).join(' ')
/** Ends an operation that has come to an adjustment, and reaches each of its nine sites 81 times under each of 14 aliases. */
const inCircles = (fields: string) =>
  `estimates { nodes { adjustment { estimates { nodes { adjustment { ${repeated(14, (i) => `a${i}: estimates { nodes { ...Inner } }`)} } } } } } }
  } } fragment Inner on Estimate { ${fields} }`
const TYPE_NAMES = repeated(400, (i) => `t${i}: __typename`)
const LONG_NAME = `${'a'.repeat(20_000)}: __typename`
const DOUBLING = repeated(40, (i) => `fragment F${i} on __Schema { ...F${i + 1} ...F${i + 1} }`)

test.each([
  ['depth', `{ site(code: "P000") ${'{ estimate { site '.repeat(7)}{ code }${'} }'.repeat(7)} }`, /depth limit/],
  ['aliases', `{ ${repeated(40, (i) => `a${i}: server { version }`)} }`, /Aliases limit/],
  ['tokens', `{ ${'server { version } '.repeat(1000)} }`, /3000 tokens/],
  ['characters', `{ ${'a'.repeat(100_000)}: __typename }`, /100,000 characters/],
  ['lines', `${'\n'.repeat(5000)}{ __typename }`, /5,000 lines/],
  ['repeats', `{ server { ${'version '.repeat(2000)} } }`, /2000 times for "version"/],
  ['fragments', `{ __schema { ...F0 } } ${DOUBLING} fragment F40 on __Schema { description }`, /50,000 fields/],
  ['stated cost', `{ ${NESTED.replaceAll('$n', '1000')} }`, /Cost limit/],
  ['cost behind a variable', `query ($n: Int = 1000) { ${NESTED} }`, /too much at once/],
  ['the fields below lists', `{ currentAdjustment { ${inCircles(TYPE_NAMES)}`, /larger than 64 MB/],
  ['the work of fields', `{ currentAdjustment { ${inCircles('curve { __typename }')}`, /too much at once/],
  ['long names', `{ currentAdjustment { ${inCircles(LONG_NAME)}`, /larger than 64 MB/],
  ['introspection', `{ __schema { types { fields { ${'a'.repeat(90_000)}: name } } } }`, /larger than 64 MB/],
])('the limit on %s holds over HTTP and WebSocket, and names a remedy', async (_, query, message) => {
  for (const { data, errors } of [await server.post(query), await overSocket(server.socket(), query)]) {
    expect(errors).toMatchObject([{ message: expect.stringMatching(message), extensions: { code: 'TOO_COSTLY' } }])
    expect(errors[0].message).toMatch(/\. (Ask|Split) /)
    expect(data ?? null).toBeNull()
  }
})

test('a subscription ends with an event that is too costly, and is refused over HTTP', async () => {
  const query = `subscription { adjustmentProgress(id: 1) { ${inCircles(LONG_NAME)}`
  const client = server.socket()
  const answers: any[] = []
  for await (const answer of client.iterate({ query })) answers.push(answer)
  await client.dispose()
  expect(answers).toMatchObject([{ data: null, errors: [{ extensions: { code: 'TOO_COSTLY' } }] }])
  expect(await server.post(query)).toMatchObject({
    status: 400,
    errors: [{ message: expect.stringMatching(/needs a WebSocket/) }],
  })
})

test('a mutation whose answer is too costly says which changes are made, and begins no more', async () => {
  const { errors } = await server.post(`mutation {
    first: labelAdjustment(id: 1, label: "first") { ...Costly }
    second: labelAdjustment(id: 1, label: "second") { id } }
    fragment Costly on Adjustment { ... on Adjustment { ${inCircles(LONG_NAME)}`)
  expect(errors[0].message).toMatch(/^The changes of first are made/)
  expect((await server.ask('{ adjustment(id: 1) { label } }')).adjustment.label).toBe('first')
})

test('/healthz and small queries are answered many times while a large one runs', async () => {
  let isAnswered = false
  const large = server
    .ask(`{ currentAdjustment { ${inCircles('code velocity { east north up sigma { east north up } }')}`)
    .finally(() => (isAnswered = true))
  let rounds = 0
  for (; !isAnswered; rounds++) {
    expect((await fetch(`${server.url}/healthz`)).status).toBe(200)
    await server.ask('{ server { version } }')
  }
  expect((await large).currentAdjustment.estimates.nodes).toHaveLength(9)
  expect(rounds).toBeGreaterThan(1)
})

test('a batch of operations in one request is refused', async () => {
  const batch = JSON.stringify(Array(100).fill({ query: '{ __typename }' }))
  const { status } = await raw('/graphql', { 'content-type': 'application/json' }, (sending) => sending.end(batch))
  expect(status).toBe(400)
})

test('an export refuses options by the thousand before it reads them', async () => {
  const manyKeys = Object.fromEntries(Array.from({ length: 100_000 }, (_, i) => [`k${i}`, 1]))
  for (const [options, message] of [
    [manyKeys, /100,000 keys/],
    [{ sites: Array(900_000).fill(0) }, /900,000 items/],
  ]) {
    const send = (sending) => sending.end(JSON.stringify(options))
    expect(await raw('/exports/csv', { 'content-type': 'application/json' }, send)).toMatchObject({
      status: 400,
      text: expect.stringMatching(message as RegExp),
    })
  }
})

const EVENT = 'mutation { createEvent(site: "P001", event: { kind: LOG, epoch: "2016-01-01", tauDays: VALUE }) { id } }'
const ANTENNA =
  'mutation { createEquipment(site: "P001", equipment: { kind: ANTENNA, model: "X", installedAt: "2016-01-01", VALUE }) { id } }'
const CODES = 'query ($codes: [String!]) { sites(codes: $codes) { totalCount } }'
const SETTINGS = 'mutation ($settings: SettingsInput) { startAdjustment(settings: $settings) { id } }'
test.each([
  ['{ sites(first: 1001) { totalCount } }', {}, /Give 0 to 1000/],
  [EVENT.replace('VALUE', '1e999'), {}, /"event.tauDays" is Infinity/],
  [EVENT.replace('VALUE', '1e-300'), {}, /tauDays is 1e-300/],
  [ANTENNA.replace('VALUE', 'eccentricity: { east: 1e999, north: 0, up: 0 }'), {}, /eccentricity.east" is Infinity/],
  [ANTENNA.replace('VALUE', 'eccentricity: { east: 2e6, north: 0, up: 0 }'), {}, /more than 1000 m/],
  [ANTENNA.replace('VALUE', 'azimuth: 400'), {}, /azimuth is 400/],
  [CODES, { codes: Array(70_000).fill('P001') }, /"codes" has 70,000 items/],
  [CODES, { codes: ['P001', 'a\ud800'] }, /"codes\[1]" holds half of a surrogate pair/],
  [CODES, { codes: ['a\0'] }, /NUL/],
  ['mutation { deleteEvent(id: "1e9") }', {}, /nothing with the id "1e9"/],
  [`mutation { renameSite(code: "P001", newCode: "${'X'.repeat(1500)}") { code } }`, {}, /at most 64 characters/],
  [SETTINGS, { settings: { seasonal: { periodsDays: Array.from({ length: 900 }, (_, i) => i + 2) } } }, /900 periods/],
])('bad input %# is refused over HTTP and WebSocket', async (query, variables, message) => {
  const client = server.socket({ authorization: `Bearer ${TOKEN}` })
  for (const { errors } of [await server.post(query, variables), await overSocket(client, query, variables)])
    expect(errors).toMatchObject([{ message: expect.stringMatching(message), extensions: { code: 'BAD_USER_INPUT' } }])
})

test('no reply holds a stack trace or a path of the server', async () => {
  const send = (body: string) => raw('/graphql', { 'content-type': 'application/json' }, (sending) => sending.end(body))
  const replies = [
    await send('{'),
    await send(''),
    await send('{"query":"{ nothing }"}'),
    await send('{"query":"{"}'),
    await send(`"${'x'.repeat(3e6)}"`),
    await raw('/%E0', {}),
    await raw('/nowhere', {}),
  ]
  expect(replies.map(({ status }) => status >= 400 && status < 500)).toEqual(replies.map(() => true))
  for (const { text } of replies) expect(text).not.toMatch(/stack|node_modules|\.js:\d/)
  expect(server.output.stderr).toBe('')
})

test('a private server with a generated token lets nobody read without it', async () => {
  const own = folderWith()
  const secret = await serve(own, ['--private', '--no-worker'], { EPOCHFRAME_TOKEN: '' })
  const token = secret.match[2].replace('#token=', '')
  try {
    expect(statSync(join(own, 'data/token')).mode & 0o077).toBe(0)
    expect(await secret.post('{ __typename }', {}, {})).toMatchObject({ status: 401 })
    expect((await overSocket(secret.socket(), '{ __typename }')).errors.code).toBe(4403)
    expect(
      (await secret.post('{ server { mayWrite } }', {}, { authorization: `Bearer ${token}` })).data.server.mayWrite,
    ).toBe(true)
    expect((await fetch(`${secret.url}/healthz`)).status).toBe(200)
  } finally {
    await secret.stop()
  }
})
