import type { TadaDocumentNode } from 'gql.tada'
import { print } from 'graphql'
import useSWR, { mutate } from 'swr'
import { plainMessage, type ServerError } from './messages'
import { authorization } from './token'

export class ApiError extends Error {
  constructor(
    message: string,
    readonly needsToken = false,
  ) {
    super(message)
  }
}

const reach = (path: string, init: RequestInit): Promise<Response> =>
  fetch(path, init).catch(() => {
    throw new ApiError('The server does not answer. Check that it is running, and try again.')
  })

async function replyOf<Reply>(response: Response): Promise<Reply> {
  const reply = (await response
    .json()
    .catch(() => ({ errors: [{ message: `The server answered ${response.status}. Try again.` }] }))) as Reply & {
    errors?: ServerError[]
  }
  if (reply.errors?.[0]) throw new ApiError(plainMessage(reply.errors[0]), response.status === 401)
  return reply
}

const send = async <Reply>(path: string, init: RequestInit): Promise<Reply> =>
  replyOf(await reach(path, { method: 'POST', ...init }))

export interface NamedFile {
  name: string
  content: Blob
}

/** Those that are null are left out. */
export type ExportOptions = Record<string, string | number | string[] | null | undefined>

/** A plain link would not carry the token that a private server needs, nor show what went wrong. */
export async function exported(format: string, options: ExportOptions): Promise<NamedFile> {
  const response = await reach(`/exports/${format}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...authorization() },
    body: JSON.stringify(options, (_, value: unknown) => value ?? undefined),
  })
  if (!response.ok) await replyOf(response)
  const name = /filename="?([^";]+)/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? format
  return { name, content: await response.blob() }
}

export async function request<Data, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  token?: string,
): Promise<Data> {
  const headers = { 'content-type': 'application/json', ...authorization(token) }
  return (
    await send<{ data: Data }>('/graphql', { headers, body: JSON.stringify({ query: print(document), variables }) })
  ).data
}

/** Returns the upload's id. */
export const upload = async (file: Blob): Promise<string> =>
  (await send<{ id: string }>('/uploads', { headers: authorization(), body: file })).id

export interface Loaded<Data> {
  data: Data | undefined
  error: Error | undefined
  isLoading: boolean
  /** Whether `data` is the answer to other variables than the present ones. */
  isPrevious?: boolean
}

/** Null variables hold the query back. The last answer stays while the next loads, so that nothing flickers. */
export function useQuery<Data, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | null,
): Loaded<Data> {
  const key = variables && print(document) + JSON.stringify(variables)
  const {
    data: answer,
    error,
    isLoading,
  } = useSWR<{ key: string; data: Data }, Error>(
    key,
    async (asked: string) => ({ key: asked, data: await request(document, variables!) }),
    { keepPreviousData: true, shouldRetryOnError: false },
  )
  return { data: answer?.data, error, isLoading, isPrevious: answer !== undefined && answer.key !== key }
}

/** The answer to the present variables, for what must not show old numbers under a new name. */
export const currentOf = <Data>({ data, isPrevious }: Loaded<Data>): Data | undefined => (isPrevious ? undefined : data)

/** Asks all queries on the page again. */
export const refresh = (): Promise<unknown> => mutate(() => true)
