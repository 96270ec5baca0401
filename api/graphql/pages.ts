/** Cursor pages, in the shape of Relay connections. */
import type { ArgBuilder, ObjectRef } from '@pothos/core'
import { ID, refuse, type Page, type PageRequest } from '../catalogue/rows.js'
import { builder, inRange, type SchemaTypes } from './builder.js'
import { costOfRows, PRICES } from './limits/prices.js'
import type { Work } from './limits/work.js'

type Types = PothosSchemaTypes.ExtendDefaultTypes<SchemaTypes>

const DEFAULT_PAGE = 100
const LARGEST_PAGE = 1000

interface Edge<Row> {
  node: Row
  key: string | number
}

const cursorOf = ({ key }: Edge<unknown>): string => Buffer.from(String(key)).toString('base64url')

interface Connection<Row> {
  edges: Edge<Row>[]
  hasNextPage: boolean
  count(): Promise<number> | number
}

const PageInfo = builder.objectRef<Connection<unknown>>('PageInfo').implement({
  description: 'Where a page ends.',
  fields: (t) => ({
    hasNextPage: t.exposeBoolean('hasNextPage', { description: 'Whether more follow.' }),
    endCursor: t.string({
      nullable: true,
      description: 'Pass it as `after` to get the next page.',
      resolve: ({ edges }) => edges.slice(-1).map(cursorOf)[0],
    }),
  }),
})

export function connectionOf<Row>(node: ObjectRef<Types, Row>) {
  // The field builder cannot see through a row type that is still generic.
  const type = node as ObjectRef<Types, unknown>
  const EdgeType = builder.objectRef<Edge<unknown>>(`${node.name}Edge`).implement({
    description: 'An item with its cursor.',
    fields: (t) => ({
      cursor: t.string({ description: 'Pass it as `after` to get what follows this item.', resolve: cursorOf }),
      node: t.field({ type, description: 'The item.', resolve: (edge) => edge.node }),
    }),
  })
  return builder.objectRef<Connection<Row>>(`${node.name}Connection`).implement({
    description: `One page of ${node.name} items.`,
    fields: (t) => ({
      nodes: t.field({
        type: [type],
        description: 'The items.',
        resolve: ({ edges }) => edges.map((edge) => edge.node),
      }),
      edges: t.field({ type: [EdgeType], description: 'The items with their cursors.', resolve: ({ edges }) => edges }),
      pageInfo: t.field({ type: PageInfo, description: 'Where the page ends.', resolve: (connection) => connection }),
      totalCount: t.int({ description: 'How many items all pages have.', resolve: (connection) => connection.count() }),
    }),
  })
}

export const pageArgs = (arg: ArgBuilder<Types>) => ({
  first: arg.int({ defaultValue: DEFAULT_PAGE, description: `How many items, at most ${LARGEST_PAGE}.` }),
  after: arg.string({ description: 'The `endCursor` of the page before.' }),
})

interface PageArgs {
  first?: number | null
  after?: string | null
}

/** How rows are keyed: by a whole number or by text. */
interface Keying<Row, Key> {
  of(row: Row, index: number): Key
  parse(text: string): Key | undefined
}

const parseWhole = (text: string): number | undefined => (ID.test(text) ? Number(text) : undefined)

export const BY_ID: Keying<{ id: number }, number> = { of: ({ id }) => id, parse: parseWhole }
export const BY_CODE: Keying<{ code: string }, string> = {
  of: ({ code }) => code,
  parse: (text) => (/^[^\0]+$/.test(text) ? text : undefined),
}

function requestOf<Key>({ first, after }: PageArgs, parse: Keying<unknown, Key>['parse']): PageRequest<Key> {
  const key = after ? parse(Buffer.from(after, 'base64url').toString()) : undefined
  if (after && key === undefined) throw refuse('"after" is not a cursor', 'Pass the `endCursor` of the page before')
  return { first: inRange('first', first ?? DEFAULT_PAGE, 0, LARGEST_PAGE), after: key }
}

export async function page<Row, Key extends string | number>(
  work: Work,
  args: PageArgs,
  keying: Keying<NoInfer<Row>, Key>,
  fetch: (request: PageRequest<Key>) => Promise<Page<Row>>,
): Promise<Connection<Row>> {
  const request = requestOf(args, (text) => keying.parse(text))
  const fetched = await work.inTurn(PRICES.statement, () => fetch(request))
  work.spend(costOfRows(fetched.rows))
  const edges = fetched.rows.slice(0, request.first).map((node, i) => ({ node, key: keying.of(node, i) }))
  const count = () => work.inTurn(PRICES.statement, () => fetched.count())
  return { edges, hasNextPage: fetched.rows.length > request.first, count }
}

/** A page of a list that never changes. */
export function pageOfList<Row>(work: Work, args: PageArgs, rows: readonly Row[]): Connection<Row> {
  const { first, after = -1 } = requestOf(args, parseWhole)
  const edges = rows.slice(after + 1, after + 1 + first).map((node, i) => ({ node, key: after + 1 + i }))
  work.scan(edges)
  return { edges, hasNextPage: after + 1 + first < rows.length, count: () => rows.length }
}
