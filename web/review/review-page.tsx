'use client'
/** The workbench for proposed, automatic and doubtful events: see each in its series, decide, and then re-adjust. */
import { useState } from 'react'
import { currentOf, useQuery, type Loaded } from '../client/request'
import type { Answer } from '../site/decisions'
import { count } from '../ui/format'
import { Await, Empty, Loading, Notice } from '../ui/states'
import { useUrlState, type SetParams } from '../ui/url-state'
import { AnswerButtons } from './answer-buttons'
import { EventView } from './event-view'
import { FilterBar } from './filter-bar'
import { codesIn, entriesOf, filtersIn, itemsOf, nameOf, type Entry, type Filters } from './queue-entries'
import { QueueList } from './queue-list'
import { EVENT, QUEUE, unshownOf, type Item, type Queue } from './review-data'
import './review.css'
import { useDecisions, type Decisions } from './use-decisions'
import { useKeys } from './use-keys'

const ANSWER_KEYS = { yes: 'a', no: 'd', reopen: 'r' }

export function ReviewPage() {
  const [params, set] = useUrlState()
  const filters = filtersIn(params)
  const query = useQueue(filters)
  const decisions = useDecisions((event) => set({ event, zoom: null }, 'replace'))
  useKeys({ u: decisions.undo })
  return (
    <div className="review">
      <FilterBar filters={filters} set={set} adjustment={query.data?.currentAdjustment ?? null} />
      {decisions.failure}
      <Await query={query} what="the queue">
        {(queue) =>
          query.isPrevious ? (
            <Loading what="the queue" />
          ) : (
            <Workbench queue={queue} filters={filters} decisions={decisions} params={params} set={set} />
          )
        }
      </Await>
    </div>
  )
}

/** The page filters the events itself. Only where it does not have them all is the server asked for those of the sites. */
function useQueue(filters: Filters): Loaded<Queue> {
  const { state } = filters
  const order = filters.order === 'SITE' ? 'VELOCITY_EFFECT' : filters.order
  const sites = codesIn(filters)
  const ofAll = useQuery(QUEUE, { state, order })
  const needsServer = sites.length > 0 && ofAll.data !== undefined && unshownOf(ofAll.data) > 0
  const ofSites = useQuery(QUEUE, needsServer ? { state, order, sites } : null)
  return needsServer ? ofSites : ofAll
}

interface Props {
  queue: Queue
  filters: Filters
  decisions: Decisions
  params: URLSearchParams
  set: SetParams
}

function Workbench({ queue, filters, decisions, params, set }: Props) {
  const [ticked, setTicked] = useState<ReadonlySet<string>>(new Set())
  const all = itemsOf(queue, filters.state).filter(({ id }) => !decisions.sending.has(id))
  const entries = entriesOf(all, filters, queue.currentAdjustment?.commonSteps ?? [])
  const listed = entries.flatMap(({ items }) => items)
  const tickedItems = listed.filter(({ id }) => ticked.has(id))

  // A link keeps to its event, even where that has been decided or is no longer found.
  const wanted = params.get('event')
  const index = wanted === null ? 0 : entries.findIndex(({ items }) => items.some(({ id }) => id === wanted))
  const linked = useQuery(EVENT, wanted !== null && index < 0 ? { id: wanted } : null)
  const unlisted = index < 0 ? currentOf(linked)?.event : undefined
  const chosen: Entry | undefined = entries[index] ?? (unlisted ? { items: [unlisted] } : undefined)
  const item = chosen?.items.find(({ id }) => id === wanted) ?? chosen?.items[0]

  const choose = (entry: Entry | undefined): void => set({ event: entry?.items[0].id, zoom: null }, 'replace')
  const move = (by: number): void => choose(entries[Math.min(entries.length - 1, Math.max(0, index + by))])
  const tick = (items: Item[], on: boolean): void => {
    const ids = items.map(({ id }) => id)
    setTicked(new Set(on ? [...ticked, ...ids] : [...ticked].filter((id) => !ids.includes(id))))
  }
  function answer(items: Item[], given: Answer, name: string): void {
    const stays = (entry: Entry): boolean => !items.includes(entry.items[0])
    decisions.answer(items, given, name, () => {
      tick(items, false)
      choose(entries.slice(Math.max(0, index)).find(stays) ?? entries.findLast(stays))
    })
  }
  const answerChosen = (given: Answer): void => chosen && answer(chosen.items, given, nameOf(chosen))
  useKeys({
    j: () => move(1),
    k: () => move(-1),
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    x: () => item && chosen && tick(chosen.items, !ticked.has(item.id)),
    [ANSWER_KEYS.yes]: () => answerChosen('yes'),
    [ANSWER_KEYS.no]: () => answerChosen('no'),
    [ANSWER_KEYS.reopen]: () => answerChosen('reopen'),
  })

  const unshown = unshownOf(queue)
  const tickedName = count(tickedItems.length, 'ticked event')
  return (
    <div className="workbench">
      <section className="card queue">
        <div className="card-head">
          <h2>
            {tickedItems.length > 0 ? tickedName : count(listed.length, 'event')}
            {tickedItems.length === 0 && listed.length < all.length && ` of ${all.length}`}
          </h2>
          <div className="buttons">
            <AnswerButtons
              items={tickedItems}
              name={tickedName}
              onAnswer={(given) => answer(tickedItems, given, count(tickedItems.length, 'event'))}
            />
          </div>
        </div>
        {entries.length > 0 && (
          <QueueList entries={entries} chosen={chosen} ticked={ticked} onChoose={choose} onTick={tick} />
        )}
        {unshown > 0 && (
          <p className="hint">
            {unshown} lesser ones follow as you decide on these. Name a site to see all of its events.
          </p>
        )}
        <LastChange decisions={decisions} />
      </section>
      {chosen && item ? (
        <EventView
          item={item}
          all={all}
          params={params}
          set={set}
          answers={
            <AnswerButtons items={chosen.items} name={nameOf(chosen)} keys={ANSWER_KEYS} onAnswer={answerChosen} />
          }
          onChange={decisions.record}
          onExcluded={() => choose(undefined)}
        >
          {chosen.items.length > 1 && <CommonStep entry={chosen} item={item} set={set} />}
          {item.lapsed && <Notice>An earlier adjustment found this event, and the current one does not.</Notice>}
        </EventView>
      ) : (
        <section className="card">
          {index < 0 && linked.isLoading ? (
            <Loading what="the event" />
          ) : (
            <Nothing wanted={wanted} isFiltered={all.length > 0 || filters.state !== 'PROPOSED'} />
          )}
        </section>
      )}
    </div>
  )
}

function LastChange({ decisions: { last, undo } }: { decisions: Decisions }) {
  return (
    <div className="last-change">
      <span className="hint" role="status">
        {last?.description ?? (
          <>
            <kbd>j</kbd> next, <kbd>k</kbd> previous, <kbd>x</kbd> tick. Decisions hold from the next adjustment on.
          </>
        )}
      </span>
      <button aria-keyshortcuts="u" disabled={!last} onClick={undo}>
        Undo <kbd>u</kbd>
      </button>
    </div>
  )
}

function CommonStep({ entry: { items, commonCause }, item, set }: { entry: Entry; item: Item; set: SetParams }) {
  return (
    <Notice>
      <span>
        One cause at {count(items.length, 'site')}: {commonCause}. Your decision holds for all of them.
      </span>
      <select
        aria-label="Plotted site"
        value={item.id}
        onChange={({ target }) => set({ event: target.value }, 'replace')}
      >
        {items.map(({ id, siteCode }) => (
          <option key={id} value={id}>
            {siteCode}
          </option>
        ))}
      </select>
      <button onClick={() => set({ common: item.evidence?.commonStep })}>Decide site by site</button>
    </Notice>
  )
}

function Nothing({ wanted, isFiltered }: { wanted: string | null; isFiltered: boolean }) {
  if (wanted !== null)
    return (
      <Empty title="The event of this link has been deleted">
        <p>Choose another in the list.</p>
      </Empty>
    )
  return isFiltered ? (
    <Empty title="No event passes the filters" />
  ) : (
    <Empty title="Nothing waits for a decision">
      <p>Events that an adjustment finds, and changes of equipment that may have moved a site, appear here.</p>
    </Empty>
  )
}
