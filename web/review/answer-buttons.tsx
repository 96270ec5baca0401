import { ANSWERS, choiceOf, type Answer } from '../site/decisions'
import { decidableOf, type Item } from './review-data'

interface Props {
  items: Item[]
  /** What the labels for screen readers call the events. */
  name: string
  /** The key that does the same as each button, if any. */
  keys?: Partial<Record<Answer, string>>
  onAnswer: (answer: Answer) => void
}

/** A button for each answer that would change any of the events. */
export function AnswerButtons({ items, name, keys = {}, onAnswer }: Props) {
  return ANSWERS.map((answer) => {
    const labels = new Set(items.flatMap((item) => choiceOf(decidableOf(item), answer)?.label ?? []))
    if (labels.size === 0) return null
    const label = labels.size === 1 ? [...labels][0] : 'Accept'
    const key = keys[answer]
    return (
      <button
        key={answer}
        className={key && answer === 'yes' ? 'primary' : undefined}
        aria-label={`${label} ${name}`}
        aria-keyshortcuts={key}
        onClick={() => onAnswer(answer)}
      >
        {label} {key && <kbd>{key}</kbd>}
      </button>
    )
  })
}
