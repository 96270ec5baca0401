/** Which sites the search box and the filters let through. */
import { useMemo } from 'react'
import { numbersIn } from '../ui/url-state'
import type { Campaign, FieldSite } from './field-data'

/** The parameters that filter, besides the search. A published field knows only sigmas. */
export const FILTERS = ['kind', 'campaign', 'span', 'sigma'] as const

/** Without letter case and accents, so that "strbske" finds Štrbské. */
const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replaceAll('ł', 'l')

export function searchSites<Site extends Pick<FieldSite, 'code' | 'about'>>(
  sites: Site[],
  search: string | null,
): Site[] {
  const text = plain(search?.trim() ?? '')
  if (text === '') return sites
  return sites.filter(({ code, about }) => plain([code, ...Object.values(about)].join(' ')).includes(text))
}

function filterSites(sites: FieldSite[], params: URLSearchParams, campaigns: Campaign[]): FieldSite[] {
  const kind = params.get('kind')
  const campaign = campaigns.find(({ id }) => id === params.get('campaign'))
  const observed = campaign && new Set(campaign.siteCodes)
  const span = numbersIn(params, 'span')?.[0] ?? 0
  const sigma = numbersIn(params, 'sigma')?.[0]
  const hasItsData = (site: FieldSite): boolean =>
    (!kind || (kind === 'DATUM' ? site.isDatum : site.kind === kind)) &&
    (observed?.has(site.code) ?? true) &&
    (site.spanYears ?? 0) >= span
  // A site whose velocity is still loading stays.
  const isPrecise = ({ vector, velocityCount }: FieldSite): boolean =>
    sigma === undefined || (vector ? vector.ellipse.semiMajor <= sigma : velocityCount > 0)
  return sites.filter((site) => (site.kind === 'PUBLISHED' || hasItsData(site)) && isPrecise(site))
}

export interface Selection {
  /** Those that pass the filters. */
  filtered: FieldSite[]
  /** Those of them that the search finds. */
  found: FieldSite[]
}

export function useSelection(sites: FieldSite[], params: URLSearchParams, campaigns: Campaign[]): Selection {
  // Moving the map changes `params` too, and must not make new lists.
  const filters = new URLSearchParams([...params].filter(([key]) => FILTERS.some((name) => name === key))).toString()
  const search = params.get('q')
  const filtered = useMemo(
    () => filterSites(sites, new URLSearchParams(filters), campaigns),
    [sites, filters, campaigns],
  )
  const found = useMemo(() => searchSites(filtered, search), [filtered, search])
  return { filtered, found }
}
