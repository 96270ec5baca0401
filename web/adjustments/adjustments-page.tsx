'use client'
import Link from 'next/link'
import { useState } from 'react'
import { graphql, type ResultOf } from '../client/graphql'
import { PIN } from '../client/mutations'
import { request, useQuery } from '../client/request'
import { AdjustButton } from '../settings/adjust-button'
import { useAction, type Action } from '../ui/action'
import { Dialog } from '../ui/controls'
import { fixed, moment, words } from '../ui/format'
import { Card, Numbers, Table } from '../ui/layout'
import { Await, Empty } from '../ui/states'
import { useUrlState } from '../ui/url-state'
import { AdjustmentDetail } from './adjustment-detail'

const LIST = graphql(`
  query Adjustments($after: String) {
    adjustments(first: 20, after: $after, withTrials: true) {
      pageInfo {
        hasNextPage
        endCursor
      }
      nodes {
        id
        label
        status
        requestedAt
        pinned
        isCurrent
        trialOf
        summary {
          varianceFactor
          degreesOfFreedom
          simulated
        }
      }
    }
    currentAdjustment {
      id
    }
  }
`)
const DELETE = graphql(`
  mutation Delete($id: ID!) {
    deleteAdjustment(id: $id)
  }
`)

type Row = ResultOf<typeof LIST>['adjustments']['nodes'][number]

export function AdjustmentsPage() {
  const [params, set] = useUrlState()
  const query = useQuery(LIST, { after: params.get('after') })
  const action = useAction()
  const [chosen, setChosen] = useState<string[]>([])
  const [doomed, setDoomed] = useState<string | null>(null)
  const shown = params.get('id') ?? query.data?.currentAdjustment?.id
  const [from, to] = chosen.toSorted((a, b) => Number(a) - Number(b))
  const choose = (id: string): void =>
    setChosen(chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id].slice(-2))

  function remove(id: string): void {
    setDoomed(null)
    setChosen([])
    action.run(() => request(DELETE, { id }).then(() => id === shown && set({ id: null })))
  }

  return (
    <div className="page">
      <div className="page-head">
        <h1>Adjustments</h1>
        <AdjustButton>Adjust now</AdjustButton>
      </div>
      {action.failure}
      <Await query={query} what="the adjustments">
        {({ adjustments: { nodes, pageInfo } }) =>
          nodes.length === 0 && !params.has('after') ? (
            <Empty title="Nothing has been adjusted yet">
              <p>
                <Link href="/campaigns/">Import solutions</Link>, check the <Link href="/settings/">settings</Link>, and
                press Adjust now.
              </p>
            </Empty>
          ) : (
            <div className="cards">
              <Card
                title="All adjustments"
                wide
                actions={
                  to ? (
                    <Link className="button primary" href={`/compare/?from=${from}&to=${to}`}>
                      Compare {from} and {to}
                    </Link>
                  ) : (
                    <span className="hint">Tick two to compare them.</span>
                  )
                }
              >
                <Table
                  label="Adjustments"
                  headings={[
                    'Compare',
                    'Adjustment',
                    'Asked for (UTC)',
                    'Status',
                    '#Variance factor',
                    '#Degrees of freedom',
                    'Actions',
                  ]}
                >
                  {nodes.map((row) => (
                    <ListRow
                      key={row.id}
                      row={row}
                      action={action}
                      isShown={row.id === shown}
                      isChosen={chosen.includes(row.id)}
                      onChoose={choose}
                      onShow={(id) => set({ id, zoom: null })}
                      onDelete={setDoomed}
                    />
                  ))}
                </Table>
                <div className="buttons">
                  {params.has('after') && <button onClick={() => set({ after: null })}>Newest</button>}
                  {pageInfo.hasNextPage && <button onClick={() => set({ after: pageInfo.endCursor })}>Older</button>}
                </div>
              </Card>
              {shown && <AdjustmentDetail key={shown} id={shown} params={params} set={set} />}
            </div>
          )
        }
      </Await>
      {doomed && (
        <Dialog title={`Delete adjustment ${doomed}?`} onClose={() => setDoomed(null)}>
          <p>Its estimates, series and covariance are deleted for good. The solutions and events stay.</p>
          <div className="buttons">
            <button onClick={() => setDoomed(null)}>Keep it</button>
            <button onClick={() => remove(doomed)}>Delete it</button>
          </div>
        </Dialog>
      )}
    </div>
  )
}

interface RowProps {
  row: Row
  action: Action
  isShown: boolean
  isChosen: boolean
  onChoose: (id: string) => void
  onShow: (id: string) => void
  onDelete: (id: string) => void
}

function ListRow({
  row: { id, label, status, requestedAt, pinned, isCurrent, trialOf, summary },
  action,
  isShown,
  isChosen,
  onChoose,
  onShow,
  onDelete,
}: RowProps) {
  const ended = status !== 'QUEUED' && status !== 'RUNNING'
  return (
    <tr className={isShown ? 'selected' : undefined}>
      <td>
        {summary && (
          <input
            type="checkbox"
            aria-label={`Compare adjustment ${id}`}
            checked={isChosen}
            onChange={() => onChoose(id)}
          />
        )}
      </td>
      <th scope="row">
        <button className="link" onClick={() => onShow(id)}>
          Adjustment {id}
        </button>
        <small>{label}</small>
      </th>
      <td className="nowrap">{moment(requestedAt)}</td>
      <td>
        <span className={`badge ${status === 'FAILED' ? 'error' : isCurrent ? 'success' : ''}`}>
          {pinned ? 'pinned' : isCurrent ? 'current' : words(status)}
        </span>{' '}
        {trialOf && <span className="badge">trial</span>}{' '}
        {summary?.simulated && <span className="badge">simulated</span>}
      </td>
      <Numbers values={[fixed(summary?.varianceFactor, 3), fixed(summary?.degreesOfFreedom, 0)]} />
      <td>
        <div className="buttons">
          {summary && !trialOf && (
            <button
              aria-label={`${pinned ? 'Unpin' : 'Pin'} adjustment ${id}`}
              disabled={action.busy}
              onClick={() => action.run(() => request(PIN, { id, pinned: !pinned }))}
            >
              {pinned ? 'Unpin' : 'Pin'}
            </button>
          )}
          {ended && !pinned && (
            <button aria-label={`Delete adjustment ${id}`} onClick={() => onDelete(id)}>
              Delete
            </button>
          )}
        </div>
      </td>
    </tr>
  )
}
