import { graphql } from '../client/graphql'
import { request, useQuery } from '../client/request'
import { useAction } from '../ui/action'
import { moment } from '../ui/format'
import { Card } from '../ui/layout'
import { Failure } from '../ui/states'
import { ShortList } from './short-list'

const CORRECTIONS = graphql(`
  query Corrections {
    corrections(first: 1000) {
      nodes {
        id
        description
        madeAt
      }
    }
  }
`)

const UNDO = graphql(`
  mutation Undo($id: ID!) {
    undoCorrection(id: $id) {
      id
    }
  }
`)

/** The corrections that can be undone, newest first. */
export function CorrectionsCard() {
  const { data, error } = useQuery(CORRECTIONS, {})
  const { run, busy, failure } = useAction()
  if (error) return <Failure error={error} />
  if (!data || data.corrections.nodes.length === 0) return null
  return (
    <Card title="Corrections" wide>
      {failure}
      <ShortList
        label="Corrections"
        items={data.corrections.nodes.map(({ id, description, madeAt }) => (
          <li key={id}>
            <span>
              {description}
              <small>{moment(madeAt)} UTC</small>
            </span>
            <button
              aria-label={`Undo: ${description}`}
              disabled={busy}
              onClick={() => run(() => request(UNDO, { id }))}
            >
              Undo
            </button>
          </li>
        ))}
      />
    </Card>
  )
}
