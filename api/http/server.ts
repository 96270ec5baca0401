/** Everything that is served on the one port. */
import express, { type ErrorRequestHandler, type RequestHandler, type Response } from 'express'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { InputError } from '../../solver/internal.js'
import { FetchJobs, type ArchiveSettings } from '../archives/fetch-jobs.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { resultsCache } from '../catalogue/results.js'
import type { Services } from '../graphql/context.js'
import { checkOptions } from '../graphql/limits/arguments.js'
import { LIMITS } from '../graphql/limits/limits.js'
import { Uploads, UploadTooLarge } from '../import/uploads.js'
import { AdjustmentFeed } from '../jobs/adjustment-feed.js'
import { repeat } from '../jobs/repeat.js'
import { log } from '../log.js'
import { fieldCache } from '../threads/field-cache.js'
import { Threads } from '../threads/threads.js'
import { removeStale } from '../upkeep/leftovers.js'
import { carriesToken, foreignness, type AccessRules } from './access.js'
import { explorer } from './explorer.js'
import { sendExport } from './exports.js'
import { graphqlOverHttp, graphqlOverWebSocket } from './graphql-endpoint.js'
import { health } from './health.js'
import { listenAt } from './listen.js'
import { webApp } from './web-app.js'

export interface ServerOptions extends AccessRules {
  host: string
  port: number
  largestUploadBytes: number
  archives: ArchiveSettings
}

const HOUR_MS = 3_600_000
const GRACE_MS = 5000

/** Errors have GraphQL's shape on every route. */
const reply = (response: Response, status: number, message: string): void =>
  void response.status(status).json({ errors: [{ message }] })

export async function startServer(
  catalogue: Catalogue,
  options: ServerOptions,
): Promise<{ port: number; stop(): Promise<void> }> {
  const uploads = new Uploads(catalogue.folder, options.largestUploadBytes)
  const feed = new AdjustmentFeed(catalogue.database.url)
  const threads = new Threads(2)
  const services: Services = {
    catalogue,
    uploads,
    feed,
    threads,
    fetchJobs: new FetchJobs(catalogue, threads, options.archives),
    resultsOf: resultsCache(catalogue),
    fieldOf: fieldCache(catalogue, threads),
  }
  const graphql = await graphqlOverHttp(services, options)

  const app = express()
    .disable('x-powered-by')
    .get('/healthz', health(catalogue))
    .use(sameOriginOnly(options))
    .get('/graphql', explorer)
    .all('/graphql', graphql.handlers)
    .post('/uploads', upload(uploads, options))
    .get('/exports/:format', download(services, options))
    .post('/exports/:format', express.json({ limit: LIMITS.requestBytes }), download(services, options))
    .use(webApp())
    .use((_, response) => reply(response, 404, 'There is nothing at this address.'))
    .use(failure(catalogue))

  // An upload may take as long as it needs; a connection that sends no headers may not.
  const server = createServer({ requestTimeout: 0, headersTimeout: 70_000, keepAliveTimeout: 65_000 }, app).setTimeout(
    HOUR_MS,
  )
  const sockets = graphqlOverWebSocket(server, services, options)
  const stopCleaning = repeat(HOUR_MS, () => removeStale(catalogue.folder))
  async function stop(): Promise<void> {
    const closed = new Promise((resolve) => server.close(resolve))
    const impatience = setTimeout(() => server.closeAllConnections(), GRACE_MS)
    await Promise.all([sockets.stop(), closed])
    clearTimeout(impatience)
    await services.fetchJobs.cancel()
    await Promise.all([graphql.stop(), feed.close(), services.threads.close(), stopCleaning()])
  }

  await listenAt(server, options.host, options.port, '--port').catch(async (error: unknown) => {
    await stop()
    throw error
  })
  return { port: (server.address() as AddressInfo).port, stop }
}

const sameOriginOnly =
  (access: AccessRules): RequestHandler =>
  (request, response, next) => {
    response.set({
      'X-Content-Type-Options': 'nosniff',
      'X-Frame-Options': 'DENY',
      'Cross-Origin-Resource-Policy': 'same-origin',
      'Referrer-Policy': 'strict-origin-when-cross-origin',
    })
    const objection = foreignness(access, request)
    if (objection === null) next()
    else reply(response, 403, objection)
  }

const upload =
  (uploads: Uploads, access: AccessRules): RequestHandler =>
  async (request, response) => {
    if (!carriesToken(access, request.headers.authorization)) {
      reply(response.set('Connection', 'close'), 401, 'An upload needs the header "Authorization: Bearer TOKEN".')
      return
    }
    if (Number(request.headers['content-length']) > uploads.largestBytes) throw new UploadTooLarge(uploads.largestBytes)
    // Leaving the loop early must not close the connection before the reason is sent.
    response.status(201).json(await uploads.receive(request.iterator({ destroyOnReturn: false })))
  }

const download =
  (services: Services, access: AccessRules): RequestHandler =>
  async (request, response) => {
    if (access.private && !carriesToken(access, request.headers.authorization)) {
      reply(response, 401, 'This server is private, and needs the header "Authorization: Bearer TOKEN".')
      return
    }
    try {
      checkOptions({ ...request.query, ...(request.body as object | undefined) })
      await sendExport(services, request, response)
    } catch (error) {
      // Once the file has begun, the broken connection is what tells the reader that it is not whole.
      if (response.headersSent || response.destroyed) response.destroy()
      else if (error instanceof InputError) reply(response, 400, error.message)
      else throw error
    }
  }

const failure =
  (catalogue: Catalogue): ErrorRequestHandler =>
  (error: unknown, request, response, next) => {
    if (response.headersSent) {
      next(error)
      return
    }
    if (error instanceof UploadTooLarge) {
      reply(response.set('Connection', 'close'), 413, error.message)
      return
    }
    const { status } = error as { status?: number }
    if (status === 413) {
      reply(response, 413, 'The request is too large. Send files to /uploads.')
      return
    }
    if (status && status < 500) {
      reply(response, status, 'The request cannot be read. Send JSON with a "query".')
      return
    }
    if (!request.readableAborted) log.error({ err: error }, 'A request failed')
    // Its file is left out, being a path of the server.
    const fault = error instanceof InputError ? error.faults[0] : catalogue.troubleOf(error)
    reply(
      response,
      500,
      fault ? `${fault.cause}. ${fault.remedy}.` : "The server failed. The server's log has the details.",
    )
  }
