/** The kinds of control that a setting can have. */
import type { ReactNode } from 'react'
import { editable } from '../ui/format'
import { Field } from '../ui/forms'
import type { Data } from './settings-data'

export interface InputProps<Draft> {
  label: string
  hint: string
  draft: Draft
  onChange: (draft: unknown) => void
  references: Data['referenceFrames']
}

/** A draft is what the user has typed or chosen, which need not be a valid value yet. */
export interface Control<Value = unknown, Draft = unknown> {
  draftOf(value: Value): Draft
  /** As `SettingsInput` takes it. Throws an error that names the label where the draft is no value. */
  inputOf(draft: Draft, label: string): unknown
  /** In words, for the settings of an adjustment. */
  show(value: Value): string
  render(props: InputProps<Draft>): ReactNode
}

export const checkbox: Control<boolean, boolean> = {
  draftOf: (on) => on,
  inputOf: (on) => on,
  show: (on) => (on ? 'Yes' : 'No'),
  render: ({ label, hint, draft, onChange }) => (
    <div className="field">
      <label className="check">
        <input type="checkbox" checked={draft} onChange={({ target }) => onChange(target.checked)} /> {label}
      </label>
      <small>{hint}</small>
    </div>
  ),
}

/** A line of text. `whenEmpty` says what an empty one means. */
export function textControl<Value>(
  whenEmpty: string,
  write: (value: Value) => string,
  read: (text: string, label: string) => unknown,
): Control<Value, string> {
  return {
    draftOf: write,
    inputOf: (draft, label) => read(draft.trim(), label),
    show: (value) => write(value) || whenEmpty,
    render: ({ label, hint, draft, onChange }) => (
      <Field label={label} hint={hint}>
        {(props) => (
          <input {...props} value={draft} placeholder={whenEmpty} onChange={({ target }) => onChange(target.value)} />
        )}
      </Field>
    ),
  }
}

/** A list of texts, one to a line. */
export const lines: Control<string[], string> = {
  draftOf: (texts) => texts.join('\n'),
  inputOf: (draft) => draft.split('\n').filter((line) => line.trim() !== ''),
  show: (texts) => texts.join('; ') || 'None',
  render: ({ label, hint, draft, onChange }) => (
    <Field label={label} hint={hint}>
      {(props) => <textarea {...props} rows={3} value={draft} onChange={({ target }) => onChange(target.value)} />}
    </Field>
  ),
}

export const wordsIn = (line: string): string[] => line.split(/[\s,;]+/).filter(Boolean)

export const text = (whenEmpty: string) =>
  textControl<string | null>(
    whenEmpty,
    (value) => value ?? '',
    (line) => line || null,
  )

export const date = (whenEmpty: string) => textControl<string | null>(whenEmpty, editable, (line) => line || null)

export const siteCodes = (whenEmpty: string) =>
  textControl<string[] | null>(
    whenEmpty,
    (codes) => codes?.join(' ') ?? '',
    (line) => (line ? wordsIn(line) : null),
  )

export const number = (whenEmpty: string) =>
  textControl<number | null>(
    whenEmpty,
    (value) => String(value ?? ''),
    (line, label) => {
      const value = Number(line.replace(',', '.'))
      if (!Number.isFinite(value)) throw new Error(`"${label}" is not a number. Give one such as 1.5.`)
      return line ? value : null
    },
  )

export const numbers = (whenEmpty: string) =>
  textControl<number[]>(
    whenEmpty,
    (values) => values.join(' '),
    (line, label) => {
      const values = wordsIn(line).map(Number)
      if (!values.every(Number.isFinite) || /\d,\d/.test(line))
        throw new Error(
          `"${label}" is not a list of numbers. Write them with a decimal point, and blanks between them.`,
        )
      return values
    },
  )

export interface Choice {
  name: string
  hint: string
}

/** One value of an enum. The choice with the empty key stands for null. */
export function choice<Key extends string>(choices: Record<Key, Choice>): Control<Key | null, Key> {
  const draftOf = (value: Key | null): Key => value ?? ('' as Key)
  return {
    draftOf,
    inputOf: (draft) => (draft === '' ? null : draft),
    show: (value) => choices[draftOf(value)].name,
    render: ({ label, draft, onChange }) => (
      <Field label={label} hint={choices[draft].hint}>
        {(props) => (
          <select {...props} value={draft} onChange={({ target }) => onChange(target.value)}>
            {Object.entries<Choice>(choices).map(([key, { name }]) => (
              <option key={key} value={key}>
                {name}
              </option>
            ))}
          </select>
        )}
      </Field>
    ),
  }
}

export const reference: Control<{ id: string; name: string } | null, string> = {
  draftOf: (value) => value?.id ?? '',
  inputOf: (id) => id || null,
  show: (value) => value?.name ?? 'None',
  render: ({ label, hint, draft, onChange, references }) => (
    <Field label={label} hint={hint}>
      {(props) => (
        <select {...props} value={draft} onChange={({ target }) => onChange(target.value)}>
          <option value="">None</option>
          {references.map(({ id, name, frame }) => (
            <option key={id} value={id}>
              {name}
              {frame && ` (${frame})`}
            </option>
          ))}
        </select>
      )}
    </Field>
  ),
}

/** For a list that comes from a project file or the API. The form shows it if it has items, and can only remove them. */
export const keptList = <Item,>(showItem: (item: Item) => string): Control<Item[], Item[]> => ({
  draftOf: (items) => items,
  inputOf: (items) => items,
  show: (items) => items.map(showItem).join('; ') || 'None',
  render: ({ label, draft, onChange }) =>
    draft.length > 0 && (
      <div className="field kept-list" role="group" aria-label={label}>
        <strong>{label}</strong>
        {draft.map((item, i) => (
          <div key={i} className="buttons">
            {showItem(item)}
            <button
              className="link"
              aria-label={`Remove ${showItem(item)}`}
              onClick={() => onChange(draft.toSpliced(i, 1))}
            >
              Remove
            </button>
          </div>
        ))}
      </div>
    ),
})

/** A switch that follows other settings unless it is set. `whenUnset` says how. */
export function automaticOrYesNo(whenUnset: string): Control<boolean | null, string> {
  const names: Record<string, string> = { null: whenUnset, true: 'Yes', false: 'No' }
  return {
    draftOf: String,
    inputOf: (draft) => (draft === 'null' ? null : draft === 'true'),
    show: (value) => names[String(value)]!,
    render: ({ label, hint, draft, onChange }) => (
      <Field label={label} hint={hint}>
        {(props) => (
          <select {...props} value={draft} onChange={({ target }) => onChange(target.value)}>
            {Object.entries(names).map(([key, name]) => (
              <option key={key} value={key}>
                {name}
              </option>
            ))}
          </select>
        )}
      </Field>
    ),
  }
}
