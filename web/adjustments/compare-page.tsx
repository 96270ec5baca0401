'use client'
import Link from 'next/link'
import { useMemo } from 'react'
import { graphql, type ResultOf } from '../client/graphql'
import { useQuery } from '../client/request'
import { NO_SITES, TABLE_FORMATS } from '../field/field-files'
import { SiteSearch } from '../field/filters'
import { searchSites } from '../field/site-filter'
import type { Bounds } from '../../drawing/map/viewport'
import { MapTools } from '../map/map-tools'
import { MapView } from '../map/map-view'
import type { MapSite } from '../../drawing/map/scene'
import { useMap, within } from '../map/use-map'
import { describeChange } from '../settings/app-words'
import { SettingDifferences } from '../settings/setting-values'
import { ALL_SETTINGS } from '../settings/settings-data'
import { EpochChoice, epochIn } from '../ui/epoch-choice'
import { serverFiles, type FileGroup } from '../ui/export-menu'
import { AXES, count, fixed, moment } from '../ui/format'
import { Numbers, Table } from '../ui/layout'
import { useShowMore } from '../ui/show-more'
import { Await, Empty, Notice } from '../ui/states'
import { siteUrl, useUrlState, type SetParams } from '../ui/url-state'

const SUCCEEDED = graphql(`
  query Succeeded {
    adjustments(status: [SUCCEEDED], first: 1000, withTrials: true) {
      nodes {
        id
        trialOf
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
            site {
              description
              countryName
            }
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
          const ids = choices.filter(({ trialOf }) => trialOf === null).map(({ id }) => id)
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

function Differences({ comparison, choices, params, set }: Props & { comparison: Comparison }) {
  const { from, to, sameFrame, changes, velocityRms, sites: differences } = comparison
  const all = useMemo(
    () =>
      differences.map(({ code, velocity, ...sides }) => {
        const { latitude, longitude, kind, isDatumSite } = (sides.to ?? sides.from)!
        return {
          code,
          latitude,
          longitude,
          kind,
          isDatum: isDatumSite,
          velocityCount: sides.to?.velocityCount,
          vector: velocity,
          about: sides.to?.site ?? {},
          sigma: sides.to?.velocity?.ellipse.semiMajor,
          isInBoth: sides.from !== null && sides.to !== null,
        }
      }),
    [differences],
  )
  // A campaign mostly moves its own sites, which at the scale of the whole network can be one dot.
  const focus = useMemo(() => {
    const sizeOf = ({ vector }: MapSite): number => (vector ? Math.hypot(vector.east, vector.north) : 0)
    const moved = all.filter((site) => sizeOf(site) > sizeOf(all[0]!) / 10)
    return moved.length > 1 ? moved : all
  }, [all])
  const search = params.get('q')
  const sites = useMemo(() => searchSites(all, search), [all, search])
  const simulated = [from, to].some(({ summary }) => summary?.simulated)
  const credits = useMemo(() => [...new Set([...from.settings.credit, ...to.settings.credit])], [from, to])
  const map = useMap(
    {
      all: focus,
      sites,
      focus,
      simulated,
      credits,
      title: 'Change of velocity',
      caption: `Adjustment ${to.id} less ${from.id} at ${moment(comparison.epoch)}; frame: ${to.summary?.frame}`,
    },
    params,
    set,
  )
  const { shown, more } = useShowMore(sites.filter(({ vector }) => vector))
  function filesWithin(bounds: Bounds | undefined): FileGroup[] {
    const codes = within(bounds, sites).flatMap(({ code, isInBoth }) => (isInBoth ? code : []))
    if (codes.length === 0) return [NO_SITES]
    const options = { adjustment: to.id, lessAdjustment: from.id, epoch: comparison.epoch, sites: codes }
    const note = `The changes at ${count(codes.length, 'site')}. They have no sigmas, which GLOBK and psvelo would need.`
    return [{ note, files: serverFiles(TABLE_FORMATS, options) }]
  }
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
        <MapTools map={map} fileName={`changes-${from.id}-to-${to.id}`} filesWithin={filesWithin} />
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
        <SiteSearch params={params} set={set} onSearch={() => map.controller?.fit(sites)} />
        <Table label="Largest changes" headings={['Site', '#ΔEast', '#ΔNorth', '#ΔUp', '#σ now']}>
          {shown.map(({ code, vector, velocityCount = 1, sigma }) => (
            <tr
              key={code}
              className={code === params.get('site') ? 'selected' : undefined}
              onMouseEnter={() => map.setPointedAt(code)}
              onMouseLeave={() => map.setPointedAt(null)}
            >
              <th scope="row">
                <Link href={siteUrl(code, to.id, epochIn(params))} prefetch={false}>
                  {code}
                  {velocityCount > 1 && '*'}
                </Link>
              </th>
              <Numbers values={[...AXES.map((axis) => fixed(vector?.[axis], 3)), fixed(sigma)]} />
            </tr>
          ))}
        </Table>
        {more}
      </section>
    </div>
  )
}
