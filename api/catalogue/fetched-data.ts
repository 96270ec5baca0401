/** What a catalogue has of an archive's files, and what its users have decided about them since. */
import { groupBy } from '../../solver/internal.js'
import type { Catalogue } from './catalogue.js'
import type { Stored } from './import/superseding.js'
import { defaultSetup, type NamedSetup } from './settings.js'
import { IN_USE } from './solutions.js'

export interface EarlierImports {
  /** Of every stored file, whatever it came from. */
  hashes: Set<string>
  /** The archive's files by name, each the newest under its name. */
  files: Map<string, { sha256: string; isWithdrawn: boolean }>
  /** The archive's solutions that no other has superseded, oldest first. */
  solutions: Stored[]
  /** The newest solution of the series in which most of those are. */
  typical: Stored | undefined
  /** Whether the catalogue has neither saved default settings nor solutions from elsewhere. */
  isUnclaimed: boolean
  defaults: NamedSetup
  /** Whether those rest on the newest reference that came from the archive. */
  restsOnNewestReference: boolean
}

/** An archive's files are known by the start of their names. */
export function earlierImports(catalogue: Catalogue, prefix: string): Promise<EarlierImports> {
  const name = { startsWith: prefix }
  return catalogue.snapshot(async (tx) => {
    const stored = await tx.storedFile.findMany({
      select: { sha256: true, name: true, withdrawnAt: true },
      orderBy: { importedAt: 'asc' },
    })
    const solutions = await tx.solution.findMany({
      where: { name, supersededById: null, withdrawn: false },
      include: { dataset: true },
      orderBy: { id: 'asc' },
    })
    const datasets = [...groupBy(solutions, ({ datasetId }) => datasetId).values()]
    const saved = await tx.savedSettings.count({ where: { isDefault: true } })
    const foreign = await tx.solution.count({ where: { NOT: { name }, withdrawn: false }, take: 1 })
    const defaults = await defaultSetup(tx, true)
    const newest = await tx.referenceFrame.findFirst({ where: { file: { name } }, orderBy: { id: 'desc' } })
    const own = stored.filter((file) => file.name.startsWith(prefix))
    return {
      hashes: new Set(stored.map(({ sha256 }) => sha256)),
      files: new Map(own.map((file) => [file.name, { sha256: file.sha256, isWithdrawn: file.withdrawnAt !== null }])),
      solutions,
      typical: datasets.sort((a, b) => b.length - a.length)[0]?.at(-1),
      isUnclaimed: saved + foreign === 0,
      defaults,
      restsOnNewestReference: newest !== null && newest.id === defaults.referenceId,
    }
  })
}

export const usesSolutionsOf = async ({ db }: Catalogue, prefix: string): Promise<boolean> =>
  (await db.solution.count({ where: { name: { startsWith: prefix }, ...IN_USE }, take: 1 })) > 0

/** Whether there are solutions to adjust, and no adjustment that has a result or is on its way to one. */
export async function awaitsFirstAdjustment({ db }: Catalogue): Promise<boolean> {
  const adjustments = await db.adjustment.count({ where: { status: { notIn: ['FAILED', 'CANCELLED'] } }, take: 1 })
  return adjustments === 0 && (await db.solution.count({ where: IN_USE, take: 1 })) > 0
}
