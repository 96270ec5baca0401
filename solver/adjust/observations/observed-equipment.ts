/** What the headers of the solutions say stood at the selected sites. Each day says it again, so it is kept in columns. */
import { asSeenByCampaign, chainOf, changesIn, historyOf } from '../../domain/equipment.js'
import { groupBy } from '../../support/group-by.js'
import type { Installation, Point, SiteEvent, Solution } from '../../domain/records.js'
import type { InputKind } from '../../domain/settings.js'

/** The equipment of some points, under their new codes. `indices` gives the index of each in the solution. */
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

const fieldsOf = ({ kind, model, radome, serialNumber, firmware, eccentricity, azimuth }: Description) =>
  [kind, model, radome ?? null, serialNumber ?? null, firmware ?? null, eccentricity ?? null, azimuth ?? null] as const

type Fields = ReturnType<typeof fieldsOf>

const descriptionOf = (
  site: string,
  [kind, model, radome, serial, firmware, eccentricity, azimuth]: Fields,
): Description => ({
  site,
  kind,
  model,
  radome: radome ?? undefined,
  serialNumber: serial ?? undefined,
  firmware: firmware ?? undefined,
  eccentricity: eccentricity ?? undefined,
  azimuth: azimuth ?? undefined,
})

/** The cheapest to pass on and to cache. */
export interface PackedEquipment {
  /** A line for each site: as JSON, its code and then the `fieldsOf` each of its entries. */
  text: string
  /** When each was installed, and when it was removed or NaN. */
  times: Float64Array
}

export function packEquipment(own: Installation[], inputKind: InputKind): PackedEquipment | undefined {
  const entries = inputKind === 'campaign' ? asSeenByCampaign(own) : own
  if (entries.length === 0) return undefined
  const times = new Float64Array(2 * entries.length)
  let at = 0
  const lines = [...groupBy(entries, ({ site }) => site)].map(([site, some]) => {
    for (const { installed, removed } of some) {
      times[at++] = installed
      times[at++] = removed ?? NaN
    }
    return JSON.stringify([site, ...some.map(fieldsOf)])
  })
  return { text: lines.join('\n'), times }
}

/** The entries of one site and kind. Equal descriptions are one object. */
interface Chain {
  descriptions: Description[]
  times: number[]
}

interface Entry {
  description: Description
  chain: Chain
}

export class ObservedEquipment {
  private readonly chains = new Map<string, Chain>()
  private readonly descriptions = new Map<string, Description>()
  /** The distinct lines. A site has the same one on most days. */
  private readonly entriesByLine = new Map<string, Entry[]>()

  add({ text, times }: PackedEquipment): void {
    let at = 0
    for (const line of text.split('\n')) {
      for (const { description, chain } of this.entriesIn(line)) {
        chain.descriptions.push(description)
        chain.times.push(times[at++]!, times[at++]!)
      }
    }
  }

  changes(): SiteEvent[] {
    return changesIn(historyOf([...this.chains.values()].flatMap(endsOfRuns)), 'solution')
  }

  private entriesIn(line: string): Entry[] {
    const known = this.entriesByLine.get(line)
    if (known) return known
    const [site, ...fieldsOfEntries] = JSON.parse(line) as [string, ...Fields[]]
    const entries = fieldsOfEntries.map((fields) => this.entryOf(descriptionOf(site, fields)))
    this.entriesByLine.set(line, entries)
    return entries
  }

  private entryOf(stated: Description): Entry {
    const key = JSON.stringify(stated)
    const description = this.descriptions.get(key) ?? stated
    this.descriptions.set(key, description)
    const chain = this.chains.get(chainOf(description)) ?? { descriptions: [], times: [] }
    this.chains.set(chainOf(description), chain)
    return { description, chain }
  }
}

/** Of entries that follow each other with one description, only the first and the last tell anything. */
function endsOfRuns({ descriptions, times }: Chain): Installation[] {
  const byTime = descriptions.map((_, i) => i).sort((a, b) => times[2 * a]! - times[2 * b]!)
  const ends: Installation[] = []
  for (let at = 0; at < byTime.length; at++) {
    const i = byTime[at]!
    const own = descriptions[i]!
    const inner = at > 0 && at + 1 < byTime.length
    if (inner && descriptions[byTime[at - 1]!] === own && descriptions[byTime[at + 1]!] === own) continue
    const removed = times[2 * i + 1]!
    ends.push({ installed: times[2 * i]!, removed: Number.isNaN(removed) ? null : removed, ...own })
  }
  return ends
}
