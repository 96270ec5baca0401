'use client'
/** The queue of proposed events: see each in its series, accept or dismiss it, and then re-adjust. */
import Link from 'next/link'
import { useMemo } from 'react'
import { graphql, type ResultOf } from '../client/graphql'
import { UPDATE_EVENT } from '../client/mutations'
import { request, useQuery } from '../client/request'
import { SeriesCard } from '../site/series-card'
import { SITE } from '../site/site-data'
import { useAction } from '../ui/action'
import { AXES, count, day, fixed, withSigma, words } from '../ui/format'
import { Card, Numbers, Table } from '../ui/layout'
import { Await, Empty } from '../ui/states'
import { siteUrl, useUrlState, type SetParams } from '../ui/url-state'

const ITEM = graphql(`
  fragment Item on Event @_unmask {
    id
    siteCode
    epoch
    kind
    cause
    state
    evidence {
      significance
      equipment
      amplitude {
        east
        north
        up
      }
      amplitudeSigma {
        east
        north
        up
      }
    }
  }
`)

const QUEUE = graphql(
  `
    query Queue {
      reviewQueue(first: 200) {
        totalCount
        nodes {
          ...Item
        }
      }
      insignificantEvents {
        ...Item
      }
    }
  `,
  [ITEM],
)

type Item = ResultOf<typeof QUEUE>['insignificantEvents'][number]

/** Shown on either side of the event. */
const YEAR_SECONDS = 31_557_600

export function ReviewPage() {
  const [params, set] = useUrlState()
  return (
    <div className="page">
      <div className="page-head">
        <div>
          <h1>Review</h1>
          <p>Nothing enters the model until you accept it. Then re-adjust from the banner above.</p>
        </div>
      </div>
      <Await query={useQuery(QUEUE, {})} what="the queue">
        {({ reviewQueue, insignificantEvents }) => {
          const items = [...reviewQueue.nodes, ...insignificantEvents]
          const chosen = items.find(({ id }) => id === params.get('event')) ?? items[0]
          if (!chosen)
            return (
              <Empty title="Nothing waits for a decision">
                <p>Jumps that an adjustment finds, and changes of equipment that may have moved a site, appear here.</p>
              </Empty>
            )
          const more = reviewQueue.totalCount - reviewQueue.nodes.length
          return (
            <div className="cards">
              <Card
                title={`${count(reviewQueue.totalCount, 'proposal')}, ${count(insignificantEvents.length, 'doubtful step')}`}
                wide
              >
                <Queue items={items} chosen={chosen} set={set} />
                {more > 0 && <p className="hint">{more} more follow as you decide on these.</p>}
              </Card>
              <Plot item={chosen} params={params} set={set} />
            </div>
          )
        }}
      </Await>
    </div>
  )
}

function Queue({ items, chosen, set }: { items: Item[]; chosen: Item; set: SetParams }) {
  const { run, busy, failure } = useAction()
  const decide = ({ id }: Item, next: Item | undefined, state: Item['state']): void =>
    run(async () => {
      await request(UPDATE_EVENT, { id, event: { state } })
      set({ event: next?.id, zoom: null })
    })
  return (
    <div className="queue">
      {failure}
      <Table
        label="Events to review"
        headings={['Site', 'Day', 'Why', '#East (mm)', '#North (mm)', '#Up (mm)', '#Significance', 'Decision']}
      >
        {items.map((item, i) => {
          const { id, siteCode, epoch, kind, cause, state, evidence } = item
          const name = `${siteCode} of ${day(epoch)}`
          const proposed = state === 'PROPOSED'
          const seen = proposed ? evidence : null
          return (
            <tr key={id} className={item === chosen ? 'selected' : undefined}>
              <th scope="row">
                <Link href={siteUrl(siteCode)}>{siteCode}</Link>
              </th>
              <td className="nowrap">
                <button
                  className="link"
                  aria-label={`Plot ${name}`}
                  aria-pressed={item === chosen}
                  onClick={() => set({ event: id, zoom: null })}
                >
                  {day(epoch)}
                </button>
              </td>
              <td>
                {proposed ? (kind === 'STEP' ? '' : `${words(kind)}: `) : 'Declared, but not significant: '}
                {cause}
                {seen?.equipment && seen.equipment !== cause && <small>Near: {seen.equipment}</small>}
              </td>
              <Numbers
                values={[
                  ...AXES.map((axis) => (seen ? withSigma(seen.amplitude[axis], seen.amplitudeSigma[axis], 1) : '')),
                  seen ? `${fixed(seen.significance, 1)}σ` : '',
                ]}
              />
              <td>
                <div className="buttons nowrap">
                  {proposed && (
                    <button
                      aria-label={`Accept ${name}`}
                      disabled={busy}
                      onClick={() => decide(item, items[i + 1], 'ACCEPTED')}
                    >
                      Accept
                    </button>
                  )}
                  <button
                    aria-label={`Dismiss ${name}`}
                    disabled={busy}
                    onClick={() => decide(item, items[i + 1], 'DISMISSED')}
                  >
                    Dismiss
                  </button>
                </div>
              </td>
            </tr>
          )
        })}
      </Table>
    </div>
  )
}

function Plot({ item: { siteCode, epoch }, params, set }: { item: Item; params: URLSearchParams; set: SetParams }) {
  const around = useMemo(() => {
    const time = Date.parse(epoch ?? '') / 1000
    const defaults = epoch ? { zoom: `${time - YEAR_SECONDS},${time + YEAR_SECONDS}` } : {}
    return new URLSearchParams(Object.entries({ ...defaults, ...Object.fromEntries(params) }))
  }, [epoch, params])
  return (
    <Await query={useQuery(SITE, { code: siteCode, adjustment: null })} what={siteCode}>
      {({ site }) =>
        site?.estimate && (
          <SeriesCard
            title={`${site.code} around ${day(epoch)}`}
            site={site}
            estimate={site.estimate}
            params={around}
            set={(changes) =>
              set({ ...changes, ...(changes.zoom === undefined && 'zoom' in changes && { zoom: 'all' }) })
            }
          />
        )
      }
    </Await>
  )
}
