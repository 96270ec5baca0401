/** The controls for a solution's options, which the import and the corrections share. An empty one says nothing. */
import { useId } from 'react'
import { Field } from '../ui/forms'
import type { FormText } from './form-dialog'

export const KINDS = { CAMPAIGN: 'Campaign', PERMANENT: 'Permanent' }
export const CONSTRAINTS = { removed: 'Take them out', kept: 'Keep them' }
export const TRANSFORMATIONS = {
  TRS: 'Seven parameters',
  TR: 'Translation and rotation',
  T: 'Translation',
  none: 'None: it is in the frame',
}

interface ChoiceProps {
  label: string
  name: string
  /** The words for saying nothing. Without them, one of the choices must be made. */
  unset?: string
  choices: Record<string, string>
  value?: string
}

export const Choice = ({ label, name, unset, choices, value }: ChoiceProps) => (
  <Field label={label}>
    {(props) => (
      <select {...props} name={name} defaultValue={value}>
        {unset && <option value="">{unset}</option>}
        {Object.entries(choices).map(([choice, words]) => (
          <option key={choice} value={choice}>
            {words}
          </option>
        ))}
      </select>
    )}
  </Field>
)

interface TextProps {
  label: string
  name: string
  hint?: string
  placeholder?: string
  value?: string | number | null
  required?: boolean
  suggestions?: string[]
}

export function TextField({ label, hint, value, suggestions, ...input }: TextProps) {
  const list = useId()
  return (
    <Field label={label} hint={hint}>
      {(props) => (
        <>
          <input {...props} {...input} defaultValue={value ?? ''} list={suggestions && list} autoComplete="off" />
          {suggestions && (
            <datalist id={list}>
              {[...new Set(suggestions)].map((text) => (
                <option key={text} value={text} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Field>
  )
}

export const kindIn = (text: FormText) => (text('kind') as keyof typeof KINDS | null) ?? undefined

export const helmertIn = (text: FormText): string | undefined => text('helmert')?.replace('none', '')

export const removeConstraintsIn = (text: FormText): boolean | undefined =>
  text('constraints') === null ? undefined : text('constraints') === 'removed'

export const renameIn = (text: FormText): { from: string; to: string }[] | undefined =>
  text('rename')
    ?.split(/[,;]/)
    .map((pair) => {
      const [from, to, more] = pair.split('=').map((part) => part.trim())
      if (!from || !to || more !== undefined) throw new Error('Write new codes as OLD=NEW, with commas between them.')
      return { from, to }
    })
