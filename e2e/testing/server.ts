import { createClient } from 'graphql-ws'
import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import WebSocket from 'ws'
import { launch } from './command.js'

export const TOKEN = 'a-token-for-tests'

export async function until<Value>(look: () => Promise<Value> | Value): Promise<Value> {
  for (;;) {
    const value = await look()
    if (value) return value
    await setTimeout(50)
  }
}

/** The real server, with its database and worker, on a free port. */
export async function serve(cwd: string, args: string[] = [], env = {}, command = 'serve') {
  const started = await launch(
    cwd,
    [command, '--data', 'data', '--port', '0', ...args],
    /is at (http:\/\/[^/]+)\/(\S*)\n[^]*data in/,
    { EPOCHFRAME_TOKEN: TOKEN, ...env },
  )
  return { ...started, ...clientOf(started.match[1]) }
}

export function clientOf(url: string) {
  const authorised = { authorization: `Bearer ${TOKEN}` }

  async function post(query: string, variables = {}, headers: Record<string, string> = authorised) {
    const body = JSON.stringify({ query, variables })
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json', ...headers },
    })
    return { status: response.status, ...((await response.json()) as any) }
  }
  /** The data of an operation that must succeed. */
  async function ask(query: string, variables = {}) {
    const { data, errors } = await post(query, variables)
    if (errors) throw new Error(JSON.stringify(errors))
    return data
  }
  /** The message of an operation that must be refused for its input. */
  async function refusal(query: string, variables = {}) {
    const { errors } = await post(query, variables)
    if (errors?.[0].extensions.code !== 'BAD_USER_INPUT')
      throw new Error(`Not refused as bad input: ${JSON.stringify(errors)}`)
    return errors[0].message
  }
  const adjustment = async (id: string) =>
    (await ask('query ($id: ID!) { adjustment(id: $id) { id status error attempts progress { stage } } }', { id }))
      .adjustment
  const ifEnded = (id: string) => adjustment(id).then((state) => !['QUEUED', 'RUNNING'].includes(state.status) && state)
  const ended = (id: string) => until(() => ifEnded(id))
  const start = async (args = '') =>
    (await ask(`mutation { startAdjustment${args && `(${args})`} { id status } }`)).startAdjustment.id
  async function adjust(args = '') {
    const { id, status, error } = await ended(await start(args))
    if (status !== 'SUCCEEDED') throw new Error(error ?? status)
    return id
  }
  async function upload(path: string) {
    const response = await fetch(`${url}/uploads`, { method: 'POST', body: readFileSync(path), headers: authorised })
    return { id: ((await response.json()) as any).id, name: basename(path) }
  }
  const socket = (connectionParams = {}, origin?: string) =>
    createClient({
      url: `${url.replace('http', 'ws')}/graphql`,
      connectionParams,
      retryAttempts: 0,
      webSocketImpl: class extends WebSocket {
        constructor(address, protocols) {
          super(address, protocols, { origin })
        }
      },
    })
  return { url, post, ask, refusal, adjustment, ifEnded, ended, start, adjust, upload, socket }
}

const XYZ = '{ x y z }'
const ENU = '{ east north up }'

/** An adjustment through GraphQL, in the form and the units of result.json. */
export async function resultOf({ ask }, id: string) {
  const { adjustment } = await ask(
    `query ($id: ID!) { adjustment(id: $id) {
      summary { referenceEpoch varianceFactor degreesOfFreedom }
      estimates(first: 1000) { nodes {
        code kind wrms ${ENU} position { epoch x y z sigma ${ENU} } velocity { x y z east north up sigma ${ENU} }
        seasonal { periodDays sin ${XYZ} cos ${XYZ} } events { epoch kind geocentricAmplitude ${XYZ} } } } } }`,
    { id },
  )
  const metres = (vector, ...keys: string[]) =>
    vector && (keys.length > 0 ? keys : Object.keys(vector)).map((key) => vector[key] / 1000)
  const sites = adjustment.estimates.nodes.map(({ code, kind, wrms, position, velocity, seasonal, events }) => ({
    ...{ code, kind: kind.toLowerCase(), epoch: position.epoch, wrmsEnu: metres(wrms) },
    position: [position.x, position.y, position.z],
    positionEnuSigma: metres(position.sigma),
    velocity: metres(velocity, 'x', 'y', 'z'),
    velocityEnu: metres(velocity, 'east', 'north', 'up'),
    velocityEnuSigma: velocity && metres(velocity.sigma),
    seasonal: seasonal.map(({ periodDays, sin, cos }) => ({ periodDays, sin: metres(sin), cos: metres(cos) })),
    events: events.map((event) => ({
      epoch: event.epoch,
      kind: event.kind.toLowerCase(),
      amplitude: metres(event.geocentricAmplitude),
    })),
  }))
  return { ...adjustment.summary, sites }
}
