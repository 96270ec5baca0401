'use client'
import { useState } from 'react'
import { useQuery } from '../client/request'
import { useAction } from '../ui/action'
import { Await, Notice } from '../ui/states'
import { useUrlState } from '../ui/url-state'
import { AdjustButton } from './adjust-button'
import { editedLabels } from './edits'
import { makeDefault, remove, save } from './mutations'
import { NameDialog } from './name-dialog'
import { SETTINGS, type Data, type Saved } from './settings-data'
import { SettingsForm } from './settings-form'
import './settings.css'
import { setUnsaved, useUnsaved } from './unsaved'

export function SettingsPage() {
  return (
    <div className="page">
      <Await query={useQuery(SETTINGS, {})} what="the settings">
        {(data) => <SavedSets {...data} />}
      </Await>
    </div>
  )
}

function SavedSets({ savedSettings, referenceFrames }: Data) {
  const [params, set] = useUrlState()
  const unsaved = useUnsaved()
  const managing = useAction()
  const saving = useAction()
  const [naming, setNaming] = useState<'saveAs' | 'rename' | null>(null)
  const [justSaved, setJustSaved] = useState<string | null>(null)
  const [submitted, setSubmitted] = useState(false)
  const [deleted, setDeleted] = useState<Saved | null>(null)

  const saved = savedSettings.find(({ name }) => name === params.get('name')) ?? savedSettings[0]!
  const edits = unsaved.get(saved.name) ?? {}
  const isEdited = unsaved.has(saved.name)

  function show(name: string | null): void {
    set({ name })
    setNaming(null)
    setJustSaved(null)
    setSubmitted(false)
  }
  const submit = (): void =>
    saving.run(async () => {
      setSubmitted(true)
      await save(saved, edits)
      setJustSaved(saved.name)
    })
  const deleteShown = (): void =>
    managing.run(async () => {
      await remove(saved.name)
      setDeleted(saved)
      show(null)
    })
  const restore = (gone: Saved): void =>
    managing.run(async () => {
      await save(gone, {}, { name: gone.name, replace: false })
      setDeleted(null)
      show(gone.name)
    })
  function discard(): void {
    setUnsaved(saved.name, {})
    show(saved.name)
  }

  return (
    <>
      <div className="page-head">
        <h1>Settings</h1>
        <div className="buttons">
          <select aria-label="Saved settings" value={saved.name} onChange={({ target }) => show(target.value)}>
            {savedSettings.map(({ name, isDefault }) => (
              <option key={name} value={name}>
                {name}
                {isDefault && ' (the default)'}
                {unsaved.has(name) && ' (edited)'}
              </option>
            ))}
          </select>
          <button onClick={() => setNaming('rename')}>Rename…</button>
          <button
            disabled={saved.isDefault || managing.busy}
            onClick={() => managing.run(() => makeDefault(saved.name))}
          >
            Make default
          </button>
          <button
            disabled={saved.isDefault || managing.busy}
            title={saved.isDefault ? 'Make others the default first' : undefined}
            onClick={deleteShown}
          >
            Delete
          </button>
          <AdjustButton className="" settingsName={saved.isDefault ? undefined : saved.name}>
            Adjust with these
          </AdjustButton>
        </div>
      </div>
      {managing.failure}
      {deleted && (
        <Notice>
          <span>The settings named {deleted.name} are deleted. Past adjustments keep their own copy.</span>
          <button onClick={() => restore(deleted)}>Undo</button>
        </Notice>
      )}
      <SettingsForm saved={saved} edits={edits} references={referenceFrames} onSubmit={submit}>
        {submitted && saving.failure}
        <div className="buttons">
          <button className="primary" disabled={saving.busy} onClick={submit}>
            Save
          </button>
          <button type="button" onClick={() => setNaming('saveAs')}>
            Save as…
          </button>
          {isEdited && (
            <button type="button" onClick={discard}>
              Discard edits
            </button>
          )}
          <span role="status">
            {isEdited && `Not saved: ${editedLabels(edits)}.`}
            {!isEdited &&
              justSaved === saved.name &&
              (saved.isDefault
                ? 'Saved. They apply from the next adjustment on.'
                : 'Saved. Re-adjust takes them once they are the default.')}
          </span>
        </div>
      </SettingsForm>
      {naming && (
        <NameDialog
          purpose={naming}
          saved={saved}
          edits={edits}
          names={savedSettings.map(({ name }) => name)}
          onDone={(name) => {
            show(name)
            setJustSaved(naming === 'saveAs' ? name : null)
          }}
          onClose={() => setNaming(null)}
        />
      )}
    </>
  )
}
