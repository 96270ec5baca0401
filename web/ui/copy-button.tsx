import { useState } from 'react'

/** Browsers keep the clipboard from a page that comes over plain HTTP from another machine, but let it copy a selection. */
async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text)
    return true
  } catch {
    const area = Object.assign(document.createElement('textarea'), { value: text, className: 'unseen' })
    document.body.append(area)
    area.select()
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else works without the clipboard
    const done = document.execCommand('copy')
    area.remove()
    return done
  }
}

export function CopyButton({ label, text }: { label: string; text: string }) {
  const [outcome, setOutcome] = useState('')
  const report = (done: boolean): void =>
    setOutcome(done ? 'Copied.' : 'The browser refuses. Select the text and copy it.')
  return (
    <div className="buttons">
      <button onClick={() => void copy(text).then(report)} onBlur={() => setOutcome('')}>
        {label}
      </button>
      <small role="status">{outcome}</small>
    </div>
  )
}
