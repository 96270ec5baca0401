import { UPDATE_EVENT } from '../client/mutations'
import { request } from '../client/request'
import { useAction } from '../ui/action'
import { AXES, moment, withSigma, words } from '../ui/format'
import { Card, Numbers, Table } from '../ui/layout'
import { kindName, type Draft } from './event-form'
import type { Estimate, Site, SiteEvent } from './site-data'

const SHAPE = ['kind', 'epoch', 'end', 'tauDays', 'degree'] as const
type Shape = Pick<SiteEvent, (typeof SHAPE)[number]>

const isSame =
  (a: Shape) =>
  (b: Shape): boolean =>
    SHAPE.every((key) => a[key] === b[key])

export function EventsCard({ site, onEdit }: { site: Site; onEdit: (draft: Draft) => void }) {
  const { run, busy, failure } = useAction()
  const setState = (id: string, state: SiteEvent['state']): void =>
    run(() => request(UPDATE_EVENT, { id, event: { state } }))
  // The adjustment may hold events that have been edited or deleted since.
  const gone = site.estimate?.events.filter((estimated) => !site.events.some(isSame(estimated))) ?? []
  return (
    <Card title="Events and jumps" actions={<button onClick={() => onEdit({})}>Add an event</button>} wide>
      {failure}
      {site.events.length + gone.length === 0 ? (
        <p className="hint">None is declared. If the series shows a jump, click on it.</p>
      ) : (
        <Table
          label="Events"
          headings={['No.', 'Epoch', 'Kind', 'Cause', 'State', '#East (mm)', '#North (mm)', '#Up (mm)', 'Actions']}
        >
          {site.events.map((event, i) => (
            <tr key={event.id} className={event.state === 'DISMISSED' ? 'faded' : undefined}>
              <td className="tag event">{i + 1}</td>
              <Description event={event} />
              <td title={`Source: ${event.source}`}>
                {event.cause}
                {event.evidence?.equipment &&
                  event.evidence.equipment !== event.cause &&
                  `, near: ${event.evidence.equipment}`}
              </td>
              <td>
                {words(event.state)}
                {event.state === 'ACCEPTED' && site.estimate?.events.find(isSame(event))?.insignificant && (
                  <small>not significant</small>
                )}
              </td>
              <Size event={event} accepted={event.state === 'ACCEPTED'} estimate={site.estimate} />
              <td>
                <div className="buttons">
                  <button aria-label={`Edit event ${i + 1}`} onClick={() => onEdit(event)}>
                    Edit
                  </button>
                  {event.state !== 'ACCEPTED' && (
                    <button
                      aria-label={`Accept event ${i + 1}`}
                      disabled={busy}
                      onClick={() => setState(event.id, 'ACCEPTED')}
                    >
                      Accept
                    </button>
                  )}
                  {event.state !== 'DISMISSED' && (
                    <button
                      aria-label={`Dismiss event ${i + 1}`}
                      disabled={busy}
                      onClick={() => setState(event.id, 'DISMISSED')}
                    >
                      Dismiss
                    </button>
                  )}
                </div>
              </td>
            </tr>
          ))}
          {gone.map((event, i) => (
            <tr key={i} className="faded">
              <td />
              <Description event={event} />
              <td colSpan={2}>In this adjustment, and changed since</td>
              <Size event={event} accepted estimate={site.estimate} />
              <td />
            </tr>
          ))}
        </Table>
      )}
    </Card>
  )
}

function Description({ event: { epoch, end, kind, tauDays, degree } }: { event: Shape }) {
  return (
    <>
      <td className="nowrap">
        {moment(epoch)}
        {end && ` to ${moment(end)}`}
      </td>
      <td>
        {kindName(kind)}
        {tauDays !== null && `, τ = ${tauDays} d`}
        {degree !== null && `, degree ${degree}`}
      </td>
    </>
  )
}

function Size({
  event,
  accepted,
  estimate,
}: {
  event: Shape & Partial<Pick<SiteEvent, 'evidence'>>
  accepted: boolean
  estimate: Estimate | null
}) {
  const estimated = estimate?.events.find(isSame(event)) ?? (accepted ? null : event.evidence)
  const unit = event.kind === 'VELOCITY' ? ' /yr' : event.degree === null ? '' : ` /yr^${event.degree}`
  if (estimated)
    return (
      <Numbers
        values={AXES.map((axis) => withSigma(estimated.amplitude[axis], estimated.amplitudeSigma[axis], 1) + unit)}
      />
    )
  const dropped = estimate?.droppedEvents.find(isSame(event))
  return (
    <td colSpan={3} className="hint">
      {dropped
        ? `Not estimated: ${dropped.reason}`
        : accepted && event.kind !== 'EXCLUDE' && 'Estimated in the next adjustment'}
    </td>
  )
}
