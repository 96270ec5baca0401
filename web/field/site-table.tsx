import Link from 'next/link'
import { memo, useState, type KeyboardEvent } from 'react'
import { shapeOf } from '../map/scene'
import { fixed } from '../ui/format'
import { Numbers } from '../ui/layout'
import { siteUrl, type SetParams } from '../ui/url-state'
import type { FieldSite } from './field-data'

const COLUMNS = {
  code: { heading: 'Site', title: 'Code', of: (site: FieldSite) => site.code },
  east: { heading: 'East', title: 'East velocity in mm/yr', of: ({ vector }: FieldSite) => vector?.east },
  north: { heading: 'North', title: 'North velocity in mm/yr', of: ({ vector }: FieldSite) => vector?.north },
  up: { heading: 'Up', title: 'Vertical velocity in mm/yr', of: ({ vector }: FieldSite) => vector?.up },
  sigma: {
    heading: 'σ',
    title: 'Largest horizontal sigma in mm/yr',
    of: ({ vector }: FieldSite) => vector?.ellipse.semiMajor,
  },
  span: { heading: 'Years', title: 'Span of the data', of: (site: FieldSite) => site.spanYears },
}

const PAGE_ROWS = 100

interface Props {
  sites: FieldSite[]
  /** A column's key, with a minus in front for descending. */
  sort: string
  selected: string | null
  adjustment: string | null
  epoch: string | null
  set: SetParams
  onPoint: (code: string | null) => void
}

export const SiteTable = memo(function SiteTable({ sites, sort, selected, adjustment, epoch, set, onPoint }: Props) {
  const [shown, setShown] = useState(PAGE_ROWS)
  const withSpans = sites.length === 0 || sites.some(({ spanYears }) => spanYears !== undefined)
  const keys = (Object.keys(COLUMNS) as (keyof typeof COLUMNS)[]).filter((name) => name !== 'span' || withSpans)
  const key = keys.find((name) => name === sort.replace('-', '')) ?? 'code'
  const sign = sort.startsWith('-') ? -1 : 1
  const rows = sites.toSorted((first, second) => {
    const a = COLUMNS[key].of(first)
    const b = COLUMNS[key].of(second)
    return a === undefined || b === undefined
      ? Number(a === undefined) - Number(b === undefined)
      : sign * (a < b ? -1 : a > b ? 1 : 0)
  })

  return (
    <div className="site-table scroll">
      <table aria-label="Sites in view">
        <thead>
          <tr>
            {keys.map((name) => (
              <th
                key={name}
                scope="col"
                className={name === 'code' ? undefined : 'number'}
                aria-sort={name !== key ? undefined : sign > 0 ? 'ascending' : 'descending'}
              >
                <button
                  title={COLUMNS[name].title}
                  onClick={() => set({ sort: name === key && sign > 0 ? `-${name}` : name })}
                >
                  {COLUMNS[name].heading}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody onKeyDown={moveWithArrows} onMouseLeave={() => onPoint(null)} onBlur={() => onPoint(null)}>
          {rows.slice(0, shown).map((site, i) => {
            const { code, vector, about } = site
            const name = (
              <>
                <span className={`shape ${shapeOf(site)}`} role="img" aria-label={`${shapeOf(site)} site`} />
                {code}
                {site.velocityCount > 1 && (
                  <abbr title={`Has ${site.velocityCount} velocities; this is that of the epoch`}>*</abbr>
                )}
              </>
            )
            return (
              <tr
                key={`${code} ${site.kind === 'PUBLISHED' ? i : ''}`}
                className={code === selected ? 'selected' : undefined}
                onMouseEnter={() => onPoint(code)}
                onFocus={() => onPoint(code)}
              >
                <th scope="row">
                  {site.kind === 'PUBLISHED' ? (
                    <button className="link" onClick={() => set({ site: code })}>
                      {name}
                    </button>
                  ) : (
                    <Link href={siteUrl(code, adjustment, epoch)} prefetch={false}>
                      {name}
                    </Link>
                  )}
                  <small>{about?.description}</small>
                </th>
                <Numbers
                  values={[
                    fixed(vector?.east),
                    fixed(vector?.north),
                    fixed(vector?.up),
                    fixed(vector?.ellipse.semiMajor),
                    ...(withSpans ? [fixed(site.spanYears, 1)] : []),
                  ]}
                />
              </tr>
            )
          })}
        </tbody>
      </table>
      {rows.length > shown && (
        <button className="more" onClick={() => setShown(shown + 2 * PAGE_ROWS)}>
          Show more ({rows.length - shown} left)
        </button>
      )}
    </div>
  )
})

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
