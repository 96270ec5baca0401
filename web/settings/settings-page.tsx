'use client'
import { useState, type SyntheticEvent } from 'react'
import { request, useQuery } from '../client/request'
import { useAction } from '../ui/action'
import { Field, textOf } from '../ui/forms'
import { Card } from '../ui/layout'
import { Await, Notice } from '../ui/states'
import { useUrlState } from '../ui/url-state'
import { editedSettings, type Edits } from './edits'
import { SettingsCards } from './settings-cards'
import { SAVE, SETTINGS, type Saved } from './settings-data'

export function SettingsPage() {
  const [params, set] = useUrlState()
  const { run, busy, failure } = useAction()
  const [done, setDone] = useState(false)
  const [edits, setEdits] = useState<Edits>({})

  function submit(event: SyntheticEvent<HTMLFormElement>, saved: Saved): void {
    event.preventDefault()
    const text = textOf(event.currentTarget)
    run(async () => {
      const { saveSettings } = await request(SAVE, {
        name: text('name'),
        makeDefault: text('makeDefault') !== null,
        adjustAfterImport: text('adjustAfterImport') !== null,
        settings: editedSettings(saved.settings, edits),
      })
      set({ name: saveSettings.name })
      setEdits({})
      setDone(true)
    })
  }

  return (
    <div className="page">
      <Await query={useQuery(SETTINGS, {})} what="the settings">
        {({ savedSettings, referenceFrames }) => {
          const saved = savedSettings.find(({ name }) => name === params.get('name')) ?? savedSettings[0]!
          return (
            <>
              <div className="page-head">
                <h1>Settings</h1>
                <select
                  aria-label="Saved settings"
                  value={saved.name}
                  onChange={({ target }) => {
                    set({ name: target.value })
                    setEdits({})
                    setDone(false)
                  }}
                >
                  {savedSettings.map(({ name, isDefault }) => (
                    <option key={name} value={name}>
                      {name}
                      {isDefault && ' (in use)'}
                    </option>
                  ))}
                </select>
              </div>
              <form
                key={JSON.stringify(saved)}
                className="cards"
                onSubmit={(event) => submit(event, saved)}
                onChange={() => setDone(false)}
              >
                <SettingsCards
                  saved={saved.settings}
                  edits={edits}
                  onEdit={(key, draft) => setEdits({ ...edits, [key]: draft })}
                  references={referenceFrames}
                />
                <Card title="Saving" wide>
                  <Field label="Name" hint="A new name keeps the old settings beside these.">
                    {(props) => <input {...props} name="name" defaultValue={saved.name} />}
                  </Field>
                  <label className="check">
                    <input type="checkbox" name="makeDefault" defaultChecked /> Put them in use, in place of any others
                  </label>
                  <label className="check">
                    <input type="checkbox" name="adjustAfterImport" defaultChecked={saved.adjustAfterImport} />{' '}
                    Re-adjust by itself when an import ends, once for the whole batch
                  </label>
                  {failure}
                  {done && <Notice tone="success">Saved. They apply from the next adjustment on.</Notice>}
                  <div className="buttons">
                    <button className="primary" disabled={busy}>
                      Save
                    </button>
                  </div>
                </Card>
              </form>
            </>
          )
        }}
      </Await>
    </div>
  )
}
