/** /graphql: operations over HTTP, subscriptions over WebSocket, and the explorer for a browser. */
import { ApolloServer, type ApolloServerPlugin } from '@apollo/server'
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled'
import { expressMiddleware } from '@as-integrations/express5'
import express, { type RequestHandler } from 'express'
import { GraphQLError, parse, specifiedRules, validate, type GraphQLFormattedError } from 'graphql'
import { useServer } from 'graphql-ws/use/ws'
import type { Server } from 'node:http'
import { WebSocketServer } from 'ws'
import { Context, type Services } from '../graphql/context.js'
import { LIMITS, publicError, unauthenticated, validationRules } from '../graphql/guards.js'
import { schema } from '../graphql/schema.js'
import { log } from '../log.js'
import { carriesToken, foreignness, type AccessRules } from './access.js'

const MOST_OPERATIONS_PER_SOCKET = 20

/** A limit that is passed fails every list after it, and one error says as much as thousands. */
const firstFew = <Error>(errors: readonly Error[] | undefined): Error[] | undefined => errors?.slice(0, 10)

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
    validationRules,
    parseOptions: { maxLexicalTokens: LIMITS.tokens },
    formatError: publicError,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    persistedQueries: false,
    stopOnTerminationSignals: false,
    logger: log,
    stringifyResult: (result) => JSON.stringify({ ...result, errors: firstFew(result.errors) }),
    plugins,
  })
  await apollo.start()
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
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LIMITS.requestBytes })
  server.on('upgrade', (request, socket, head) => {
    if (request.url?.split('?')[0] !== '/graphql' || foreignness(access, request) !== null) {
      socket.on('error', () => undefined).end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n')
    } else sockets.handleUpgrade(request, socket, head, (client) => sockets.emit('connection', client, request))
  })

  const formatted = (errors: readonly GraphQLError[] | undefined): GraphQLFormattedError[] | undefined =>
    firstFew(errors)?.map((error) => publicError(error.toJSON(), error))
  const mayWrite = (parameters: Record<string, unknown> | undefined, header: unknown): boolean =>
    carriesToken(access, parameters?.authorization ?? parameters?.Authorization ?? header)

  const protocol = useServer(
    {
      onConnect: ({ connectionParams, extra }) =>
        !access.private || mayWrite(connectionParams, extra.request.headers.authorization),
      onSubscribe({ connectionParams, extra, subscriptions }, _, { query, variables, operationName }) {
        if (Object.keys(subscriptions).length > MOST_OPERATIONS_PER_SOCKET) {
          return [new GraphQLError(`A connection may have ${MOST_OPERATIONS_PER_SOCKET} operations at a time.`)]
        }
        try {
          const document = parse(query, { maxLexicalTokens: LIMITS.tokens })
          const errors = validate(schema, document, [...specifiedRules, ...validationRules])
          if (errors.length > 0) return errors
          const contextValue = new Context(services, mayWrite(connectionParams, extra.request.headers.authorization))
          return { schema, document, operationName, variableValues: variables, contextValue }
        } catch (error) {
          return [
            error instanceof GraphQLError ? error : new GraphQLError('The query is nested too deeply to be read.'),
          ]
        }
      },
      onNext: (_, __, ___, ____, { data, errors }) => ({ data, errors: formatted(errors) }),
      onError: (_, __, ___, errors) => formatted(errors),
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
