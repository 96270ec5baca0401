import type { Request, Response } from 'express'
import { pipeline } from 'node:stream/promises'
import { setImmediate } from 'node:timers/promises'
import { storedExport } from '../export/stored-export.js'
import type { Services } from '../graphql/context.js'

/** Streams a file. What is wrong with the request is thrown before anything is sent. */
export async function sendExport(
  { catalogue, resultsOf }: Services,
  request: Request,
  response: Response,
): Promise<void> {
  const { fileName, text } = await storedExport(catalogue, resultsOf, {
    ...request.query,
    format: request.params.format,
  })
  const first = await text.next()
  response.attachment(fileName)
  if (!/\.(csv|geojson)$/.test(fileName)) response.type('text/plain')
  await pipeline(async function* () {
    if (!first.done) yield first.value
    for await (const piece of text) {
      yield piece
      // A fast reader never pushes back, and other requests must get their turn all the same.
      await setImmediate()
    }
  }, response)
}
