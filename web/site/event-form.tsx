import { useState, type ReactNode, type SyntheticEvent } from 'react'
import { graphql } from '../client/graphql'
import { UPDATE_EVENT } from '../client/mutations'
import { request } from '../client/request'
import { useAction } from '../ui/action'
import { Dialog } from '../ui/controls'
import { editable } from '../ui/format'
import { Field, textOf } from '../ui/forms'
import { ALL_SITES, KINDS, reachOf } from './event-words'
import { ReachFields, type Reach } from './reach-fields'
import type { SiteEvent } from './site-data'

const CREATE = graphql(`
  mutation CreateEvent($site: String!, $event: EventInput!) {
    createEvent(site: $site, event: $event) {
      id
    }
  }
`)

/** An event to edit, or with no id the start of a new one. */
export type Draft = Partial<
  Pick<SiteEvent, 'id' | 'siteCode' | 'epicentre' | 'kind' | 'epoch' | 'end' | 'tauDays' | 'degree' | 'cause'>
>

interface Props {
  site: string
  draft: Draft
  onClose: () => void
  /** Called with the event's id. */
  onSaved?: (id: string) => void
  /** They stand below the form. */
  children?: ReactNode
}

export function EventForm({ site, draft, onClose, onSaved, children }: Props) {
  const [kind, setKind] = useState(draft.kind ?? 'STEP')
  const [reach, setReach] = useState<Reach>(draft.siteCode !== ALL_SITES ? 'site' : draft.epicentre ? 'around' : 'all')
  const [isUndated, setUndated] = useState(!draft.epoch && !draft.end)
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
      epicentre:
        reach === 'around'
          ? { latitude: number('latitude')!, longitude: number('longitude')!, radiusKm: number('radiusKm')! }
          : null,
    }
    run(async () => {
      const { id } = draft.id
        ? (await request(UPDATE_EVENT, { id: draft.id, event })).updateEvent
        : (await request(CREATE, { site: reach === 'site' ? site : ALL_SITES, event })).createEvent
      onSaved?.(id)
      onClose()
    })
  }

  function noteDates({ currentTarget }: SyntheticEvent<HTMLFormElement>): void {
    const text = textOf(currentTarget)
    setUndated(text('epoch') === null && text('end') === null)
  }

  return (
    <Dialog
      title={`${draft.id ? 'Edit an' : 'Add an'} event ${reachOf(draft) ? 'for many sites' : `at ${site}`}`}
      onClose={onClose}
    >
      <form onSubmit={submit} onChange={noteDates}>
        <Field label="Kind" hint={KINDS[kind].meaning}>
          {(props) => (
            <select {...props} value={kind} onChange={({ target }) => setKind(target.value as typeof kind)}>
              {Object.entries(KINDS).map(([value, { name }]) => (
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
        {(!draft.id || reachOf(draft)) && (
          <ReachFields site={draft.id ? null : site} reach={reach} epicentre={draft.epicentre} onChange={setReach} />
        )}
        {kind === 'EXCLUDE' && isUndated && (
          <label className="check notice warning">
            <input type="checkbox" required />
            <span>
              Leave out all data of {reach === 'site' ? `${site}, and so the site itself` : 'all these sites'}.
              Otherwise give an epoch or an end.
            </span>
          </label>
        )}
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
      {children}
    </Dialog>
  )
}
