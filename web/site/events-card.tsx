import { useAction } from '../ui/action'
import { AXES, count, withSigma, words } from '../ui/format'
import { Card, Numbers, Table } from '../ui/layout'
import { ANSWERS, choiceOf, decide, type Decision } from './decisions'
import type { Draft } from './event-form'
import { eventRowsOf, type EventRow } from './event-rows'
import { amplitudeUnitOf, datesOf, effectOf, kindOf, reachOf, testOf } from './event-words'
import type { Site } from './site-data'

const HEADINGS = [
  'No.',
  'Epoch',
  'Kind and cause',
  'State',
  '#East (mm)',
  '#North (mm)',
  '#Up (mm)',
  '#Test',
  'Actions',
]

export function EventsCard({ site, onEdit }: { site: Site; onEdit: (draft: Draft) => void }) {
  const { run, busy, failure } = useAction()
  const rows = eventRowsOf(site)
  return (
    <Card title="Events and jumps" actions={<button onClick={() => onEdit({})}>Add an event</button>} wide>
      {failure}
      {rows.length === 0 ? (
        <p className="hint">None is declared. If the series shows a jump, click on the first point after it.</p>
      ) : (
        <>
          <Table label="Events" headings={HEADINGS}>
            {rows.map((row) => (
              <tr
                key={row.stored?.id ?? -row.number}
                className={!row.stored || row.stored.state === 'DISMISSED' ? 'faded' : undefined}
              >
                <td className="tag event">
                  {row.number}
                  {row.automatic && '*'}
                </td>
                <td className="dates">{datesOf(row.shape)}</td>
                <Description row={row} />
                <td>{stateOf(row)}</td>
                <Size row={row} />
                <Test row={row} />
                <td>
                  <Actions
                    row={row}
                    busy={busy}
                    onEdit={onEdit}
                    onDecide={(decision) => run(() => decide([decision]))}
                  />
                </td>
              </tr>
            ))}
          </Table>
          <p className="hint">
            The test takes the three components together, under the noise of the site’s own series. It can fail where
            one size exceeds its σ.
          </p>
        </>
      )}
    </Card>
  )
}

function stateOf({ stored, automatic }: EventRow): string {
  if (!stored) return `${automatic ? 'automatic ' : ''}in this adjustment, and changed since`
  if (automatic) return { PROPOSED: 'automatic', ACCEPTED: 'confirmed', DISMISSED: 'dismissed' }[stored.state]
  return stored.kept ? 'kept' : words(stored.state)
}

function Description({ row: { shape, cause, stored, automatic } }: { row: EventRow }) {
  const evidence = automatic?.evidence ?? stored?.evidence
  const reach = stored && reachOf(stored)
  const effect = automatic?.velocityEffect ?? stored?.velocityEffect
  return (
    <td className="event-cause" title={stored && `Source: ${stored.source}`}>
      {kindOf(shape)}
      {cause && `: ${cause}`}
      {reach && <small>For {reach}. An edit or a decision holds for them all.</small>}
      {evidence?.equipment && !cause?.includes(evidence.equipment) && <small>Near: {evidence.equipment}</small>}
      {evidence?.points ? <small>Leaves out {count(evidence.points, 'point')}</small> : null}
      {effect && <small>{effectOf(effect)}</small>}
    </td>
  )
}

/** As estimated, or else as it was seen when it was found. */
function Size({ row: { shape, stored, estimated, automatic, dropped } }: { row: EventRow }) {
  const isAwaited = stored?.state === 'ACCEPTED' && shape.kind !== 'EXCLUDE'
  const size = estimated ?? automatic?.evidence ?? (isAwaited ? null : stored?.evidence)
  if (size) {
    const unit = amplitudeUnitOf(shape)
    return <Numbers values={AXES.map((axis) => withSigma(size.amplitude[axis], size.amplitudeSigma[axis], 1) + unit)} />
  }
  return (
    <td colSpan={3} className="hint">
      {dropped ? `Not estimated: ${dropped.reason}` : isAwaited && 'Estimated in the next adjustment'}
    </td>
  )
}

function Test({ row: { stored, estimated, automatic } }: { row: EventRow }) {
  const evidence = automatic?.evidence ?? (estimated ? null : stored?.evidence)
  const significance = evidence?.significance ?? estimated?.significance ?? null
  const isInsignificant = !evidence && estimated?.insignificant
  return (
    <td className="test">
      {significance !== null && testOf(significance, evidence?.limit ?? null, isInsignificant)}
      {isInsignificant && <small>not significant</small>}
    </td>
  )
}

interface ActionsProps {
  row: EventRow
  busy: boolean
  onEdit: (draft: Draft) => void
  onDecide: (decision: Decision) => void
}

function Actions({ row: { number, stored, estimated, automatic }, busy, onEdit, onDecide }: ActionsProps) {
  if (!stored) return null
  const event = { ...stored, isAutomatic: automatic !== undefined, isInsignificant: estimated?.insignificant ?? false }
  // Only what an adjustment has found or doubted is worth putting back into the queue.
  const answers = ANSWERS.filter((answer) => answer !== 'reopen' || stored.evidence !== null || stored.kept)
  return (
    <div className="buttons">
      <button aria-label={`Edit event ${number}`} onClick={() => onEdit(stored)}>
        Edit
      </button>
      {answers
        .flatMap((answer) => choiceOf(event, answer) ?? [])
        .map(({ label, decision }) => (
          <button
            key={label}
            aria-label={`${label} event ${number}`}
            disabled={busy}
            onClick={() => onDecide(decision)}
          >
            {label}
          </button>
        ))}
    </div>
  )
}
