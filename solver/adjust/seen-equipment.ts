/** What the headers of the solutions say stood at the selected sites. Each day says it again, so it is kept in columns. */
import { asSeenByCampaign, chainOf, changesIn, historyOf } from '../equipment.js'
import type { Installation, Point, SiteEvent, Solution } from '../records.js'
import { repeatedLines } from '../repeated-lines.js'
import type { InputKind } from '../settings.js'

/** The equipment of some points, under their new codes. `indices` gives the place of each in the solution. */
export function equipmentOf(
  { points, equipment = [] }: Solution,
  renamed: readonly Point[],
  indices?: readonly number[],
): Installation[] {
  if (equipment.length === 0) return []
  const codes = new Map<string, string>()
  renamed.forEach((point, i) => {
    const { site, pointCode = '' } = points[indices?.[i] ?? i]!
    codes.set(`${site} ${pointCode}`, point.site).set(site, point.site)
  })
  return equipment.flatMap((entry) => {
    const site = entry.pointCode
      ? (codes.get(`${entry.site} ${entry.pointCode}`) ?? codes.get(`${entry.site} `))
      : codes.get(entry.site)
    return site === undefined ? [] : { ...entry, site, pointCode: undefined }
  })
}

type Description = Omit<Installation, 'installed' | 'removed'>

/** The cheapest to pass on and to cache. */
export interface PackedEquipment {
  /** A line for each entry, with its description as JSON. */
  text: string
  /** When each was installed, and when it was removed or NaN. */
  times: Float64Array
}

export function packEquipment(own: Installation[], inputKind: InputKind): PackedEquipment | undefined {
  const entries = inputKind === 'campaign' ? asSeenByCampaign(own) : own
  if (entries.length === 0) return undefined
  const times = new Float64Array(2 * entries.length)
  const lines = entries.map((entry, i) => {
    const { site, kind, model, radome, serialNumber, firmware, eccentricity } = entry
    times[2 * i] = entry.installed
    times[2 * i + 1] = entry.removed ?? NaN
    return JSON.stringify({ site, kind, model, radome, serialNumber, firmware, eccentricity })
  })
  return { text: lines.join('\n'), times }
}

/** The entries of one site and kind. Equal descriptions are one object. */
interface Chain {
  descriptions: Description[]
  times: number[]
}

export class SeenEquipment {
  private readonly chains = new Map<string, Chain>()
  private readonly entriesIn = repeatedLines((line) => this.learn(line))

  add({ text, times }: PackedEquipment): void {
    this.entriesIn(text).forEach(({ description, chain }, i) => {
      chain.descriptions.push(description)
      chain.times.push(times[2 * i]!, times[2 * i + 1]!)
    })
  }

  changes(): SiteEvent[] {
    return changesIn(historyOf([...this.chains.values()].flatMap(endsOfRuns)), 'solution')
  }

  private learn(line: string): { description: Description; chain: Chain } {
    const description = JSON.parse(line) as Description
    const chain = this.chains.get(chainOf(description)) ?? { descriptions: [], times: [] }
    this.chains.set(chainOf(description), chain)
    return { description, chain }
  }
}

/** Of entries that follow each other with one description, only the first and the last tell anything. */
function endsOfRuns({ descriptions, times }: Chain): Installation[] {
  return [...descriptions.keys()]
    .sort((a, b) => times[2 * a]! - times[2 * b]!)
    .filter(
      (i, at, all) =>
        descriptions[all[at - 1] ?? -1] !== descriptions[i] || descriptions[all[at + 1] ?? -1] !== descriptions[i],
    )
    .map((i) => {
      const removed = times[2 * i + 1]!
      return { installed: times[2 * i]!, removed: Number.isNaN(removed) ? null : removed, ...descriptions[i]! }
    })
}
