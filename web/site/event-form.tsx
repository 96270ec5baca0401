import { useState, type SyntheticEvent } from 'react'
import { graphql } from '../client/graphql'
import { UPDATE_EVENT } from '../client/mutations'
import { request } from '../client/request'
import { useAction } from '../ui/action'
import { Dialog } from '../ui/controls'
import { editable } from '../ui/format'
import { Field, textOf } from '../ui/forms'
import type { SiteEvent } from './site-data'

const CREATE = graphql(`
  mutation CreateEvent($site: String!, $event: EventInput!) {
    createEvent(site: $site, event: $event) {
      id
    }
  }
`)
const KINDS: Record<SiteEvent['kind'], [string, string]> = {
  STEP: ['Step', 'A lasting offset, as from a new antenna.'],
  PULSE: ['Pulse', 'An offset that is gone again at the end.'],
  RAMP: ['Ramp', 'An offset that grows until the end, and then stays.'],
  VELOCITY: ['Velocity change', 'Another velocity from the epoch on.'],
  POLYNOMIAL: ['Polynomial', 'The years since the epoch, to a power.'],
  LOG: ['Logarithmic', 'Relaxation as ln(1 + Δt/τ), as after an earthquake.'],
  EXP: ['Exponential', 'Relaxation as 1 − exp(−Δt/τ).'],
  EXCLUDE: ['Exclusion', 'The data until the end are left out. Leave a date empty for an open interval.'],
}

export const kindName = (kind: SiteEvent['kind']): string => KINDS[kind][0]

/** An event to edit, or with no id the start of a new one. */
export type Draft = Partial<SiteEvent>

export function EventForm({ site, draft, onClose }: { site: string; draft: Draft; onClose: () => void }) {
  const [kind, setKind] = useState(draft.kind ?? 'STEP')
  const { run, busy, failure } = useAction()

  function submit(submitted: SyntheticEvent<HTMLFormElement>): void {
    submitted.preventDefault()
    const text = textOf(submitted.currentTarget)
    const number = (name: string): number | null => (text(name) === null ? null : Number(text(name)))
    const event = {
      kind,
      epoch: text('epoch'),
      end: text('end'),
      tauDays: number('tauDays'),
      degree: number('degree'),
      cause: text('cause'),
    }
    run(() =>
      (draft.id ? request(UPDATE_EVENT, { id: draft.id, event }) : request(CREATE, { site, event })).then(onClose),
    )
  }

  return (
    <Dialog title={`${draft.id ? 'Edit an' : 'Add an'} event at ${site}`} onClose={onClose}>
      <form onSubmit={submit}>
        <Field label="Kind" hint={KINDS[kind][1]}>
          {(props) => (
            <select {...props} value={kind} onChange={({ target }) => setKind(target.value as typeof kind)}>
              {Object.entries(KINDS).map(([value, [name]]) => (
                <option key={value} value={value}>
                  {name}
                </option>
              ))}
            </select>
          )}
        </Field>
        <Field label="Epoch" hint="In UTC, as 2004-07-01 or 2004-07-01 13:30. Data at or after it are affected.">
          {(props) => (
            <input {...props} name="epoch" defaultValue={editable(draft.epoch)} required={kind !== 'EXCLUDE'} />
          )}
        </Field>
        {['PULSE', 'RAMP', 'EXCLUDE'].includes(kind) && (
          <Field label="End">
            {(props) => (
              <input {...props} name="end" defaultValue={editable(draft.end)} required={kind !== 'EXCLUDE'} />
            )}
          </Field>
        )}
        {['LOG', 'EXP'].includes(kind) && (
          <Field label="Relaxation time τ (days)">
            {(props) => (
              <input {...props} name="tauDays" type="number" step="any" defaultValue={draft.tauDays ?? ''} required />
            )}
          </Field>
        )}
        {kind === 'POLYNOMIAL' && (
          <Field label="Degree">
            {(props) => <input {...props} name="degree" type="number" defaultValue={draft.degree ?? 2} required />}
          </Field>
        )}
        <Field label="Cause">{(props) => <input {...props} name="cause" defaultValue={draft.cause ?? ''} />}</Field>
        {failure}
        <div className="buttons">
          <button className="primary" disabled={busy}>
            Save
          </button>
          <button type="button" onClick={onClose}>
            Cancel
          </button>
        </div>
      </form>
    </Dialog>
  )
}
