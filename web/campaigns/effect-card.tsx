/** What a campaign did to the velocities: the adjustment less a trial that lacks only this campaign. */
import Link from 'next/link'
import { graphql, type ResultOf } from '../client/graphql'
import { request, useQuery } from '../client/request'
import { inAppWords } from '../settings/app-words'
import { listed } from '../settings/ties'
import { useAction } from '../ui/action'
import { AXES, fixed, type Enu } from '../ui/format'
import { Card, Numbers, Table } from '../ui/layout'
import { Await, Notice } from '../ui/states'
import { siteUrl } from '../ui/url-state'
import type { CampaignFit } from './dataset-data'

const START_TRIAL = graphql(`
  mutation StartTrial($without: ID!, $adjustment: ID!) {
    startTrial(without: $without, adjustment: $adjustment) {
      id
    }
  }
`)
const CANCEL_TRIAL = graphql(`
  mutation CancelTrial($id: ID!) {
    cancelAdjustment(id: $id) {
      id
    }
  }
`)
const EFFECT = graphql(`
  query CampaignEffect($trial: ID!, $adjustment: ID!) {
    compareAdjustments(from: $trial, to: $adjustment) {
      velocityRms {
        east
        north
        up
      }
      sites {
        code
        velocity {
          east
          north
          up
        }
        from {
          velocity: velocityAt {
            ellipse {
              semiMajor
            }
          }
        }
        to {
          velocity: velocityAt {
            ellipse {
              semiMajor
            }
          }
        }
      }
    }
  }
`)

const MOST_ROWS = 10

/** Heights are about three times as uncertain, and count that much less. */
const sizeOf = ({ east, north, up }: Enu): number => Math.hypot(east, north, up / 3)

interface Props {
  datasetId: string
  trial: CampaignFit['trial']
  adjustment: string
}

export function EffectCard({ datasetId, trial, adjustment }: Props) {
  const { run, busy, failure } = useAction()
  const isDone = trial?.status === 'SUCCEEDED'
  const isUnderWay = trial?.status === 'QUEUED' || trial?.status === 'RUNNING'
  const query = useQuery(EFFECT, isDone ? { trial: trial.id, adjustment } : null)
  const onMap = isDone && (
    <Link className="button" href={`/compare/?from=${trial.id}&to=${adjustment}`}>
      All changes on the map
    </Link>
  )
  return (
    <Card title="What it did to the velocities" actions={onMap} wide>
      <p className="hint">
        Adjustment {adjustment} less a trial with the same data and settings, but without this campaign. A trial never
        becomes the current adjustment.
      </p>
      {failure}
      {trial?.status === 'FAILED' && (
        <Notice tone="error">Without this campaign the adjustment fails. {inAppWords(trial.error ?? '')}</Notice>
      )}
      {isUnderWay && (
        <Notice>
          <span>The trial is {trial.status === 'QUEUED' ? 'waiting for a worker' : 'running'}…</span>
          <button disabled={busy} onClick={() => run(() => request(CANCEL_TRIAL, { id: trial.id }))}>
            Cancel
          </button>
        </Notice>
      )}
      {!isDone && !isUnderWay && (
        <div className="buttons">
          <button disabled={busy} onClick={() => run(() => request(START_TRIAL, { without: datasetId, adjustment }))}>
            Run the trial
          </button>
        </div>
      )}
      {isDone && (
        <Await query={query} what="the changes">
          {({ compareAdjustments }) => <Changes {...compareAdjustments} adjustment={adjustment} />}
        </Await>
      )}
    </Card>
  )
}

function Changes({
  sites,
  velocityRms,
  adjustment,
}: ResultOf<typeof EFFECT>['compareAdjustments'] & { adjustment: string }) {
  const changed = sites.filter(({ velocity }) => velocity).sort((a, b) => sizeOf(b.velocity!) - sizeOf(a.velocity!))
  const gained = sites.filter(({ from, to }) => to?.velocity && !from?.velocity).map(({ code }) => code)
  const added = sites.filter(({ from, to }) => to && !to.velocity && !from).map(({ code }) => code)
  return (
    <>
      <p>
        {velocityRms &&
          `RMS of the changes: ${AXES.map((axis) => `${fixed(velocityRms[axis])} ${axis}`).join(', ')} mm/yr. `}
        {gained.length > 0 && `Without it there is no velocity for ${listed(gained)}. `}
        {added.length > 0 && `No other solution holds ${listed(added)}. `}
        {changed.length > MOST_ROWS && `These are the ${MOST_ROWS} largest changes.`}
      </p>
      {changed.length > 0 && (
        <Table
          label="Changes of velocity"
          headings={['Site', '#East (mm/yr)', '#North (mm/yr)', '#Up (mm/yr)', '#Horizontal σ without it', '#With it']}
        >
          {changed.slice(0, MOST_ROWS).map(({ code, velocity, from, to }) => (
            <tr key={code}>
              <th scope="row">
                <Link href={siteUrl(code, adjustment)}>{code}</Link>
              </th>
              <Numbers
                values={[
                  ...AXES.map((axis) => fixed(velocity?.[axis])),
                  ...[from, to].map((side) => fixed(side?.velocity?.ellipse.semiMajor)),
                ]}
              />
            </tr>
          ))}
        </Table>
      )}
    </>
  )
}
