/** Changes to saved settings. Unsaved edits follow their set. */
import { graphql } from '../client/graphql'
import { refresh, request } from '../client/request'
import { rethrowInAppWords } from './app-words'
import { adjustsAfterImport, editedSettings, type Edits } from './edits'
import type { Saved } from './settings-data'
import { setUnsaved } from './unsaved'

const SAVE = graphql(`
  mutation SaveSettings(
    $name: String
    $settings: SettingsInput
    $makeDefault: Boolean
    $adjustAfterImport: Boolean
    $replace: Boolean
  ) {
    saveSettings(
      name: $name
      settings: $settings
      makeDefault: $makeDefault
      adjustAfterImport: $adjustAfterImport
      replace: $replace
    ) {
      name
    }
  }
`)
const RENAME = graphql(`
  mutation RenameSettings($name: String!, $newName: String!) {
    renameSettings(name: $name, newName: $newName) {
      name
    }
  }
`)
const DELETE = graphql(`
  mutation DeleteSettings($name: String!) {
    deleteSettings(name: $name)
  }
`)

interface Target {
  name: string
  replace: boolean
  makeDefault?: boolean
}

/** Under their own name, unless another is given. */
export async function save(
  saved: Saved,
  edits: Edits,
  target: Target = { name: saved.name, replace: true },
): Promise<void> {
  const settings = editedSettings(saved.settings, edits)
  const adjustAfterImport = adjustsAfterImport(saved, edits)
  await request(SAVE, { ...target, settings, adjustAfterImport }).catch(rethrowInAppWords)
  // The form would otherwise show the old values until the new ones have come.
  await refresh()
  setUnsaved(saved.name, {})
  setUnsaved(target.name, {})
}

/** Saves one setting, and leaves any other edits of the form unsaved. */
export const saveOne = (saved: Saved, key: string, draft: unknown): Promise<unknown> =>
  request(SAVE, { name: saved.name, settings: editedSettings(saved.settings, { [key]: draft }) }).catch(
    rethrowInAppWords,
  )

export const makeDefault = (name: string) => request(SAVE, { name, makeDefault: true })

export async function rename(name: string, newName: string, edits: Edits): Promise<void> {
  await request(RENAME, { name, newName })
  setUnsaved(name, {})
  setUnsaved(newName, edits)
  await refresh()
}

export async function remove(name: string): Promise<void> {
  await request(DELETE, { name })
  setUnsaved(name, {})
}
