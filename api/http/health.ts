import { createServer, type RequestListener } from 'node:http'
import type { Catalogue } from '../catalogue/catalogue.js'
import { listenAt } from './listen.js'

export const health =
  (catalogue: Catalogue): RequestListener =>
  (_, response) => {
    const answer = (code: number, status: string): unknown =>
      response.writeHead(code, { 'content-type': 'application/json' }).end(JSON.stringify({ status }))
    catalogue.ping().then(
      () => answer(200, 'ok'),
      () => answer(503, 'The database does not answer.'),
    )
  }

/** For a worker, which serves nothing else. It ends with the process. */
export const serveHealth = (catalogue: Catalogue, port: number): Promise<void> =>
  listenAt(createServer({ keepAliveTimeout: 1 }, health(catalogue)).unref(), '127.0.0.1', port, '--health-port')
