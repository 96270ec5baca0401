import { useState } from 'react'
import { graphql } from '../client/graphql'
import { request } from '../client/request'
import { useAction } from '../ui/action'
import { AXES, count, fixed, moment } from '../ui/format'
import { textOf } from '../ui/forms'
import { Card, Numbers, Table } from '../ui/layout'
import type { Estimate, Site } from './site-data'

const OVERRIDE = graphql(`
  mutation Override($site: String!, $epoch: DateTime!, $verdict: Verdict) {
    overrideOutlier(site: $site, epoch: $epoch, verdict: $verdict) {
      epoch
    }
  }
`)

const FIRST_ROWS = 8
const HALF_DAY_MS = 43_200_000

export function OutliersCard({
  site: { code, overrides },
  estimate: { outliers, points },
}: {
  site: Site
  estimate: Estimate
}) {
  const { run, busy, failure } = useAction()
  const [all, setAll] = useState(false)
  const override = (epoch: string, verdict: 'KEEP' | 'REJECT' | null): void =>
    run(() => request(OVERRIDE, { site: code, epoch, verdict }))
  const isNear = (a: { epoch: string }) => (b: { epoch: string }) =>
    Math.abs(Date.parse(a.epoch) - Date.parse(b.epoch)) <= HALF_DAY_MS
  const rows = [
    ...overrides.map(({ epoch, verdict }) => ({ epoch, verdict, outlier: outliers.find(isNear({ epoch })) })),
    ...outliers
      .filter((outlier) => !overrides.some(isNear(outlier)))
      .sort((a, b) => (b.test ?? Infinity) - (a.test ?? Infinity))
      .map((outlier) => ({ epoch: outlier.epoch, verdict: null, outlier })),
  ]
  const form = (
    <form
      className="buttons"
      onSubmit={(event) => {
        event.preventDefault()
        override(textOf(event.currentTarget)('day') ?? '', 'REJECT')
      }}
    >
      <input name="day" type="date" required aria-label="The day of a point to reject" />
      <button disabled={busy}>Reject that day</button>
    </form>
  )
  return (
    <Card title="Outliers" actions={form} wide>
      {failure}
      <p className="hint">
        {outliers.length === 0 ? 'None' : outliers.length.toLocaleString('en')} of {count(points, 'point')} rejected.
        They stay in their files and in the plots. Your word holds from the next adjustment on.
      </p>
      {rows.length > 0 && (
        <Table
          label="Outliers"
          headings={['Epoch', '#East (mm)', '#North (mm)', '#Up (mm)', '#Test (σ)', 'Your word', 'Actions']}
        >
          {rows.slice(0, all ? undefined : FIRST_ROWS).map(({ epoch, verdict, outlier }, i) => (
            <tr key={i}>
              <td className="nowrap">{moment(epoch)}</td>
              <Numbers values={[...AXES.map((axis) => fixed(outlier?.residual[axis], 1)), fixed(outlier?.test, 1)]} />
              <td>{verdict?.toLowerCase()}</td>
              <td>
                <button
                  aria-label={`${verdict ? 'Undo your word on' : 'Keep'} the point of ${moment(epoch)}`}
                  disabled={busy}
                  onClick={() => override(epoch, verdict ? null : 'KEEP')}
                >
                  {verdict ? 'Undo' : 'Keep'}
                </button>
              </td>
            </tr>
          ))}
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
