/** Which points of a solution take part, and under which code. */
import { siteCode } from '../../geodesy/site-code.js'
import { spanOf, type Epoch } from '../../geodesy/time.js'
import { covers } from '../../domain/event-scope.js'
import type { Point, SiteEvent, SiteLabel } from '../../domain/records.js'
import type { FullSettings } from '../../domain/settings.js'
import type { Warnings } from '../../support/warnings.js'

/** Whether an event concerns this monument. A blank point code on either side matches any. */
export const concerns = (event: SiteEvent, { pointCode }: Omit<SiteLabel, 'site'>): boolean =>
  event.pointCode === undefined || pointCode === undefined || event.pointCode === pointCode

export type Exclusion = SiteEvent & { kind: 'exclude' }

/** Whether an exclusion of this site takes its point of this epoch. */
export const excludes = (exclusion: Exclusion, label: SiteLabel, epoch: Epoch): boolean =>
  concerns(exclusion, label) && exclusion.epoch <= epoch && epoch < exclusion.end

/** It takes no part, and is kept only to be shown. */
export interface ExcludedPoint extends Pick<Point, 'site' | 'epoch' | 'position'> {
  /** The name of its solution, and whether that has no transformation. */
  solution: string
  isInFrame: boolean
  /** Of a series that was joined with others: the name of the day whose transformation holds for it. */
  day?: string
  /** Of its position, where that may differ from the adjustment's. */
  frame?: string
}

export interface Selection extends Pick<FullSettings, 'sites' | 'excludeSites'> {
  exclusions: Exclusion[]
}

export const selectionOf = ({ sites, excludeSites }: FullSettings, events: readonly SiteEvent[]): Selection => ({
  sites,
  excludeSites,
  exclusions: events.flatMap((event) => (event.kind === 'exclude' ? event : [])),
})

/** The codes that were met, the keys of `rename` that were used, and the points that an exclusion took. */
export interface Tally {
  seen: Set<string>
  renamesUsed: Set<string>
  excluded: Point[]
}

/** The selected points under their new codes, and the index of each in the solution. */
export function select(
  points: readonly Point[],
  { selection, rename = {} }: { selection: Selection; rename?: Record<string, string> },
  { seen, renamesUsed, excluded }: Tally,
): { points: Point[]; indices: number[] } {
  const wanted = selection.sites && new Set(selection.sites)
  const unwanted = new Set(selection.excludeSites)
  const span = selection.exclusions.length > 0 ? spanOf(points.map(({ epoch }) => epoch)) : undefined
  const exclusions = selection.exclusions.filter(({ epoch, end }) => epoch <= span!.last && end > span!.first)
  const isExcluded = (point: Point): boolean =>
    exclusions.some(
      (exclusion) => excludes(exclusion, point, point.epoch) && covers(exclusion, point.site, point.position),
    )
  const all = renamed(points, rename, (from) => renamesUsed.add(from))
  const indices: number[] = []
  all.forEach((point, index) => {
    seen.add(point.site)
    if (unwanted.has(point.site) || wanted?.has(point.site) === false) return
    if (exclusions.length > 0 && isExcluded(point)) excluded.push(point)
    else indices.push(index)
  })
  return { points: indices.map((index) => all[index]!), indices }
}

/** A name that matches nothing is more likely a typing error than an intention. */
export function warnOfUnusedNames(
  { sites = [], excludeSites }: Selection,
  inputs: readonly { rename?: Record<string, string> }[],
  { seen, renamesUsed }: Omit<Tally, 'excluded'>,
  warnings: Warnings,
): void {
  for (const code of new Set([...sites, ...excludeSites])) {
    if (!seen.has(code)) warnings.add('Named in "sites" or "excludeSites", but in no input', code)
  }
  for (const from of new Set(inputs.flatMap(({ rename = {} }) => Object.keys(rename).map(renameKey)))) {
    if (!renamesUsed.has(from)) warnings.add('Named in "rename", but not in that input', from)
  }
}

/** The points under their new codes. A renamed point loses its other labels: the user has said which site it is. */
export function renamed(
  points: readonly Point[],
  rename: Record<string, string>,
  onUse?: (from: string) => void,
): Point[] {
  const newCodes = new Map(Object.entries(rename).map(([from, to]) => [renameKey(from), to]))
  return points.map((point) => {
    const site = siteCode(point.site)
    const keys = newCodes.size > 0 ? [`${site} ${point.domes}`, `${site} ${point.pointCode}`, site] : undefined
    const from = keys?.find((key) => newCodes.has(key))
    if (from === undefined) return site === point.site ? point : { ...point, site }
    onUse?.(from)
    return { ...point, site: newCodes.get(from)!, pointCode: undefined, domes: undefined }
  })
}

function renameKey(text: string): string {
  const [code = '', ...labels] = text.trim().toUpperCase().split(/\s+/)
  return [siteCode(code), ...labels].join(' ')
}
