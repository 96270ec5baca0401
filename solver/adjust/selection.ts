/** Which points of a solution take part, and under which code. */
import { siteCode } from '../geodesy/site-code.js'
import type { Point, SiteEvent, SiteLabel } from '../records.js'
import type { FullSettings } from '../settings.js'
import type { Warnings } from './warnings.js'

/** Whether an event concerns this monument. A blank point code on either side matches any. */
export const concerns = (event: SiteEvent, { pointCode }: Omit<SiteLabel, 'site'>): boolean =>
  event.pointCode === undefined || pointCode === undefined || event.pointCode === pointCode

export class Selection {
  private readonly wanted: Set<string> | undefined
  private readonly unwanted: Set<string>
  private readonly exclusions = new Map<string, (SiteEvent & { kind: 'exclude' })[]>()
  /** Every code in the inputs, selected or not. */
  readonly seen = new Set<string>()
  private readonly renamesUsed = new Map<string, boolean>()
  /** How many points the exclusions of each site took out. */
  readonly excluded = new Map<string, number>()

  constructor({ sites, excludeSites }: FullSettings, events: readonly SiteEvent[]) {
    this.wanted = sites && new Set(sites)
    this.unwanted = new Set(excludeSites)
    for (const event of events) {
      if (event.kind === 'exclude') this.exclusions.set(event.site, [...(this.exclusions.get(event.site) ?? []), event])
    }
  }

  /** The selected points, each with its place in the solution. */
  select(points: readonly Point[], rename: Record<string, string> = {}): { point: Point; index: number }[] {
    for (const from of Object.keys(rename).map(renameKey))
      this.renamesUsed.set(from, this.renamesUsed.get(from) ?? false)
    return renamed(points, rename, (from) => this.renamesUsed.set(from, true))
      .map((point, index) => ({ point, index }))
      .filter(({ point }) => this.takes(point))
  }

  /** A name that matches nothing is more likely a typing error than an intention. */
  warnOfUnusedNames(warnings: Warnings): void {
    for (const code of [...(this.wanted ?? []), ...this.unwanted]) {
      if (!this.seen.has(code)) warnings.add('Named in "sites" or "excludeSites", but in no input', code)
    }
    for (const [from, used] of this.renamesUsed)
      if (!used) warnings.add('Named in "rename", but not in that input', from)
  }

  private takes(point: Point): boolean {
    const { site, epoch } = point
    this.seen.add(site)
    if (this.unwanted.has(site) || this.wanted?.has(site) === false) return false
    const excluded = this.exclusions.get(site)?.some((e) => concerns(e, point) && e.epoch <= epoch && epoch < e.end)
    if (excluded) this.excluded.set(site, (this.excluded.get(site) ?? 0) + 1)
    return !excluded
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
    const from = [`${site} ${point.domes}`, `${site} ${point.pointCode}`, site].find((key) => newCodes.has(key))
    if (from === undefined) return site === point.site ? point : { ...point, site }
    onUse?.(from)
    return { ...point, site: newCodes.get(from)!, pointCode: undefined, domes: undefined }
  })
}

function renameKey(text: string): string {
  const [code = '', ...labels] = text.trim().toUpperCase().split(/\s+/)
  return [siteCode(code), ...labels].join(' ')
}
