/** The chosen event: what speaks for it, the buttons that decide on it, and its place in the series. */
import Link from 'next/link'
import { useMemo, useState, type ReactNode } from 'react'
import { UPDATE_EVENT } from '../client/mutations'
import { request, useQuery } from '../client/request'
import { EventDialog, type PlotDraft } from '../site/event-dialog'
import { amplitudeUnitOf, datesOf, effectOf, kindOf, testOf } from '../site/event-words'
import { SeriesPlots, ViewChoice } from '../site/series-plots'
import { SITE, type Site } from '../site/site-data'
import { AXES, count, day, withSigma } from '../ui/format'
import { Await } from '../ui/states'
import { siteUrl, type SetParams } from '../ui/url-state'
import { isDoubtful, DELETE_EVENT, type Item } from './review-data'
import { significanceOf } from './queue-entries'
import { stretchAt } from './stretch'
import type { Change } from './use-decisions'
import { useKeys } from './use-keys'

/** Shown on either side of the event. */
const YEAR_SECONDS = 31_557_600

interface Props {
  item: Item
  /** Of the queue, among which a step may have its counterpart. */
  all: Item[]
  params: URLSearchParams
  set: SetParams
  answers: ReactNode
  /** What else is to be said above the plots. */
  children: ReactNode
  onChange: (change: Change) => void
  /** Called once a stretch at the event has been excluded. */
  onExcluded: () => void
}

export function EventView({ item, all, params, set, answers, children, onChange, onExcluded }: Props) {
  const { id, siteCode, epoch, end } = item
  const query = useQuery(SITE, { code: siteCode, adjustment: null })
  // The site is kept with the draft, since an adjustment that ends can choose another event while the form is open.
  const [open, setOpen] = useState<{ draft: PlotDraft; item: Item; site: Site } | null>(null)
  const site = query.isPrevious ? undefined : query.data?.site
  const begin = (draft: PlotDraft): void => setOpen(site ? { draft, item, site } : null)
  const edit = (): void => begin(item)
  const exclude = item.kind === 'STEP' ? () => begin(stretchAt(item, all)) : undefined
  useKeys({ e: edit, s: exclude })

  // An epoch site may have no point for years around the event, so all of its series is shown.
  const isDense = query.data?.site?.kind === 'PERMANENT'
  const around = useMemo(() => {
    const times = [epoch, end].flatMap((iso) => (iso ? Date.parse(iso) / 1000 : []))
    const own = new URLSearchParams(params)
    if (isDense && times.length > 0 && !own.has('zoom'))
      own.set('zoom', `${times[0]! - YEAR_SECONDS},${times.at(-1)! + YEAR_SECONDS}`)
    return own
  }, [epoch, end, isDense, params])
  // Without a zoom in the address the plots would return to the event.
  const setView: SetParams = (changes, entry) =>
    set('zoom' in changes ? { ...changes, zoom: changes.zoom ?? 'all' } : changes, entry)

  function noteSaved(savedId: string): void {
    const { draft, item: about } = open!
    onChange(changeOf(draft, about, savedId))
    if (draft.kind === 'EXCLUDE' && draft.id === undefined) onExcluded()
  }

  return (
    <section className="card event-view">
      <div className="card-head">
        <h2>
          <Link href={siteUrl(siteCode)}>{siteCode}</Link> around {day(epoch ?? end)}
        </h2>
        <div className="buttons">
          {answers}
          {exclude && (
            <button aria-keyshortcuts="s" disabled={!site} onClick={exclude}>
              Exclude this stretch… <kbd>s</kbd>
            </button>
          )}
          <button aria-keyshortcuts="e" disabled={!site} onClick={edit}>
            Edit… <kbd>e</kbd>
          </button>
        </div>
      </div>
      <div className="evidence">
        <Evidence item={item} />
        <ViewChoice params={params} set={set} />
      </div>
      {children}
      <Await query={query} what={siteCode}>
        {({ site: shown }) =>
          shown?.estimate ? (
            <div className="plot-pane" aria-busy={query.isPrevious} inert={query.isPrevious}>
              <SeriesPlots
                site={shown}
                estimate={shown.estimate}
                params={around}
                set={setView}
                onDraft={begin}
                chosenId={id}
              />
            </div>
          ) : (
            <p className="hint">The current adjustment has no series of {siteCode}.</p>
          )
        }
      </Await>
      {open && <EventDialog site={open.site} draft={open.draft} onClose={() => setOpen(null)} onSaved={noteSaved} />}
    </section>
  )
}

function changeOf(draft: PlotDraft, item: Item, savedId: string): Change {
  const { id, siteCode, kind, epoch, end, tauDays, degree, cause } = item
  if (draft.id === undefined) {
    const description = `Added an event at ${siteCode}.`
    return { description, eventId: id, undo: () => request(DELETE_EVENT, { id: savedId }) }
  }
  const event = { kind, epoch, end, tauDays, degree, cause }
  return {
    description: `Edited ${siteCode} of ${day(epoch)}.`,
    eventId: id,
    undo: () => request(UPDATE_EVENT, { id, event }),
  }
}

function Evidence({ item }: { item: Item }) {
  const { cause, evidence, estimated, velocityEffect, automatic } = item
  const size = estimated ?? evidence
  const significance = significanceOf(item)
  const test =
    significance !== null && testOf(significance, automatic ? (evidence?.limit ?? null) : null, isDoubtful(item))
  const facts = [
    size &&
      `East, north, up ${AXES.map((axis) => withSigma(size.amplitude[axis], size.amplitudeSigma[axis], 1)).join(', ')} mm${amplitudeUnitOf(item)}`,
    test && `${isDoubtful(item) ? 'Not significant' : 'Test'}: ${test}`,
    evidence?.points && `Leaves out ${count(evidence.points, 'point')}`,
    velocityEffect && effectOf(velocityEffect),
    evidence?.equipment && !cause?.includes(evidence.equipment) && `Near: ${evidence.equipment}`,
  ]
  return (
    <p>
      <span className="badge">{stateOf(item)}</span> {kindOf(item)}, {datesOf(item)}
      {cause && `: ${cause}`}
      <small>{facts.filter(Boolean).join(' · ') || 'No adjustment has found a jump here.'}</small>
    </p>
  )
}

function stateOf({ state, automatic, kept, lapsed }: Item): string {
  if (state === 'DISMISSED') return 'Dismissed'
  if (state === 'ACCEPTED') return kept ? 'Kept' : 'Accepted'
  if (lapsed) return 'No longer found'
  return automatic ? 'Automatic, in the model' : 'Proposed, not in the model'
}
