/** What the user has changed in the form, over the saved settings. */
import { SETTING_LIST, type Setting } from './setting-list'
import type { Settings, SettingsInput } from './settings-data'

/** Drafts by the keys of their settings. */
export type Edits = Record<string, unknown>
type Tree = Record<string, unknown>

export const valueAt = (settings: Settings, key: string): unknown =>
  key.split('.').reduce<unknown>((group, name) => (group as Tree)[name], settings)

function withValueAt(tree: Tree, key: string, value: unknown): Tree {
  const [name = '', ...rest] = key.split('.')
  return { ...tree, [name]: rest.length === 0 ? value : withValueAt(tree[name] as Tree, rest.join('.'), value) }
}

export const draftOf = (saved: Settings, edits: Edits, { key, control }: Setting): unknown =>
  key in edits ? edits[key] : control.draftOf(valueAt(saved, key))

/** The whole settings, since saving replaces them all. Whatever was not edited stays as it was saved. */
export function editedSettings(saved: Settings, edits: Edits): SettingsInput {
  let input = withValueAt(saved, 'datum.reference', saved.datum.reference?.id)
  for (const { key, label, control } of SETTING_LIST) {
    if (key in edits) input = withValueAt(input, key, control.inputOf(edits[key], label))
  }
  return input
}
