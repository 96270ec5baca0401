import { useState, type ReactNode } from 'react'
import { exported, type ExportOptions } from '../client/request'
import { useAttempt } from '../ui/action'
import { download } from '../ui/download'
import { AXES, day, fixed } from '../ui/format'
import { Numbers } from '../ui/layout'
import { sizeOf } from './height-doubts'
import { nameOf, type Occupation } from './occupation-data'
import { OccupationDialog } from './occupation-dialog'
import './occupations.css'
import { WordList } from './word-list'

const FIRST_ROWS = 20

interface Props<Row> {
  occupations: Row[]
  /** Of the first column, which `subjectOf` fills. */
  heading: string
  subjectOf: (occupation: Row) => ReactNode
}

const needsAttention = ({ heightDoubt, overrideOutcome }: Occupation): boolean =>
  heightDoubt !== null || overrideOutcome !== null

/** A long list is cut short, but never of an occupation with a doubt or a word. */
export function OccupationTable<Row extends Occupation>({ occupations, heading, subjectOf }: Props<Row>) {
  const [all, setAll] = useState(false)
  const [judged, setJudged] = useState<Occupation | null>(null)
  const shown = occupations.filter((occupation, i) => all || i < FIRST_ROWS || needsAttention(occupation))
  const components = AXES.map((axis) => (
    <th key={axis} scope="col" className="number">
      {axis}
    </th>
  ))
  return (
    <>
      <div className="scroll" tabIndex={0} role="region" aria-label="Occupations">
        <table className="occupations">
          <thead>
            <tr>
              <th scope="col" rowSpan={2}>
                {heading}
              </th>
              <th scope="col" rowSpan={2}>
                First day
              </th>
              <th scope="col" rowSpan={2} className="number">
                Days
              </th>
              <th scope="colgroup" colSpan={3} className="number">
                Repeatability (mm)
              </th>
              <th scope="colgroup" colSpan={3} className="number">
                Mean residual (mm)
              </th>
              <th scope="col" rowSpan={2}>
                Remarks
              </th>
              <th scope="col" rowSpan={2}>
                Actions
              </th>
            </tr>
            <tr>
              {components}
              {components}
            </tr>
          </thead>
          <tbody>
            {shown.map((occupation, i) => (
              <tr key={i}>
                <th scope="row">{subjectOf(occupation)}</th>
                <td className="nowrap">{day(occupation.firstEpoch)}</td>
                <Numbers
                  values={[
                    String(occupation.days),
                    ...AXES.map((axis) => fixed(occupation.repeatability?.[axis], 1)),
                    ...AXES.map((axis) => fixed(occupation.residual[axis], 1)),
                  ]}
                />
                <Remarks occupation={occupation} />
                <td>
                  <button
                    aria-label={`Edit the occupation of ${nameOf(occupation)}`}
                    onClick={() => setJudged(occupation)}
                  >
                    Edit…
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {shown.length < occupations.length && (
        <button className="more" onClick={() => setAll(true)}>
          List all {occupations.length}
        </button>
      )}
      {judged && <OccupationDialog occupation={judged} onClose={() => setJudged(null)} />}
    </>
  )
}

function Remarks({ occupation }: { occupation: Occupation }) {
  const { site, firstEpoch, days, rejectedDays, heightDoubt, overrideOutcome } = occupation
  return (
    <td className="remarks">
      {heightDoubt && (
        <div>
          <span className="badge error">
            {heightDoubt.status === 'REJECTED' ? 'height rejected' : 'height in doubt'}
          </span>{' '}
          {sizeOf(heightDoubt)}
        </div>
      )}
      {rejectedDays > 0 && heightDoubt?.status !== 'REJECTED' && (
        <div>
          Rejections on {rejectedDays} of {days} {days === 1 ? 'day' : 'days'}
        </div>
      )}
      {overrideOutcome && <WordList site={site} firstEpoch={firstEpoch} word={overrideOutcome} />}
    </td>
  )
}

export function RepeatabilityButton({ options }: { options: ExportOptions }) {
  const { run, busy, failure } = useAttempt()
  return (
    <>
      <button disabled={busy} onClick={() => run(() => exported('repeatability', options).then(download))}>
        Repeatability as CSV
      </button>
      {failure}
    </>
  )
}
