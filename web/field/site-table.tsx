import Link from 'next/link'
import { memo, useMemo, type KeyboardEvent } from 'react'
import { keyOf, shapeOf } from '../../drawing/map/scene'
import { within, type MapState } from '../map/use-map'
import { epochIn } from '../ui/epoch-choice'
import { count, fixed } from '../ui/format'
import { Numbers } from '../ui/layout'
import { useShowMore } from '../ui/show-more'
import { siteUrl, type SetParams } from '../ui/url-state'
import { statedSigma, type FieldSite } from './field-data'

interface Column {
  key: string
  heading: string
  title: string
  of: (site: FieldSite) => number | undefined
  decimals?: number
}

const COLUMNS: Column[] = [
  { key: 'east', heading: 'East', title: 'East velocity in mm/yr', of: ({ vector }) => vector?.east },
  { key: 'north', heading: 'North', title: 'North velocity in mm/yr', of: ({ vector }) => vector?.north },
  {
    key: 'sigma',
    heading: 'σ hor.',
    title: 'Largest horizontal sigma in mm/yr',
    of: (site) => statedSigma(site, site.vector?.ellipse.semiMajor),
  },
  {
    key: 'up',
    heading: 'Up',
    title: 'Vertical velocity in mm/yr',
    of: ({ vector }) => (vector?.hasVertical ? vector.up : undefined),
  },
  {
    key: 'sigmaUp',
    heading: 'σ up',
    title: 'Vertical sigma in mm/yr',
    of: (site) => statedSigma(site, site.vector?.sigma.up),
  },
  { key: 'span', heading: 'Years', title: 'Span of the data', of: ({ spanYears }) => spanYears, decimals: 1 },
]

/** Those of the sites that are in the map's view, and how many that is. */
export function SitesInView({ sites, map, params }: { sites: FieldSite[]; map: MapState; params: URLSearchParams }) {
  const inView = useMemo(() => within(map.bounds, sites), [map.bounds, sites])
  return (
    <>
      <p className="side-note" role="status">
        {sites.length === 0
          ? 'No site matches. Loosen the search or the filters.'
          : `${inView.length.toLocaleString('en')} of ${count(sites.length, 'site')} in view, in mm/yr. `}
        {!map.isReady && `${map.scene.caption} `}
        {inView.length < sites.length && (
          <button className="link" onClick={() => map.controller?.fit(sites)}>
            Show all
          </button>
        )}
      </p>
      <SiteTable
        sites={inView}
        sort={params.get('sort') ?? 'code'}
        selected={params.get('site')}
        adjustment={params.get('adjustment')}
        epoch={epochIn(params)}
        set={map.set}
        onPoint={map.setPointedAt}
      />
    </>
  )
}

interface Props {
  sites: FieldSite[]
  /** A column's key, with a minus in front for descending. */
  sort: string
  selected: string | null
  adjustment: string | null
  epoch: string | null
  set: SetParams
  onPoint: (key: string | null) => void
}

/** Sites without the value come last. */
function sorted(sites: FieldSite[], column: Column | undefined, sign: number): FieldSite[] {
  const valueOf = column?.of ?? keyOf
  return sites.toSorted((first, second) => {
    const a = valueOf(first)
    const b = valueOf(second)
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined)
    return sign * (Number(a > b) - Number(a < b))
  })
}

const SiteTable = memo(function SiteTable({ sites, sort, selected, adjustment, epoch, set, onPoint }: Props) {
  const withSpans = sites.length === 0 || sites.some(({ spanYears }) => spanYears !== undefined)
  const columns = COLUMNS.filter(({ key }) => key !== 'span' || withSpans)
  const column = columns.find(({ key }) => key === sort.replace('-', ''))
  const sign = sort.startsWith('-') ? -1 : 1
  const { shown, more } = useShowMore(sorted(sites, column, sign))

  function headingOf({ key, heading, title }: Omit<Column, 'of'>) {
    const isSorted = key === (column?.key ?? 'code')
    const direction = sign > 0 ? 'ascending' : 'descending'
    return (
      <th
        key={key}
        scope="col"
        className={key === 'code' ? undefined : 'number'}
        aria-sort={isSorted ? direction : undefined}
      >
        <button title={title} onClick={() => set({ sort: isSorted && sign > 0 ? `-${key}` : key }, 'replace')}>
          {heading}
        </button>
      </th>
    )
  }

  return (
    <div className="site-table scroll">
      <table aria-label="Sites in view">
        <thead>
          <tr>{[{ key: 'code', heading: 'Site', title: 'Code' }, ...columns].map(headingOf)}</tr>
        </thead>
        <tbody onKeyDown={moveWithArrows} onMouseLeave={() => onPoint(null)} onBlur={() => onPoint(null)}>
          {shown.map((site) => (
            <tr
              key={keyOf(site)}
              className={keyOf(site) === selected ? 'selected' : undefined}
              onMouseEnter={() => onPoint(keyOf(site))}
              onFocus={() => onPoint(keyOf(site))}
            >
              <th scope="row">
                {site.kind === 'PUBLISHED' ? (
                  <button className="link" onClick={() => set({ site: keyOf(site) }, 'replace')}>
                    <SiteName site={site} />
                  </button>
                ) : (
                  <Link href={siteUrl(site.code, adjustment, epoch)} prefetch={false}>
                    <SiteName site={site} />
                  </Link>
                )}
                <small>{site.about.description ?? site.about.countryName}</small>
              </th>
              <Numbers values={columns.map(({ of, decimals }) => fixed(of(site), decimals))} />
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  )
})

const SiteName = ({ site }: { site: FieldSite }) => (
  <>
    <span className={`shape ${shapeOf(site)}`} role="img" aria-label={`${shapeOf(site)} site`} />
    {site.code}
    {site.velocityCount > 1 && (
      <abbr title={`It has ${site.velocityCount} velocities. This is that of the epoch.`}>*</abbr>
    )}
    {site.velocityFromTie && <abbr title="It has this velocity only through a tie to another mark.">=</abbr>}
  </>
)

function moveWithArrows(event: KeyboardEvent<HTMLTableSectionElement>): void {
  const row = (event.target as HTMLElement).closest('tr')
  const body = event.currentTarget
  const targets: Record<string, Element | null | undefined> = {
    ArrowDown: row?.nextElementSibling,
    ArrowUp: row?.previousElementSibling,
    Home: body.firstElementChild,
    End: body.lastElementChild,
  }
  const link = targets[event.key]?.querySelector<HTMLElement>('a, button')
  if (!link) return
  event.preventDefault()
  link.focus()
}
