import type { Request, Response } from 'express'
import { pipeline } from 'node:stream/promises'
import { setImmediate } from 'node:timers/promises'
import { exportFor } from '../export/any-export.js'
import type { Services } from '../graphql/context.js'

/**
 * Streams a file. What is wrong with the request is thrown before anything is sent. The options may come as a JSON body,
 * since a list of thousands of sites does not fit an address.
 */
export async function sendExport(services: Services, request: Request, response: Response): Promise<void> {
  const body = request.body as object | undefined
  const { fileName, text } = await exportFor(services, { ...request.query, ...body, format: request.params.format })
  const pieces = typeof text === 'string' ? [text].values() : text
  const first = await pieces.next()
  response.attachment(fileName)
  if (!/\.(csv|geojson|html)$/.test(fileName)) response.type('text/plain')
  await pipeline(async function* () {
    if (!first.done) yield first.value
    for await (const piece of pieces) {
      yield piece
      // A fast reader never pushes back, and other requests must get their turn all the same.
      await setImmediate()
    }
  }, response)
}
