/**
 * Most files of a large import are routine: a further day of a permanent network, or a solution that is stored already.
 * Such a file changes no row but its own, so one look at the catalogue serves a whole run of them, and two statements
 * store it. Each gets the rows and the report that `storeFile` would give it.
 */
import type { Transaction } from '../catalogue.js'
import type { Intake } from '../file-store.js'
import { Prisma } from '../generated/client.js'
import type { Site } from '../rows.js'
import { reportOnAddition, rowOf, type Addition } from './addition.js'
import { insertRows } from './bulk-rows.js'
import type { FileReport } from './file-report.js'
import { lastOfPermanentNetwork, type Model } from './placement.js'
import { reportIfUnchanged } from './revise-solution.js'
import { conflictsOf, sitesWithCodes } from './site-matching.js'
import { chooseKind } from './solution-kind.js'
import { isRecorded } from './store-sites.js'
import { extentOf, replacedAmong, rivalFinder, type RivalFinder } from './superseding.js'
import { isSolution, type Batch, type Described, type SolutionHeader } from './types.js'

type SolutionFile = Described<SolutionHeader>

interface Routine {
  file: SolutionFile
  report: FileReport
  /** Of a new solution. */
  addition?: Addition
  /** False where the catalogue has the content in another packing. */
  needsOriginal: boolean
}

/** Whether the files after one with this report are likely to be routine. */
export const seemsRoutine = ({ outcome, dataset, newSites, supersedes }: FileReport): boolean =>
  dataset !== undefined &&
  (outcome === 'DUPLICATE' || (dataset.kind === 'PERMANENT' && newSites.length + supersedes.length === 0))

/** Stores these files up to the first that is not routine, and returns their reports. */
export async function storeRoutine(
  tx: Transaction,
  files: readonly Described[],
  batch: Batch,
  intake: Intake,
): Promise<FileReport[]> {
  const routines = await leadingRoutines(tx, files, batch)
  const originals = routines.filter(({ needsOriginal }) => needsOriginal)
  const copied = await intake.addAll(originals.map(({ file }) => file))
  const failed = originals[copied]
  const stored = failed ? routines.slice(0, routines.indexOf(failed)) : routines

  const additions = stored.flatMap(({ addition }) => addition ?? [])
  for (const id of await insert(tx, additions)) batch.solutionIds.add(id)
  return stored.map(({ report }) => report)
}

async function insert(tx: Transaction, additions: readonly Addition[]): Promise<number[]> {
  const importedAt = new Date()
  const files = additions.map(({ file: { sha256, contentSha256, name, bytes } }) => ({
    sha256,
    contentSha256,
    name,
    bytes,
    importedAt,
  }))
  await insertRows(tx, 'StoredFile', files)
  const solutions = additions.map((addition) => rowOf(addition, addition.file.sha256))
  const rows = await insertRows<{ id: number }>(tx, 'Solution', solutions, Prisma.sql`RETURNING id`)
  return rows.map(({ id }) => id)
}

async function leadingRoutines(tx: Transaction, files: readonly Described[], batch: Batch): Promise<Routine[]> {
  const solutions = files.filter(isSolution)
  const rows = await tx.storedFile.findMany({
    where: { contentSha256: { in: solutions.map(({ contentSha256 }) => contentSha256) } },
    omit: { withdrawal: true },
    include: { solution: { include: { dataset: true } } },
  })
  const keptByContent = new Map(rows.map((row) => [row.contentSha256, row]))
  const fresh = solutions.filter(({ contentSha256 }) => !keptByContent.has(contentSha256))
  let network: GrowingNetwork | undefined

  const routines: Routine[] = []
  for (const file of files) {
    if (!isSolution(file)) break
    const kept = keptByContent.get(file.contentSha256)
    if (kept) {
      const report = kept.solution && !kept.withdrawnAt && reportIfUnchanged(file, kept.solution, batch)
      if (!report) break
      batch.solutionIds.add(kept.solution!.id)
      routines.push({ file, report, needsOriginal: kept.sha256 === file.sha256 })
    } else {
      if (file.content.layout !== 'NETWORK') break
      network ??= await GrowingNetwork.before(tx, fresh, batch)
      const addition = await network.extendBy(file)
      if (!addition) break
      routines.push({ file, report: reportOnAddition(addition, batch), addition, needsOriginal: true })
    }
  }
  return routines
}

/** The permanent solutions of the catalogue, with those that are about to be added. */
class GrowingNetwork {
  private readonly added: Model[] = []
  private readonly contents = new Set<string>()

  private constructor(
    private readonly tx: Transaction,
    private readonly batch: Batch,
    private readonly sites: ReadonlyMap<string, Site>,
    private readonly rivalsOf: RivalFinder,
  ) {}

  static async before(tx: Transaction, files: readonly SolutionFile[], batch: Batch): Promise<GrowingNetwork> {
    const extents = files.map(({ content }) => extentOf(content)).filter(({ layout }) => layout === 'NETWORK')
    const sites = await sitesWithCodes(tx, [...new Set(extents.flatMap(({ siteCodes }) => siteCodes))])
    return new GrowingNetwork(tx, batch, sites, await rivalFinder(tx, extents))
  }

  /** Undefined where the solution would do more than follow the last one of its series. */
  async extendBy(file: SolutionFile): Promise<Addition | undefined> {
    const { tx, batch, sites } = this
    const { content, options, contentSha256 } = file
    if (options.excluded || this.contents.has(contentSha256)) return undefined
    if (!content.sites.every((point) => isRecorded(sites.get(point.site), point, content))) return undefined
    const extent = extentOf(content)
    const known = new Map(extent.siteCodes.map((code) => [code, sites.get(code)!]))
    const conflicts = conflictsOf(file, known)
    if (conflicts.some(({ fatal }) => fatal)) return undefined

    const rivals = this.rivalsOf(extent, batch.solutionIds)
    const { kind, reason } = await chooseKind(tx, file, { known, rivals, batch })
    if (kind !== 'PERMANENT' || replacedAmong(rivals, extent, kind, options.dataset).length > 0) return undefined
    const model = await this.lastOf(options.dataset?.trim())
    if (!model) return undefined

    const { dataset } = model
    const match = { known, conflicts, warnings: [] }
    const addition = { file, extent, match, reason, dataset, model, replaced: [], warnings: [] }
    this.added.push({ ...rowOf(addition, file.sha256), dataset })
    this.contents.add(contentSha256)
    return addition
  }

  private async lastOf(name: string | undefined): Promise<Model | null> {
    const added = this.added.findLast(({ dataset }) => name === undefined || dataset.name === name)
    return added ?? (await lastOfPermanentNetwork(this.tx, name))
  }
}
