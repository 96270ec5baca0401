import { useState, type SyntheticEvent } from 'react'
import { graphql } from '../client/graphql'
import { request } from '../client/request'
import { useAction } from '../ui/action'
import { AXES, count, day, fixed, moment, words } from '../ui/format'
import { textOf } from '../ui/forms'
import { Card, Numbers, Table } from '../ui/layout'
import { Notice } from '../ui/states'
import {
  describeWord,
  giveVerdict,
  isAbout,
  pointsOf,
  type Point,
  type PointName,
  type Verdict,
  type Word,
} from './points'
import type { Estimate } from './site-data'

const POINTS = graphql(`
  query Points($code: String!, $adjustment: ID) {
    site(code: $code) {
      estimate(adjustment: $adjustment) {
        series {
          epochs
          solutionIds
          fromCampaign
          rejected
        }
      }
    }
  }
`)

const FIRST_ROWS = 8
const HEADINGS = ['Epoch', 'Solution', '#East (mm)', '#North (mm)', '#Up (mm)', '#Test (σ)', 'Your word', 'Actions']

interface Row {
  word?: Word
  outlier?: Estimate['outliers'][number]
}

/** One for each point. Those with a word of the user come first, and then the others by their test. */
function rowsOf({ outliers, overrideOutcomes: words }: Estimate): Row[] {
  const wordOn = (point: PointName): Word | undefined =>
    words.find((word) => word.solutionId !== null && isAbout(word, point)) ?? words.find((word) => isAbout(word, point))
  const rows = outliers.map((outlier) => ({ outlier, word: wordOn(outlier) }))
  const spoken = words.flatMap((word): Row[] => {
    const own = rows.filter((row) => row.word === word)
    return own.length > 0 ? own : [{ word }]
  })
  const testOf = ({ outlier }: Row): number => outlier?.test ?? Number.MAX_VALUE
  return [...spoken, ...rows.filter(({ word }) => !word).sort((a, b) => testOf(b) - testOf(a))]
}

/** Throws where there is none. */
async function pointsOn(wanted: string, code: string, adjustment: string): Promise<Point[]> {
  const series = (await request(POINTS, { code, adjustment })).site?.estimate?.series
  const points = (series?.epochs ?? []).map((epoch, i) => ({
    epoch,
    solutionId: series!.solutionIds[i]!,
    fromCampaign: series!.fromCampaign[i]!,
    rejected: series!.rejected[i]!,
  }))
  const own = points.filter(({ epoch }) => day(epoch) === wanted)
  if (own.length > 0) return own
  const away = ({ epoch }: Point): number => Math.abs(Date.parse(day(epoch)) - Date.parse(wanted))
  const [nearest] = points.sort((a, b) => away(a) - away(b))
  throw new Error(`${code} has no point in use on ${wanted}. The nearest is on ${day(nearest?.epoch)}.`)
}

export function OutliersCard({ code, estimate }: { code: string; estimate: Estimate }) {
  const { run, busy, failure } = useAction()
  const [all, setAll] = useState(false)
  const [ambiguous, setAmbiguous] = useState<Point[]>([])
  const { outliers, points } = estimate
  const rows = rowsOf(estimate)
  const components = outliers.filter(({ component }) => component).length
  const whole = outliers.length - components

  function give(named: PointName[], verdict: Verdict | null): void {
    setAmbiguous([])
    run(() => Promise.all(named.map((point) => giveVerdict(code, point, verdict))))
  }
  function rejectDay(submitted: SyntheticEvent<HTMLFormElement>): void {
    submitted.preventDefault()
    const wanted = textOf(submitted.currentTarget)('day') ?? ''
    setAmbiguous([])
    run(async () => {
      const found = await pointsOn(wanted, code, estimate.adjustment.id)
      if (found.length > 1) setAmbiguous(found)
      else await giveVerdict(code, found[0]!, 'REJECT')
    })
  }

  const form = (
    <form className="buttons" onSubmit={rejectDay}>
      <input name="day" type="date" required aria-label="The day of a point to reject" />
      <button disabled={busy}>Reject that day</button>
    </form>
  )
  return (
    <Card title="Outliers" actions={form} wide>
      {failure}
      {ambiguous.length > 0 && (
        <Notice>
          <span>
            {code} has {count(ambiguous.length, 'point')} on that day.
          </span>
          {ambiguous.map((point) => (
            <button key={point.solutionId + point.epoch} onClick={() => give([point], 'REJECT')}>
              Reject the {point.fromCampaign ? 'campaign' : 'permanent'} point of {point.epoch.slice(11, 16)}
            </button>
          ))}
          <button onClick={() => give(ambiguous, 'REJECT')}>Reject all</button>
          <button onClick={() => setAmbiguous([])}>Cancel</button>
        </Notice>
      )}
      <p className="hint">
        {whole === 0 ? 'None' : whole.toLocaleString('en')} of {count(points, 'point')} rejected
        {components > 0 && ` as a whole, and ${count(components, 'single component')}`}. They stay in their files and in
        the plots. Click a point there to keep or reject it.
      </p>
      {rows.length > 0 && (
        <Table label="Outliers" headings={HEADINGS}>
          {rows.slice(0, all ? undefined : FIRST_ROWS).map(({ word, outlier }, i) => {
            const point = outlier ?? pointsOf(word!)
            return (
              <tr key={i}>
                <td className="nowrap">
                  {moment(point.epoch)}
                  {outlier?.component && <small>{words(outlier.component)} only</small>}
                </td>
                <td>{outlier?.solution ?? word?.override.solution ?? 'all of that day'}</td>
                <Numbers values={[...AXES.map((axis) => fixed(outlier?.residual[axis], 1)), fixed(outlier?.test, 1)]} />
                <td>{word && describeWord(word)}</td>
                <td>
                  {!word && outlier?.component && outlier.test === null ? (
                    'See Occupations'
                  ) : (
                    <button
                      aria-label={`${word ? 'Undo your word on' : 'Keep'} the point of ${moment(point.epoch)}`}
                      disabled={busy}
                      onClick={() => (word ? give([pointsOf(word)], null) : give([point], 'KEEP'))}
                    >
                      {word ? 'Undo' : 'Keep'}
                    </button>
                  )}
                </td>
              </tr>
            )
          })}
        </Table>
      )}
      {!all && rows.length > FIRST_ROWS && (
        <button className="more" onClick={() => setAll(true)}>
          List all {rows.length}
        </button>
      )}
    </Card>
  )
}
