/** The solutions of a campaign or permanent series, in pages. */
import { useState } from 'react'
import { graphql, type ResultOf } from '../client/graphql'
import { INCLUDE } from '../client/mutations'
import { request, useQuery } from '../client/request'
import { SolutionActions } from '../corrections/solution-actions'
import { useAction, type Action } from '../ui/action'
import { AXES, day, fixed } from '../ui/format'
import { Card, Numbers, Table } from '../ui/layout'
import { Await } from '../ui/states'

const PAGE = 25

const SOLUTIONS = graphql(`
  query DatasetSolutions($dataset: ID!, $adjustment: ID, $from: DateTime, $first: Int!, $after: String) {
    solutions(dataset: $dataset, from: $from, first: $first, after: $after) {
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
      nodes {
        id
        name
        sha256
        layout
        firstEpoch
        lastEpoch
        points
        helmert
        inUse
        supersededBy {
          name
        }
        fit(adjustment: $adjustment) {
          helmert
          statedSigmaRatio
          wrms {
            east
            north
            up
          }
          transformation {
            translation {
              x
              y
              z
            }
            rotation {
              x
              y
              z
            }
            scale
          }
        }
      }
    }
  }
`)

type Solution = ResultOf<typeof SOLUTIONS>['solutions']['nodes'][number]

const HEADINGS = ['File', 'Epoch', '#Points', 'Transformation', '#Fit (stated σ)', '#WRMS E, N, U (mm)', 'Actions']

interface Props {
  datasetId: string
  adjustment: string | undefined
  /** Whether there may be so many that the user wants to start at a date. */
  isLong: boolean
}

export function SolutionsCard({ datasetId, adjustment, isLong }: Props) {
  const action = useAction()
  const [from, setFrom] = useState<string | null>(null)
  /** After which each page up to the shown one begins. The first needs none. */
  const [cursors, setCursors] = useState<string[]>([])
  const query = useQuery(SOLUTIONS, { dataset: datasetId, adjustment, from, first: PAGE, after: cursors.at(-1) })

  function startAt(date: string): void {
    // While a year is typed, the field passes through the years 2, 20 and 201.
    setFrom(/^(19|20)\d\d-/.test(date) ? date : null)
    setCursors([])
  }

  const start = isLong && (
    <label className="check">
      From <input type="date" onChange={({ target }) => startAt(target.value)} />
    </label>
  )
  return (
    <Card title="Solutions" actions={start} wide>
      {action.failure}
      <Await query={query} what="the solutions">
        {({ solutions: { nodes, pageInfo, totalCount } }) =>
          nodes.length === 0 ? (
            <p className="hint">There is none{from && ` from ${from} on`}.</p>
          ) : (
            <>
              <Table label="Solutions" headings={HEADINGS}>
                {nodes.map((solution) => (
                  <SolutionRow key={solution.id} solution={solution} action={action} />
                ))}
              </Table>
              {totalCount > PAGE && (
                <div className="buttons">
                  <button disabled={cursors.length === 0} onClick={() => setCursors(cursors.slice(0, -1))}>
                    Earlier
                  </button>
                  <button
                    disabled={!pageInfo.hasNextPage || query.isLoading}
                    onClick={() => setCursors([...cursors, pageInfo.endCursor!])}
                  >
                    Later
                  </button>
                  <span className="hint">
                    {PAGE * cursors.length + 1} to {Math.min(totalCount, PAGE * (cursors.length + 1))} of {totalCount}
                  </span>
                </div>
              )}
            </>
          )
        }
      </Await>
    </Card>
  )
}

function SolutionRow({ solution, action: { run, busy } }: { solution: Solution; action: Action }) {
  const { id, name, firstEpoch, lastEpoch, points, inUse, supersededBy, fit } = solution
  const verb = inUse ? 'Exclude' : 'Include'
  return (
    <tr className={inUse ? undefined : 'faded'}>
      <th scope="row">
        {name}
        {!inUse && <small>{supersededBy ? `Superseded by ${supersededBy.name}` : 'Excluded'}</small>}
      </th>
      <td className="nowrap">
        {day(firstEpoch)}
        {day(lastEpoch) !== day(firstEpoch) && <small>to {day(lastEpoch)}</small>}
      </td>
      <Numbers values={[String(points)]} />
      <Transformation {...solution} />
      <Numbers
        values={[fixed(fit?.statedSigmaRatio), fit ? AXES.map((axis) => fixed(fit.wrms[axis], 1)).join(', ') : '–']}
      />
      <td>
        <div className="buttons">
          <button
            aria-label={`${verb} ${name}`}
            disabled={busy}
            onClick={() => run(() => request(INCLUDE, { ids: [id], included: !inUse }))}
          >
            {verb}
          </button>
          <SolutionActions solution={solution} />
        </div>
      </td>
    </tr>
  )
}

const inWords = (kinds: string | null): string => (kinds === '' ? 'none' : (kinds ?? 'default'))

/** As the adjustment estimated it, and what the next will take if that has been changed. */
function Transformation({ helmert, layout, fit }: Solution) {
  const kinds = fit?.helmert ?? helmert
  const xyz = ({ x, y, z }: Record<'x' | 'y' | 'z', number>, decimals: number): string =>
    [x, y, z].map((value) => fixed(value, decimals)).join(', ')
  const values = fit?.transformation && [
    fit.helmert.includes('T') && `T ${xyz(fit.transformation.translation, 1)} mm`,
    fit.helmert.includes('R') && `R ${xyz(fit.transformation.rotation, 2)} mas`,
    fit.helmert.includes('S') && `D ${fixed(fit.transformation.scale)} ppb`,
    layout === 'SERIES' && 'on its first day',
  ]
  return (
    <td className="transformation">
      {inWords(kinds)}
      {helmert !== null && helmert !== kinds && `, and next time ${inWords(helmert)}`}
      <small>{values?.map((text) => text && <span key={text}>{text}</span>)}</small>
    </td>
  )
}
