/** What the user has changed in the form, over the saved settings. */
import { SETTING_LIST, type Setting } from './setting-list'
import type { Saved, Settings, SettingsInput } from './settings-data'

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

/** It belongs to a saved set and not to an adjustment, but is edited and saved with the settings. */
export const ADJUST_AFTER_IMPORT = 'adjustAfterImport'

export const adjustsAfterImport = (saved: Saved, edits: Edits): boolean =>
  (edits[ADJUST_AFTER_IMPORT] as boolean | undefined) ?? saved.adjustAfterImport

/** A draft that is what was saved is no edit. */
export function withEdit(saved: Saved, edits: Edits, key: string, draft: unknown): Edits {
  const setting = SETTING_LIST.find((entry) => entry.key === key)
  const original = setting ? draftOf(saved.settings, {}, setting) : saved.adjustAfterImport
  const others = Object.fromEntries(Object.entries(edits).filter(([other]) => other !== key))
  return JSON.stringify(draft) === JSON.stringify(original) ? others : { ...others, [key]: draft }
}

export const editedLabels = (edits: Edits): string =>
  Object.keys(edits)
    .map((key) => SETTING_LIST.find((entry) => entry.key === key)?.label ?? 'Re-adjust after an import')
    .join('; ')
