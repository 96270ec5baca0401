/** A campaign's tie stations and its other sites, with their residuals as arrows. */
import Link from 'next/link'
import { useMemo } from 'react'
import { MapView } from '../map/map-view'
import type { MapSite } from '../../drawing/map/scene'
import { useMap } from '../map/use-map'
import { AXES, count, fixed } from '../ui/format'
import { Card, Numbers, Table } from '../ui/layout'
import { siteUrl } from '../ui/url-state'
import type { CampaignFit } from './dataset-data'

type Occupation = CampaignFit['occupations'][number]

/** The map leaves the address alone. */
const MAP_PARAMS = new URLSearchParams({ off: 'ellipses' })
const ignore = (): void => undefined

const sizeOf = ({ residual }: Occupation): number => Math.hypot(residual.east, residual.north)

/** One for each site: of several occupations, that with the largest horizontal residual. The tie stations come first. */
function sitesOf(occupations: Occupation[]): MapSite[] {
  const worst = new Map(occupations.toSorted((a, b) => sizeOf(a) - sizeOf(b)).map((one) => [one.site, one]))
  const rankOf = ({ estimate }: Occupation): number => (estimate.kind === 'PERMANENT' ? 0 : 1)
  return [...worst.values()]
    .sort((a, b) => rankOf(a) - rankOf(b) || sizeOf(b) - sizeOf(a))
    .map(({ site, estimate: { kind, latitude, longitude, isDatumSite }, residual }) => ({
      code: site,
      kind,
      latitude,
      longitude,
      isDatum: isDatumSite,
      vector: residual,
    }))
}

interface Props {
  occupations: Occupation[]
  adjustment: string
  simulated: boolean
}

export function ResidualsCard({ occupations, adjustment, simulated }: Props) {
  const sites = useMemo(() => sitesOf(occupations), [occupations])
  const ties = sites.filter(({ kind }) => kind === 'PERMANENT')
  const content = { all: sites, sites, title: 'Mean residuals', caption: 'Observed less model', unit: 'mm', simulated }
  const map = useMap(content, MAP_PARAMS, ignore)
  return (
    <Card title="Tie stations and residuals" wide>
      <p className="hint">
        {ties.length > 0
          ? `It holds ${count(ties.length, 'permanent station')}. Their residuals show how well it is tied, since their own series fix where they were.`
          : 'It holds no permanent station, so only its frame and the sites that other campaigns occupied tie it.'}{' '}
        An epoch site with few occupations takes most of an error into its velocity.
        {occupations.length > sites.length && ' Of several occupations of a site, the worst is shown.'}
      </p>
      <div className="residual-map">
        <MapView map={map} />
        <div className="residual-list">
          <Table label="Tie stations and residuals" headings={['Site', '#East (mm)', '#North (mm)', '#Up (mm)']}>
            {sites.map(({ code, kind, vector }) => (
              <tr key={code} onMouseEnter={() => map.setPointedAt(code)} onMouseLeave={() => map.setPointedAt(null)}>
                <th scope="row" className="nowrap">
                  <Link href={siteUrl(code, adjustment)}>{code}</Link>{' '}
                  {kind === 'PERMANENT' && <span className="badge">tie</span>}
                </th>
                <Numbers values={AXES.map((axis) => fixed(vector?.[axis], 1))} />
              </tr>
            ))}
          </Table>
        </div>
      </div>
    </Card>
  )
}
