/** /graphql: operations over HTTP, subscriptions over WebSocket, and the explorer for a browser. */
import { ApolloServer, HeaderMap, type ApolloServerPlugin } from '@apollo/server'
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled'
import { expressMiddleware } from '@as-integrations/express5'
import express, { type RequestHandler } from 'express'
import { getOperationAST, GraphQLError, OperationTypeNode, parse, specifiedRules, validate } from 'graphql'
import { useServer } from 'graphql-ws/use/ws'
import type { Server } from 'node:http'
import { WebSocketServer } from 'ws'
import { Context, type Services } from '../graphql/context.js'
import { firstFew, publicError, publicErrors, unauthenticated } from '../graphql/errors.js'
import { executeOperation, subscribeTo, type Operation } from '../graphql/execute.js'
import { LIMITS, TooCostly } from '../graphql/limits/limits.js'
import { querySizeRule } from '../graphql/limits/query-size.js'
import { schema } from '../graphql/schema.js'
import { log } from '../log.js'
import { carriesToken, foreignness, type AccessRules } from './access.js'

const MOST_OPERATIONS_PER_SOCKET = 20

const VALIDATION = { maxErrors: 10 }

const subscriptionOverHttp = (): GraphQLError =>
  new GraphQLError('A subscription needs a WebSocket. Open one to this address, with graphql-transport-ws.', {
    extensions: { http: { status: 400 } },
  })

/** Apollo's own execution cannot be given up half way. */
const execution: ApolloServerPlugin<Context> = {
  requestDidStart: () =>
    Promise.resolve({
      async responseForOperation({ document, request, contextValue }) {
        const { operationName, variables: variableValues } = request
        const operation = getOperationAST(document, operationName)
        // Apollo words that refusal.
        if (!operation) return null
        const { data, errors } =
          operation.operation === OperationTypeNode.SUBSCRIPTION
            ? { errors: [subscriptionOverHttp()], data: undefined }
            : await executeOperation({ schema, document, operationName, variableValues, contextValue })
        const [status] =
          errors?.flatMap(({ extensions }) => (extensions.http as { status: number } | undefined)?.status ?? []) ?? []
        return {
          http: { status, headers: new HeaderMap() },
          body: { kind: 'single', singleResult: { errors: publicErrors(contextValue.catalogue, errors), data } },
        }
      },
    }),
}

/**
 * When a value in a list does not fit its type, graphql-js fails the list and loses the promises of the items before it.
 * If one of those fails too, that must not end the server.
 */
function ignoreLostFieldError(reason: unknown): void {
  if (!(reason instanceof GraphQLError)) throw reason
}

export async function graphqlOverHttp(
  services: Services,
  access: AccessRules,
): Promise<{ handlers: RequestHandler[]; stop(): Promise<void> }> {
  // Several of these would contact Apollo's servers if they found a key in the environment.
  const plugins = [
    ApolloServerPluginCacheControlDisabled,
    ApolloServerPluginInlineTraceDisabled,
    ApolloServerPluginLandingPageDisabled,
    ApolloServerPluginSchemaReportingDisabled,
    ApolloServerPluginUsageReportingDisabled,
  ].map((plugin) => plugin()) as unknown as ApolloServerPlugin<Context>[]
  const apollo = new ApolloServer<Context>({
    schema,
    validationRules: [querySizeRule],
    validationOptions: VALIDATION,
    parseOptions: { maxLexicalTokens: LIMITS.tokens },
    formatError: (formatted, error) => publicError(services.catalogue, formatted, error),
    introspection: true,
    includeStacktraceInErrorResponses: false,
    persistedQueries: false,
    stopOnTerminationSignals: false,
    logger: log,
    stringifyResult: (result) => JSON.stringify({ ...result, errors: firstFew(result.errors) }),
    plugins: [...plugins, execution],
  })
  await apollo.start()
  process.on('unhandledRejection', ignoreLostFieldError)
  const middleware = expressMiddleware(apollo, {
    context({ req }) {
      const mayWrite = carriesToken(access, req.headers.authorization)
      if (access.private && !mayWrite) throw unauthenticated('This server is private, and reading')
      return Promise.resolve(new Context(services, mayWrite))
    },
  })
  const withBody: RequestHandler = (request, _, next) => {
    request.body ??= {}
    next()
  }
  return { handlers: [express.json({ limit: LIMITS.requestBytes }), withBody, middleware], stop: () => apollo.stop() }
}

/** The token comes as `authorization` among the connection's parameters, since a browser cannot set the header. */
export function graphqlOverWebSocket(
  server: Server,
  services: Services,
  access: AccessRules,
): { stop(): Promise<void> } {
  // One read from a socket can hold hundreds of operations, and each is to get its own turn of the event loop.
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: LIMITS.requestBytes,
    allowSynchronousEvents: false,
  })
  server.on('upgrade', (request, socket, head) => {
    if (request.url?.split('?')[0] !== '/graphql' || foreignness(access, request) !== null) {
      socket.on('error', () => undefined).end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n')
    } else sockets.handleUpgrade(request, socket, head, (client) => sockets.emit('connection', client, request))
  })

  const mayWrite = (parameters: Record<string, unknown> | undefined, header: unknown): boolean =>
    carriesToken(access, parameters?.authorization ?? parameters?.Authorization ?? header)

  const protocol = useServer(
    {
      onConnect: ({ connectionParams, extra }) =>
        !access.private || mayWrite(connectionParams, extra.request.headers.authorization),
      onSubscribe({ connectionParams, extra, subscriptions }, _, { query, variables, operationName }) {
        if (Object.keys(subscriptions).length > MOST_OPERATIONS_PER_SOCKET) {
          return [
            new TooCostly(`A connection may have ${MOST_OPERATIONS_PER_SOCKET} operations at a time`, 'End one first'),
          ]
        }
        try {
          const document = parse(query, { maxLexicalTokens: LIMITS.tokens })
          const errors = validate(schema, document, [...specifiedRules, querySizeRule], VALIDATION)
          if (errors.length > 0) return errors
          const contextValue = new Context(services, mayWrite(connectionParams, extra.request.headers.authorization))
          return { schema, document, operationName, variableValues: variables, contextValue }
        } catch (error) {
          return [
            error instanceof GraphQLError ? error : new GraphQLError('The query is nested too deeply to be read.'),
          ]
        }
      },
      execute: (operation) => executeOperation(operation as Operation),
      subscribe: (operation) => subscribeTo(operation as Operation),
      onNext: (_, __, ___, ____, { data, errors }) => ({ data, errors: publicErrors(services.catalogue, errors) }),
      onError: (_, __, ___, errors) => publicErrors(services.catalogue, errors),
    },
    sockets,
  )
  return {
    async stop() {
      for (const client of sockets.clients) client.terminate()
      await protocol.dispose()
    },
  }
}
