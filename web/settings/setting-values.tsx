/** Settings as they were, to read. */
import { Facts, Table } from '../ui/layout'
import { valueAt } from './edits'
import { SETTING_LIST, type Setting } from './setting-list'
import type { Settings } from './settings-data'

const shown = (settings: Settings, { key, control }: Setting): string => control.show(valueAt(settings, key))

export const SettingValues = ({ settings }: { settings: Settings }) => (
  <Facts facts={Object.fromEntries(SETTING_LIST.map((setting) => [setting.label, shown(settings, setting)]))} />
)

interface Side {
  id: string
  settings: Settings
}

/** The settings in which two adjustments differ, with both values. */
export function SettingDifferences({ from, to }: { from: Side; to: Side }) {
  const json = ({ settings }: Side, { key }: Setting): string => JSON.stringify(valueAt(settings, key))
  const differing = SETTING_LIST.filter((setting) => json(from, setting) !== json(to, setting))
  if (differing.length === 0) return null
  return (
    <Table label="Settings that differ" headings={['Setting', `In ${from.id}`, `In ${to.id}`]}>
      {differing.map((setting) => (
        <tr key={setting.key}>
          <th scope="row">{setting.label}</th>
          <td>{shown(from.settings, setting)}</td>
          <td>{shown(to.settings, setting)}</td>
        </tr>
      ))}
    </Table>
  )
}
