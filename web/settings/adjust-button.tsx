import { useState } from 'react'
import { graphql } from '../client/graphql'
import { request, useQuery } from '../client/request'
import { useAction } from '../ui/action'
import { Dialog } from '../ui/controls'
import { editedLabels } from './edits'
import { save } from './mutations'
import { SETTINGS } from './settings-data'
import { useUnsaved } from './unsaved'

const START = graphql(`
  mutation Start($settingsName: String) {
    startAdjustment(settingsName: $settingsName, recommendedIfFirst: true) {
      id
    }
  }
`)

interface Props {
  /** Without it, the default settings. */
  settingsName?: string
  className?: string
  children: string
}

/** Starts an adjustment. Where settings have edits that are not saved, it asks first which to take. */
export function AdjustButton({ settingsName, className = 'primary', children }: Props) {
  const { run, busy, failure } = useAction()
  const [asking, setAsking] = useState(false)
  const unsaved = useUnsaved()
  const all = useQuery(SETTINGS, unsaved.size > 0 ? {} : null).data?.savedSettings ?? []
  const wanted = all.find(({ name, isDefault }) => (settingsName === undefined ? isDefault : name === settingsName))
  const candidates = settingsName === undefined ? [wanted, ...all] : [wanted]
  const edited = candidates.find((saved) => saved && unsaved.has(saved.name))
  const edits = (edited && unsaved.get(edited.name)) ?? {}
  const stillLoading = unsaved.size > 0 && all.length === 0

  function start(): void {
    setAsking(false)
    run(() => request(START, { settingsName }))
  }
  function saveAndStart(): void {
    setAsking(false)
    if (!edited) return
    run(async () => {
      await save(edited, edits)
      await request(START, { settingsName: edited.isDefault ? undefined : edited.name })
    })
  }

  return (
    <>
      <button
        type="button"
        className={className}
        disabled={busy || stillLoading}
        onClick={edited ? () => setAsking(true) : start}
      >
        {children}
      </button>
      {failure}
      {asking && edited && (
        <Dialog title="There are unsaved settings" onClose={() => setAsking(false)}>
          <p>
            You have edited the settings named {edited.name}, and not saved them: {editedLabels(edits)}.
          </p>
          <div className="buttons">
            <button type="button" onClick={() => setAsking(false)}>
              Cancel
            </button>
            <button type="button" onClick={start}>
              Adjust without the edits
            </button>
            <button type="button" className="primary" onClick={saveAndStart}>
              Save and adjust with them
            </button>
          </div>
        </Dialog>
      )}
    </>
  )
}
