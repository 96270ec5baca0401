import type { SyntheticEvent } from 'react'
import { useAction } from '../ui/action'
import { Dialog } from '../ui/controls'
import { AXES, count, type Enu } from '../ui/format'
import { Field, textOf } from '../ui/forms'
import { changeWord, nameOf, type Axis, type Occupation } from './occupation-data'

const LABELS = { east: 'East', north: 'North', up: 'Up' }

const inCapitals = (axis: keyof Enu): Axis => axis.toUpperCase() as Axis

function millimetres(text: string | null, axis: keyof Enu): number {
  const value = Number((text ?? '0').replace(',', '.').replace('−', '-'))
  if (!Number.isFinite(value)) throw new Error(`"${LABELS[axis]} (mm)" is not a number. Give one such as -80.`)
  return value
}

export function OccupationDialog({ occupation, onClose }: { occupation: Occupation; onClose: () => void }) {
  const { run, busy, failure } = useAction()
  const { site, firstEpoch, days, overrideOutcome } = occupation
  const word = overrideOutcome?.override

  function submit(submitted: SyntheticEvent<HTMLFormElement>): void {
    submitted.preventDefault()
    const text = textOf(submitted.currentTarget)
    run(async () => {
      await changeWord(site, firstEpoch, {
        correctionMm: Object.fromEntries(AXES.map((axis) => [axis, millimetres(text(axis), axis)])),
        reject: AXES.filter((axis) => text(`reject ${axis}`) !== null).map(inCapitals),
        keep: text('keep') !== null,
      })
      onClose()
    })
  }

  return (
    <Dialog title={`The occupation of ${nameOf(occupation)}`} onClose={onClose}>
      <form className="occupation-form" onSubmit={submit}>
        <p>It has {count(days, 'day')}. What you say here holds for all of them, under any settings.</p>
        <fieldset>
          <legend>A known correction</legend>
          <div className="three">
            {AXES.map((axis) => (
              <Field key={axis} label={`${LABELS[axis]} (mm)`}>
                {(props) => (
                  <input
                    {...props}
                    name={axis}
                    placeholder="0"
                    defaultValue={word?.correctionMm[axis] === 0 ? '' : word?.correctionMm[axis]}
                  />
                )}
              </Field>
            ))}
          </div>
          <small>
            It is added to the coordinates in the files. If the antenna stood 80 mm higher than was entered, the mark
            came out 80 mm too high, so give −80 for up. Take it from the field log, not from the residual.
          </small>
        </fieldset>
        <fieldset>
          <legend>Components without weight</legend>
          <div className="three">
            {AXES.map((axis) => (
              <label key={axis} className="check">
                <input
                  type="checkbox"
                  name={`reject ${axis}`}
                  defaultChecked={word?.reject.includes(inCapitals(axis))}
                />{' '}
                Reject {axis}
              </label>
            ))}
          </div>
        </fieldset>
        <label className="check">
          <input type="checkbox" name="keep" defaultChecked={word?.keep} /> Keep the rest, whatever the tests say
        </label>
        {failure}
        <div className="buttons">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button className="primary" disabled={busy}>
            Save
          </button>
        </div>
      </form>
    </Dialog>
  )
}
