import { useEffect, useId, useRef, type ReactNode } from 'react'

interface SegmentedProps<Value> {
  label: string
  value: Value
  options: readonly (readonly [Value, string])[]
  onChange: (value: Value) => void
}

export function Segmented<Value extends string>({ label, value, options, onChange }: SegmentedProps<Value>) {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {options.map(([option, text]) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </div>
  )
}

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

/** A modal dialog that is open while it is rendered. */
export function Dialog({ title, onClose, children }: { title: string; onClose: () => void; children: ReactNode }) {
  const dialog = useRef<HTMLDialogElement>(null)
  useEffect(() => dialog.current?.showModal(), [])
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <h2>{title}</h2>
      {children}
    </dialog>
  )
}

/** A button that opens a small panel. Escape or a click elsewhere closes it. */
export function Menu({ label, children }: { label: string; children: ReactNode }) {
  const details = useRef<HTMLDetailsElement>(null)
  useEffect(() => {
    const close = (event: Event): void => {
      const leaving =
        event instanceof KeyboardEvent ? event.key === 'Escape' : !details.current?.contains(event.target as Node)
      if (leaving) details.current?.removeAttribute('open')
    }
    const stop = new AbortController()
    for (const type of ['pointerdown', 'keydown']) document.addEventListener(type, close, { signal: stop.signal })
    return () => stop.abort()
  }, [])
  return (
    <details ref={details} className="menu">
      <summary>{label}</summary>
      <div className="menu-panel">{children}</div>
    </details>
  )
}

/** A table that scrolls sideways on a narrow screen. Headings that start with # are those of numbers. */
export function Table({ label, headings, children }: { label: string; headings: string[]; children: ReactNode }) {
  return (
    <div className="scroll" tabIndex={0} role="region" aria-label={label}>
      <table>
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading} scope="col" className={heading.startsWith('#') ? 'number' : undefined}>
                {heading.replace('#', '')}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  )
}

export const Numbers = ({ values }: { values: string[] }) =>
  values.map((value, i) => (
    <td key={i} className="number">
      {value}
    </td>
  ))

export const Facts = ({ facts }: { facts: Record<string, ReactNode> }) => (
  <dl className="facts">
    {Object.entries(facts).map(([name, value]) => (
      <div key={name}>
        <dt>{name}</dt>
        <dd>{value}</dd>
      </div>
    ))}
  </dl>
)

export function Card({
  title,
  actions,
  wide,
  children,
}: {
  title: string
  actions?: ReactNode
  wide?: boolean
  children: ReactNode
}) {
  return (
    <section className={wide ? 'card wide' : 'card'}>
      <div className="card-head">
        <h2>{title}</h2>
        {actions}
      </div>
      {children}
    </section>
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
