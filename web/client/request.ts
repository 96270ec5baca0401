import type { TadaDocumentNode } from 'gql.tada'
import { print } from 'graphql'
import useSWR, { mutate, type SWRResponse } from 'swr'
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
    errors?: { message: string }[]
  }
  if (reply.errors?.[0]) throw new ApiError(reply.errors[0].message, response.status === 401)
  return reply
}

const send = async <Reply>(path: string, init: RequestInit): Promise<Reply> =>
  replyOf(await reach(path, { method: 'POST', ...init }))

/** A plain link would not carry the token that a private server needs, nor show what went wrong. */
export async function exported(
  format: string,
  options: Record<string, string>,
): Promise<{ name: string; content: Blob }> {
  const response = await reach(`/exports/${format}?${new URLSearchParams(options).toString()}`, {
    headers: authorization(),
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

export type Loaded<Data> = Pick<SWRResponse<Data, Error>, 'data' | 'error' | 'isLoading'>

/** Null variables hold the query back. The last answer stays while the next loads, so that nothing flickers. */
export function useQuery<Data, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | null,
): Loaded<Data> {
  return useSWR<Data, Error>(variables && [print(document), variables], () => request(document, variables!), {
    keepPreviousData: true,
    shouldRetryOnError: false,
  })
}

/** Asks all queries on the page again. */
export const refresh = (): Promise<unknown> => mutate(() => true)
