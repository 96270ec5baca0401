import { useState } from 'react'
import { useAction } from '../ui/action'
import { fixed } from '../ui/format'
import { Notice } from '../ui/states'
import { changeWord, nameOf, type Occupation, type WordChanges } from './occupation-data'
import { OccupationDialog } from './occupation-dialog'
import './occupations.css'
import { WordList } from './word-list'

type Doubt = NonNullable<Occupation['heightDoubt']>

const CONSEQUENCES: Record<Doubt['status'], string> = {
  REJECTED: 'It has no weight.',
  DOUBTFUL: 'It is still in use, and biases the vertical velocity.',
  UNDECIDED: 'The data cannot tell whether this occupation is wrong, or another, or none. Check the field log.',
}

const FIRST_NOTICES = 4

export const sizeOf = ({ error, errorSigma }: Doubt): string =>
  `${fixed(Math.abs(error), 0)} ± ${fixed(errorSigma, 0)} mm too ${error > 0 ? 'high' : 'low'}`

/** A notice for each doubted height that still has weight. The table of occupations has the rejected ones too. */
export function HeightDoubts({ occupations }: { occupations: Occupation[] }) {
  const [all, setAll] = useState(false)
  const doubted = occupations.filter(({ heightDoubt }) => heightDoubt && heightDoubt.status !== 'REJECTED')
  return (
    <>
      {doubted.slice(0, all ? undefined : FIRST_NOTICES).map((occupation) => (
        <DoubtNotice key={occupation.site + occupation.firstEpoch} occupation={occupation} />
      ))}
      {!all && doubted.length > FIRST_NOTICES && (
        <button className="more" onClick={() => setAll(true)}>
          Show all {doubted.length} heights in doubt
        </button>
      )}
    </>
  )
}

function DoubtNotice({ occupation }: { occupation: Occupation }) {
  const { run, busy, failure } = useAction()
  const [correcting, setCorrecting] = useState(false)
  const { site, firstEpoch, overrideOutcome: word } = occupation
  const doubt = occupation.heightDoubt!
  const name = nameOf(occupation)
  const say = (changes: WordChanges) => (): void => run(() => changeWord(site, firstEpoch, changes))
  const isAnswered = word?.outcome === 'PENDING'
  return (
    <Notice tone={isAnswered ? 'info' : 'warning'}>
      <span>
        <strong>The height of {name} is in doubt.</strong> It {doubt.status === 'UNDECIDED' ? 'may be' : 'is'}{' '}
        {sizeOf(doubt)}. {CONSEQUENCES[doubt.status]}
      </span>
      {word && <WordList site={site} firstEpoch={firstEpoch} word={word} />}
      {!isAnswered && (
        <div className="buttons">
          <button aria-label={`Correct ${name}`} onClick={() => setCorrecting(true)}>
            Correct…
          </button>
          {word?.outcome !== 'DECLINED' && (
            <button
              aria-label={`Reject the height of ${name}`}
              disabled={busy}
              onClick={say({ reject: [...(word?.override.reject ?? []), 'UP'] })}
            >
              Reject the height
            </button>
          )}
          <button aria-label={`Keep ${name}`} disabled={busy} onClick={say({ keep: true })}>
            Keep
          </button>
        </div>
      )}
      {failure}
      {correcting && <OccupationDialog occupation={occupation} onClose={() => setCorrecting(false)} />}
    </Notice>
  )
}
