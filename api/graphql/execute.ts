/** Runs a valid operation within the limits, for both transports. */
import {
  createSourceEventStream,
  execute,
  GraphQLError,
  locatedError,
  type ExecutionArgs,
  type ExecutionResult,
} from 'graphql'
import { once } from 'node:events'
import pLimit from 'p-limit'
import { listOf } from '../../solver/internal.js'
import { Context } from './context.js'
import { checkArguments } from './limits/arguments.js'
import { TooCostly } from './limits/limits.js'

export interface Operation extends ExecutionArgs {
  contextValue: Context
}

/** This bounds the memory of the server. The other large operations wait, and small ones pass them. */
const asLargeOperation = pLimit(2)

/** An operation that passes its budget is given up whole, since part of a list could be taken for all of it. */
export async function executeOperation(operation: Operation): Promise<ExecutionResult> {
  const context = operation.contextValue
  const { budget, pacer } = context
  const exhausted = once(budget, 'exhausted').then(([refusal]) => refused(refusal as TooCostly, context))
  const answer = Promise.race([exhausted, Promise.resolve(operation).then(executeIfFit)]).finally(() => pacer.stop())
  budget.once('large', () => pacer.pauseUntil(placeAmongLarge(answer)))
  return answer
}

function placeAmongLarge(answer: Promise<unknown>): Promise<void> {
  return new Promise((admit) => {
    void asLargeOperation(() => {
      admit()
      return Promise.allSettled([answer])
    })
  })
}

function refused(refusal: TooCostly, { mutationsDone }: Context): ExecutionResult {
  if (mutationsDone.length === 0) return { data: null, errors: [refusal] }
  const cause = `The changes of ${listOf(mutationsDone)} are made, but the answer is too large, and later ones were not begun`
  return {
    data: null,
    errors: [new TooCostly(cause, 'Do not make those changes again, and ask for the outcome in a query')],
  }
}

function unfitArguments({ document, variableValues }: Operation): ExecutionResult | undefined {
  try {
    checkArguments(document, variableValues ?? {})
    return undefined
  } catch (error) {
    return { data: null, errors: [locatedError(error, undefined)] }
  }
}

/** An answer has no `data` at all if the variables do not fit their types. */
function withCodes(result: ExecutionResult): ExecutionResult {
  if (result.data !== undefined) return result
  const extensions = { code: 'BAD_USER_INPUT', http: { status: 400 } }
  return { errors: result.errors?.map(({ message, nodes }) => new GraphQLError(message, { nodes, extensions })) }
}

const executeIfFit = async (operation: Operation): Promise<ExecutionResult> =>
  unfitArguments(operation) ?? withCodes(await execute({ ...operation, options: { maxCoercionErrors: 10 } }))

/** Each event is an operation with a budget of its own. The subscription ends with the first that is too costly. */
export async function subscribeTo(operation: Operation): Promise<AsyncIterable<ExecutionResult> | ExecutionResult> {
  const stream = unfitArguments(operation) ?? (await createSourceEventStream(operation))
  if (!(Symbol.asyncIterator in stream)) return stream
  const events = stream[Symbol.asyncIterator]()
  const { services, mayWrite } = operation.contextValue
  let isOver = false
  const end = async (): Promise<IteratorReturnResult<undefined>> => {
    await events.return?.()
    return { done: true, value: undefined }
  }
  // A generator that waits for an event would not notice its `return`.
  const answers: AsyncIterableIterator<ExecutionResult> = {
    async next() {
      const event = isOver ? await end() : await events.next()
      if (event.done) return end()
      const contextValue = new Context(services, mayWrite)
      const value = await executeOperation({ ...operation, rootValue: event.value, contextValue })
      isOver = value.errors?.[0] instanceof TooCostly
      return { done: false, value }
    },
    return: end,
    [Symbol.asyncIterator]: () => answers,
  }
  return answers
}
