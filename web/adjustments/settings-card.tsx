import { useState, type SyntheticEvent } from 'react'
import { graphql } from '../client/graphql'
import { request, useQuery } from '../client/request'
import { SettingValues } from '../settings/setting-values'
import { ALL_SETTINGS } from '../settings/settings-data'
import { useAction } from '../ui/action'
import { Card } from '../ui/layout'

const SETTINGS_OF = graphql(
  `
    query SettingsOfAdjustment($id: ID!) {
      adjustment(id: $id) {
        label
        settings {
          ...AllSettings
        }
      }
    }
  `,
  [ALL_SETTINGS],
)
const LABEL = graphql(`
  mutation Label($id: ID!, $label: String) {
    labelAdjustment(id: $id, label: $label) {
      id
    }
  }
`)

/** The settings that an adjustment ran with, and its label. */
export function SettingsCard({ id }: { id: string }) {
  const adjustment = useQuery(SETTINGS_OF, { id }).data?.adjustment
  if (!adjustment) return null
  return (
    <Card
      title={`Settings of adjustment ${id}`}
      actions={<LabelForm key={adjustment.label} id={id} label={adjustment.label ?? ''} />}
      wide
    >
      <SettingValues settings={adjustment.settings} />
    </Card>
  )
}

function LabelForm({ id, label }: { id: string; label: string }) {
  const { run, busy, failure } = useAction()
  const [typed, setTyped] = useState(label)
  function submit(event: SyntheticEvent): void {
    event.preventDefault()
    run(() => request(LABEL, { id, label: typed }))
  }
  return (
    <form className="buttons" onSubmit={submit}>
      <label className="check">
        Label
        <input
          value={typed}
          maxLength={200}
          size={26}
          placeholder="A few words to know it by"
          onChange={({ target }) => setTyped(target.value)}
        />
      </label>
      <button disabled={busy || typed.trim() === label}>Save the label</button>
      {failure}
    </form>
  )
}
