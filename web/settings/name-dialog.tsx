import { useState, type SyntheticEvent } from 'react'
import { useAction } from '../ui/action'
import { Dialog } from '../ui/controls'
import { Field } from '../ui/forms'
import { Notice } from '../ui/states'
import type { Edits } from './edits'
import { rename, save } from './mutations'
import type { Saved } from './settings-data'

interface Props {
  purpose: 'saveAs' | 'rename'
  saved: Saved
  edits: Edits
  /** Of all saved settings. */
  names: string[]
  onDone: (name: string) => void
  onClose: () => void
}

/** Asks for a name. Other settings that have it are replaced only on a button that says so. */
export function NameDialog({ purpose, saved, edits, names, onDone, onClose }: Props) {
  const { run, busy, failure } = useAction()
  const [typed, setTyped] = useState(purpose === 'rename' ? saved.name : '')
  const [makeDefault, setMakeDefault] = useState(false)
  const name = typed.trim()
  const isTaken = names.includes(name) && !busy

  function send(replace: boolean): void {
    run(async () => {
      if (purpose === 'rename') await rename(saved.name, name, edits)
      else await save(saved, edits, { name, replace, makeDefault })
      onDone(name)
    })
  }
  function submit(event: SyntheticEvent): void {
    event.preventDefault()
    send(false)
  }

  return (
    <Dialog title={purpose === 'rename' ? `Rename ${saved.name}` : 'Save under another name'} onClose={onClose}>
      <form onSubmit={submit}>
        <Field label="Name">
          {(props) => (
            <input {...props} value={typed} maxLength={200} onChange={({ target }) => setTyped(target.value)} />
          )}
        </Field>
        {purpose === 'saveAs' && (
          <label className="check">
            <input type="checkbox" checked={makeDefault} onChange={({ target }) => setMakeDefault(target.checked)} />{' '}
            Make them the default
          </label>
        )}
        {isTaken && (purpose === 'saveAs' || name !== saved.name) && (
          <Notice tone="warning">
            <span>There are settings named {name} already.</span>
            {purpose === 'saveAs' && (
              <button type="button" onClick={() => send(true)}>
                Replace them
              </button>
            )}
          </Notice>
        )}
        {failure}
        <div className="buttons">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button className="primary" disabled={busy || isTaken || name === ''}>
            {purpose === 'rename' ? 'Rename' : 'Save'}
          </button>
        </div>
      </form>
    </Dialog>
  )
}
