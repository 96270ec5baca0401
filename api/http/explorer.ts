/** GraphiQL at /graphql. The address holds its `query` and `variables`, so that a reload or a link brings them back. */
import type { Request, RequestHandler } from 'express'
import { EXAMPLES } from '../graphql/examples.js'

/** The page carries all its code, and may reach nothing but this server. */
const POLICY =
  "default-src 'self' data: blob:; script-src 'unsafe-inline' 'unsafe-eval' blob:; style-src 'unsafe-inline'; frame-ancestors 'none'"

const OPTIONS = {
  title: 'epochframe API',
  endpoint: '/graphql',
  subscriptionsProtocol: 'WS',
  defaultTabs: EXAMPLES.map((query) => ({ query })),
} as const

/** Runs in the browser, and completes the options from the address. The page itself thus holds no text of a user's. */
const WITH_ADDRESS = `(options) => {
  const asked = new URLSearchParams(location.search)
  const linked = asked.get('query') && { query: asked.get('query'), variables: asked.get('variables') ?? '' }
  const isExample = linked && !linked.variables && options.defaultTabs[0].query === linked.query
  const remember = ({ tabs, activeTabIndex }) => {
    const { query, variables } = tabs[activeTabIndex]
    const search = String(new URLSearchParams({ query: query ?? '', ...(variables && { variables }) }))
    // A server refuses a much longer address. GraphiQL keeps its tabs in the browser all the same.
    history.replaceState(null, '', search.length < 8000 ? '?' + search : location.pathname)
  }
  return {
    ...options,
    ...linked,
    defaultTabs: linked && !isExample ? [linked, ...options.defaultTabs] : options.defaultTabs,
    onEditQuery: undefined,
    onTabChange: remember,
  }
}`

/** GraphiQL shifts a tab as it gets the focus, so that the first click on it ends beside it. */
const STEADY_TABS = '<style>.graphiql-tab { transform: none !important }</style>'

let page: Promise<string> | undefined

async function renderPage(): Promise<string> {
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql')
  // The library takes only options that JSON can hold. A test in the browser fails if it stops writing them like this.
  return renderGraphiQL(OPTIONS)
    .replace(JSON.stringify(OPTIONS), (json) => `(${WITH_ADDRESS})(${json})`)
    .replace('</head>', (end) => STEADY_TABS + end)
}

/** Some HTTP libraries accept HTML too, but a query by GET needs one of these headers, which no link can send. */
const isFromProgram = ({ headers }: Request): boolean =>
  ['content-type', 'apollo-require-preflight', 'x-apollo-operation-name'].some((name) => name in headers)

/** Answers a browser that opens /graphql, and passes everything else on. */
export const explorer: RequestHandler = async (request, response, next) => {
  if (isFromProgram(request) || !request.headers.accept?.includes('text/html')) {
    next()
    return
  }
  page ??= renderPage()
  response
    .set('Content-Security-Policy', POLICY)
    .type('html')
    .send(await page)
}
