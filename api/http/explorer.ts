import type { RequestHandler } from 'express'
import { EXAMPLES } from '../graphql/examples.js'

/** The page carries all its code, and may reach nothing but this server. */
const POLICY =
  "default-src 'self' data: blob:; script-src 'unsafe-inline' 'unsafe-eval' blob:; style-src 'unsafe-inline'; frame-ancestors 'none'"

let page: Promise<string> | undefined

/** Answers a browser that opens /graphql, and passes everything else on. */
export const explorer: RequestHandler = async (request, response, next) => {
  if (request.query.query !== undefined || !request.headers.accept?.includes('text/html')) {
    next()
    return
  }
  page ??= import('@graphql-yoga/render-graphiql').then(({ renderGraphiQL }) => {
    const options = {
      title: 'epochframe API',
      endpoint: '/graphql',
      subscriptionsProtocol: 'WS',
      defaultTabs: EXAMPLES.map((query) => ({ query })),
    } as const
    return renderGraphiQL(options)
  })
  response
    .set('Content-Security-Policy', POLICY)
    .type('html')
    .send(await page)
}
