/** The epoch at which a page gives its sites. It lives in the address as `epoch`. */
import { useId, useState } from 'react'
import { editable } from './format'
import type { SetParams } from './url-state'

const DECIMAL_YEAR = /^(19|20|21)\d\d(\.\d+)?$/
const DATE = /^((?:19|20|21)\d\d-\d\d-\d\d)([T ]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?Z?)?$/

/** The two spellings that the field offers. The server reads them. */
function isEpoch(text: string): boolean {
  const date = DATE.exec(text)?.[1]
  if (!date) return DECIMAL_YEAR.test(text)
  // A day that the month does not have runs over into the next.
  return !Number.isNaN(Date.parse(date)) && new Date(date).toISOString().startsWith(date)
}

/** Null for the reference epoch. */
export function epochIn(params: URLSearchParams): string | null {
  const text = params.get('epoch')
  return text && isEpoch(text) ? text : null
}

interface Props {
  /** What an empty field stands for: an epoch, or words. */
  fallback: string | undefined
  params: URLSearchParams
  set: SetParams
}

export function EpochChoice(props: Props) {
  const chosen = props.params.get('epoch') ?? ''
  return <EpochForm key={chosen} chosen={chosen} {...props} />
}

function EpochForm({ chosen, fallback, set }: Props & { chosen: string }) {
  const id = useId()
  const [entered, setEntered] = useState(chosen)
  const isWrong = entered !== '' && !isEpoch(entered)
  function enter(input: HTMLInputElement): void {
    const text = input.value.trim()
    setEntered(text)
    if (text !== chosen && (text === '' || isEpoch(text))) set({ epoch: text })
  }
  return (
    <div className="epoch-choice">
      <label htmlFor={id}>Epoch</label>
      <input
        id={id}
        defaultValue={chosen}
        placeholder={editable(fallback)}
        title="A date such as 2020-01-01, or a year such as 2020.5"
        aria-invalid={isWrong}
        aria-describedby={isWrong ? `${id}-problem` : undefined}
        onBlur={({ currentTarget }) => enter(currentTarget)}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && enter(currentTarget)}
      />
      {isWrong && (
        <p id={`${id}-problem`} className="notice error" role="alert">
          That is no epoch. Write it as 2020-01-01 or 2020.5.
        </p>
      )}
    </div>
  )
}
