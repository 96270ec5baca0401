/** Errors as a client gets them. */
import { GraphQLError, type GraphQLFormattedError } from 'graphql'
import { describeFault, InputError } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { log } from '../log.js'
import { TooCostly } from './limits/limits.js'
import { SPLIT_REMEDY } from './limits/query-size.js'

const MOST_ERRORS = 10
/** A message may quote a value of any length. */
const LONGEST_MESSAGE = 6000

/** graphql-js counts the tokens as it parses, and has no class for this error. */
const TOO_MANY_TOKENS = /^Syntax Error: Document contains more tha[tn] (\d+) tokens/

export const unauthenticated = (what: string): GraphQLError =>
  new GraphQLError(`${what} needs the header "Authorization: Bearer TOKEN" with the server's token.`, {
    extensions: { code: 'UNAUTHENTICATED', http: { status: 401 } },
  })

/** A fault in one item of a list is mostly in all of them, and a few errors say as much as thousands. */
export const firstFew = <Error>(errors: readonly Error[] | undefined): Error[] | undefined =>
  errors && [...new Set(errors)].slice(0, MOST_ERRORS)

export const publicErrors = (
  catalogue: Catalogue,
  errors: readonly GraphQLError[] | undefined,
): GraphQLFormattedError[] | undefined =>
  firstFew(errors)?.map((error) => publicError(catalogue, error.toJSON(), error))

/** The remedy stands at the end. */
const shortened = (message: string): string =>
  message.length <= LONGEST_MESSAGE
    ? message
    : `${message.slice(0, LONGEST_MESSAGE / 2)} … ${message.slice(-LONGEST_MESSAGE / 2)}`

/** Says what the user can mend and what ails the database, and of anything else only that it happened. */
export function publicError(
  catalogue: Catalogue,
  formatted: GraphQLFormattedError,
  error: unknown,
): GraphQLFormattedError {
  const { locations, path, extensions } = formatted
  const coded = (code: unknown, message = formatted.message): GraphQLFormattedError => ({
    message: shortened(message),
    locations,
    path,
    extensions: { code },
  })
  const cause = error instanceof GraphQLError ? (error.originalError ?? error) : error
  const tokens = TOO_MANY_TOKENS.exec(formatted.message)?.[1]
  if (tokens) return coded('TOO_COSTLY', `The query has more than ${tokens} tokens. ${SPLIT_REMEDY}.`)
  if (cause instanceof TooCostly) return coded('TOO_COSTLY')
  if (cause instanceof InputError) return coded('BAD_USER_INPUT')
  if (cause instanceof GraphQLError) {
    const isUncoded = extensions?.code === undefined || extensions.code === 'INTERNAL_SERVER_ERROR'
    return coded(isUncoded ? 'BAD_REQUEST' : extensions.code)
  }
  log.error({ err: cause, path }, 'A request failed')
  const trouble = catalogue.troubleOf(cause)
  return {
    message: trouble ? describeFault(trouble) : "The server failed. Try again; the server's log has the details.",
    path,
    extensions: { code: 'INTERNAL_SERVER_ERROR' },
  }
}
