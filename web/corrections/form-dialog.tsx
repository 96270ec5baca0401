/** A button that opens a form in a dialog, which closes once the change is made. */
import { useState, type ReactNode, type SyntheticEvent } from 'react'
import { rethrowInAppWords } from '../settings/app-words'
import { useAction } from '../ui/action'
import { Dialog } from '../ui/controls'
import { textOf } from '../ui/forms'
import './corrections.css'

export type FormText = ReturnType<typeof textOf>

interface Props {
  /** On the button that opens it. */
  opener: string
  /** Of the dialog. It is also the button's name for a screen reader, so it starts with the button's text. */
  title: string
  /** On the button that makes the change. */
  confirm: string
  onSubmit: (text: FormText) => Promise<unknown>
  children: ReactNode
}

export function FormDialog({ opener, ...props }: Props) {
  const [isOpen, setOpen] = useState(false)
  return (
    <>
      <button type="button" aria-label={props.title} onClick={() => setOpen(true)}>
        {opener}
      </button>
      {isOpen && <OpenForm {...props} onClose={() => setOpen(false)} />}
    </>
  )
}

function OpenForm({ title, confirm, onSubmit, onClose, children }: Omit<Props, 'opener'> & { onClose: () => void }) {
  const { run, busy, failure } = useAction()
  function submit(event: SyntheticEvent<HTMLFormElement>): void {
    event.preventDefault()
    const text = textOf(event.currentTarget)
    run(() => onSubmit(text).then(onClose, rethrowInAppWords))
  }
  return (
    <Dialog title={title} onClose={onClose}>
      <form className="correction" onSubmit={submit}>
        {children}
        {failure}
        <div className="buttons">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button className="primary" disabled={busy}>
            {confirm}
          </button>
        </div>
      </form>
    </Dialog>
  )
}
