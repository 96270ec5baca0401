/** What the user has said of an occupation, each part with its own Undo. */
import { useAction } from '../ui/action'
import { AXES, fixed, words } from '../ui/format'
import { changeWord, nameOf, type Word, type WordChanges } from './occupation-data'

const OUTCOMES: Record<Word['outcome'], string> = {
  APPLIED: '',
  PENDING: 'From the next adjustment on.',
  DECLINED: 'Not rejected: the site cannot do without it. Enter a correction, or exclude the occupation.',
  NO_POINT: 'Without effect: this adjustment has no such occupation.',
}

export const signed = (value: number, decimals: number): string => `${value > 0 ? '+' : ''}${fixed(value, decimals)}`

function partsOf({ correctionMm, reject, keep }: Word['override']): { text: string; undo: WordChanges }[] {
  const corrected = AXES.filter((axis) => correctionMm[axis] !== 0)
  const amounts = corrected.map((axis) => `${axis} by ${signed(correctionMm[axis], 1)} mm`).join(', ')
  return [
    ...(corrected.length > 0 ? [{ text: `Correct ${amounts}`, undo: { correctionMm: null } }] : []),
    ...reject.map((axis) => ({
      text: `Reject ${words(axis)}`,
      undo: { reject: reject.filter((other) => other !== axis) },
    })),
    ...(keep ? [{ text: 'Keep', undo: { keep: false } }] : []),
  ]
}

/** `firstEpoch` is the day by which the occupation is shown. */
export function WordList({ site, firstEpoch, word }: { site: string; firstEpoch: string; word: Word }) {
  const { run, busy, failure } = useAction()
  const { override, outcome } = word
  return (
    <div className="word-list">
      {partsOf(override).map(({ text, undo }) => (
        <div key={text}>
          {text}{' '}
          <button
            className="link"
            aria-label={`Undo "${text}" for ${nameOf({ site, firstEpoch })}`}
            disabled={busy}
            onClick={() => run(() => changeWord(site, override.epoch, undo))}
          >
            Undo
          </button>
        </div>
      ))}
      {outcome !== 'APPLIED' && <small>{OUTCOMES[outcome]}</small>}
      {failure}
    </div>
  )
}
