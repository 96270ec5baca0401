/** What went wrong in a fetch, or is worth knowing. Files of which the same is true share a line. */
import { listOf } from '../../solver/internal.js'

export interface Remark {
  /** What it concerns, such as "the series of POTS". */
  subject?: string
  /** Sentences without a full stop. */
  reason: string
  remedy?: string
  url?: URL
}

export class Remarks {
  private readonly groups = new Map<string, Remark[]>()

  add(remark: Remark): void {
    const key = `${remark.reason} ${remark.remedy}`
    this.groups.set(key, [...(this.groups.get(key) ?? []), remark])
  }

  list(): string[] {
    return [...this.groups.values()].map((group) => {
      const { reason, remedy, url } = group[0]!
      const subjects = listOf(group.flatMap(({ subject }) => subject ?? []).sort(), 6)
      const address = url ? ` (${group.length > 1 ? 'such as ' : ''}${url.href})` : ''
      const line = `${subjects && `${subjects}${address}: `}${reason}.${remedy ? ` ${remedy}.` : ''}`
      return subjects ? line.charAt(0).toUpperCase() + line.slice(1) : line
    })
  }
}
