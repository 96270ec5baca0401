import {
  buildClientSchema,
  getIntrospectionQuery,
  getNamedType,
  getNullableType,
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
test.each([
  ['depth', `{ site(code: "P000") ${'{ estimate { site '.repeat(7)}{ code }${'} }'.repeat(7)} }`, /depth limit/],
  ['aliases', `{ ${Array.from({ length: 40 }, (_, i) => `a${i}: server { version }`).join(' ')} }`, /Aliases limit/],
  ['length', `{ ${'server { version } '.repeat(1000)} }`, /3000 tokens/],
  ['page size', '{ sites(first: 1001) { totalCount } }', /Give 0 to 1000/],
  ['stated cost', `{ ${NESTED.replaceAll('$n', '1000')} }`, /Cost limit/],
  ['cost behind a variable', `query ($n: Int = 1000) { ${NESTED} }`, /too much at once/],
])('the limit on %s holds over HTTP and WebSocket', async (_, query, message) => {
  for (const { errors } of [await server.post(query), await overSocket(server.socket(), query)]) {
    expect(errors[0].message).toMatch(message)
    expect(errors.length).toBeLessThanOrEqual(10)
  }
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
