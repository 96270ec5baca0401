import { once } from 'node:events'
import { createServer, type RequestListener, type Server } from 'node:http'
import { InputError } from '../../solver/errors.js'
import type { Catalogue } from '../catalogue/catalogue.js'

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

/** `option` is the one that names the port. */
export async function listenAt(server: Server, host: string, port: number, option: string): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening')
  } catch (error) {
    const [{ code }, place] = [error as NodeJS.ErrnoException, `${host} port ${port}`]
    throw new InputError(
      code === 'EADDRINUSE'
        ? { cause: `${place} is in use`, remedy: `Stop the other program, or choose another with ${option}` }
        : { cause: `The server cannot listen on ${place} (${code})`, remedy: `Check the address and ${option}` },
    )
  }
}

/** For a worker, which serves nothing else. It ends with the process. */
export const serveHealth = (catalogue: Catalogue, port: number): Promise<void> =>
  listenAt(createServer({ keepAliveTimeout: 1 }, health(catalogue)).unref(), '127.0.0.1', port, '--health-port')
