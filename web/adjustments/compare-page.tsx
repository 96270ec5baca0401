'use client'
import Link from 'next/link'
import { useMemo } from 'react'
import { graphql, type ResultOf } from '../client/graphql'
import { useQuery } from '../client/request'
import { MapTools } from '../map/map-tools'
import { MapView } from '../map/map-view'
import type { MapSite } from '../map/scene'
import { useMap } from '../map/use-map'
import { describeChange } from '../settings/app-words'
import { SettingDifferences } from '../settings/setting-values'
import { ALL_SETTINGS } from '../settings/settings-data'
import { EpochChoice, epochIn } from '../ui/epoch-choice'
import { AXES, fixed, moment } from '../ui/format'
import { Numbers, Table } from '../ui/layout'
import { Await, Empty, Notice } from '../ui/states'
import { siteUrl, useUrlState, type SetParams } from '../ui/url-state'

const SUCCEEDED = graphql(`
  query Succeeded {
    adjustments(status: [SUCCEEDED], first: 1000) {
      nodes {
        id
        label
      }
    }
  }
`)

const COMPARISON = graphql(
  `
    query Comparison($from: ID!, $to: ID!, $epoch: DateTime) {
      compareAdjustments(from: $from, to: $to, epoch: $epoch) {
        epoch
        from {
          id
          settings {
            ...AllSettings
          }
          summary {
            simulated
          }
        }
        to {
          id
          settings {
            ...AllSettings
          }
          summary {
            simulated
            frame
            referenceEpoch
          }
        }
        sameFrame
        changes {
          description
          settingKeys
        }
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
            latitude
            longitude
            kind
            isDatumSite
          }
          to {
            latitude
            longitude
            kind
            isDatumSite
            velocityCount
            velocity: velocityAt(epoch: $epoch) {
              ellipse {
                semiMajor
              }
            }
          }
        }
      }
    }
  `,
  [ALL_SETTINGS],
)

type Comparison = ResultOf<typeof COMPARISON>['compareAdjustments']

/** Without `from`, an adjustment is compared with the one before it. */
export function ComparePage() {
  const [params, set] = useUrlState()
  return (
    <>
      <h1 className="unseen">What changed</h1>
      <Await query={useQuery(SUCCEEDED, {})} what="the adjustments">
        {({ adjustments }) => {
          const choices = adjustments.nodes
          const ids = choices.map(({ id }) => id)
          const to = params.get('to') ?? ids[0]
          const from = params.get('from') ?? ids.find((id) => Number(id) < Number(to))
          return from && to ? (
            <Compared from={from} to={to} choices={choices} params={params} set={set} />
          ) : (
            <Empty title="There is no earlier adjustment to compare with">
              <Link className="button primary" href="/">
                Show the velocity field
              </Link>
            </Empty>
          )
        }}
      </Await>
    </>
  )
}

interface Props {
  choices: { id: string; label: string | null }[]
  params: URLSearchParams
  set: SetParams
}

function Compared({ from, to, ...props }: Props & { from: string; to: string }) {
  return (
    <Await query={useQuery(COMPARISON, { from, to, epoch: epochIn(props.params) })} what="the differences">
      {({ compareAdjustments }) => <Differences comparison={compareAdjustments} {...props} />}
    </Await>
  )
}

const MOST_ROWS = 100

function Differences({ comparison, choices, params, set }: Props & { comparison: Comparison }) {
  const { from, to, sameFrame, changes, velocityRms, sites: differences } = comparison
  const sites = useMemo(
    () =>
      differences.map(({ code, velocity, ...sides }): MapSite => {
        const { latitude, longitude, kind, isDatumSite } = (sides.to ?? sides.from)!
        return {
          code,
          latitude,
          longitude,
          kind,
          isDatum: isDatumSite,
          velocityCount: sides.to?.velocityCount,
          vector: velocity,
        }
      }),
    [differences],
  )
  // A campaign mostly moves its own sites, which at the scale of the whole network can be one dot.
  const focus = useMemo(() => {
    const sizeOf = ({ vector }: MapSite): number => (vector ? Math.hypot(vector.east, vector.north) : 0)
    const moved = sites.filter((site) => sizeOf(site) > sizeOf(sites[0]!) / 10)
    return moved.length > 1 ? moved : sites
  }, [sites])
  const simulated = [from, to].some(({ summary }) => summary?.simulated)
  const map = useMap(
    {
      all: focus,
      sites,
      focus,
      simulated,
      title: 'Change of velocity',
      caption: `Adjustment ${to.id} less ${from.id} at ${moment(comparison.epoch)}; frame: ${to.summary?.frame}`,
    },
    params,
    set,
  )
  const changed = differences.filter(({ velocity }) => velocity)
  const only = (side: 'from' | 'to'): string =>
    differences.flatMap((site) => (site[side === 'to' ? 'from' : 'to'] ? [] : site.code)).join(', ')

  return (
    <div className="field-page">
      <div className="toolbar">
        <div className="buttons">
          {(['from', 'to'] as const).map((side) => (
            <label key={side} className="check">
              {side === 'from' ? 'From adjustment' : 'to'}
              <select
                value={comparison[side].id}
                onChange={({ target }) => set({ from: from.id, to: to.id, [side]: target.value, scale: null })}
              >
                {choices.map(({ id, label }) => (
                  <option key={id} value={id}>
                    {label ? `${id}: ${label.length > 20 ? `${label.slice(0, 19)}…` : label}` : id}
                  </option>
                ))}
              </select>
            </label>
          ))}
        </div>
        <EpochChoice fallback={to.summary?.referenceEpoch} params={params} set={set} />
        <MapTools map={map} fileName={`changes-${from.id}-to-${to.id}`} />
      </div>
      <MapView map={map} />
      <section className="side" aria-label="Changes">
        {!sameFrame && (
          <Notice tone="warning">The two are in different frames, whose difference is part of these changes.</Notice>
        )}
        <div className="side-note">
          <h2>What changed</h2>
          <ul>
            {changes.length === 0 && <li>The inputs are the same.</li>}
            {changes.map((change) => (
              <li key={change.description}>{describeChange(change)}</li>
            ))}
            {only('to') && <li>New sites: {only('to')}</li>}
            {only('from') && <li>Sites that are gone: {only('from')}</li>}
            {velocityRms && (
              <li>RMS change east, north, up: {AXES.map((axis) => fixed(velocityRms[axis], 3)).join(', ')} mm/yr</li>
            )}
          </ul>
          <SettingDifferences from={from} to={to} />
          The largest horizontal changes, in mm/yr.{' '}
          <button className="link" onClick={() => map.controller?.fit(focus)}>
            Zoom to them
          </button>
        </div>
        <Table label="Largest changes" headings={['Site', '#ΔEast', '#ΔNorth', '#ΔUp', '#σ now']}>
          {changed.slice(0, MOST_ROWS).map(({ code, velocity, to: now }) => (
            <tr
              key={code}
              className={code === params.get('site') ? 'selected' : undefined}
              onMouseEnter={() => map.setPointedAt(code)}
              onMouseLeave={() => map.setPointedAt(null)}
            >
              <th scope="row">
                <Link href={siteUrl(code, to.id, epochIn(params))} prefetch={false}>
                  {code}
                  {now && now.velocityCount > 1 && '*'}
                </Link>
              </th>
              <Numbers
                values={[...AXES.map((axis) => fixed(velocity?.[axis], 3)), fixed(now?.velocity?.ellipse.semiMajor)]}
              />
            </tr>
          ))}
        </Table>
      </section>
    </div>
  )
}
