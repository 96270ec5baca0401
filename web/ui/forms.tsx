import { useId, type ReactNode } from 'react'

/** A labelled control, with a sentence that explains it. */
export function Field({
  label,
  hint,
  children,
}: {
  label: string
  hint?: string
  children: (props: { id: string; 'aria-describedby'?: string }) => ReactNode
}) {
  const id = useId()
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  )
}

/** A form's text fields, trimmed, with null for an empty one. */
export function textOf(form: HTMLFormElement): (name: string) => string | null {
  const data = new FormData(form)
  return (name) => {
    const value = data.get(name)
    return typeof value === 'string' && value.trim() !== '' ? value.trim() : null
  }
}
