/** What the database says must be in the data folder. */
import { UNFINISHED } from './adjustments.js'
import type { Catalogue, Transaction } from './catalogue.js'

export interface Inventory {
  originals: { name: string; sha256: string }[]
  results: { id: number; arrayFile: string }[]
  /** Adjustments that may be writing files that no row names yet. */
  unfinished: number[]
}

export async function inventoryOf(tx: Transaction): Promise<Inventory> {
  const originals = await tx.storedFile.findMany({ select: { name: true, sha256: true }, orderBy: { name: 'asc' } })
  const adjustments = await tx.adjustment.findMany({ select: { id: true, status: true, arrayFile: true } })
  return {
    originals,
    results: adjustments.flatMap(({ id, arrayFile }) => (arrayFile ? { id, arrayFile } : [])),
    unfinished: adjustments.flatMap(({ id, status }) => (UNFINISHED.includes(status) ? id : [])),
  }
}

export const countContents = (catalogue: Catalogue): Promise<Record<string, number>> =>
  catalogue.snapshot(async (tx) => ({
    site: await tx.site.count(),
    solution: await tx.solution.count(),
    event: await tx.event.count(),
    adjustment: await tx.adjustment.count(),
  }))
