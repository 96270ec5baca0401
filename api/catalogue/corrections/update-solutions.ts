/** Changes stored solutions: their kind, their campaign or series, their options and their site codes. */
import { countOf, frameSetting, helmertSetting, inputSchema, keys, listOf, validate } from '../../../solver/internal.js'
import type { Catalogue, Transaction } from '../catalogue.js'
import { existingDataset } from '../datasets.js'
import { chooseDataset, dropEmptyDatasets, settleAfterMove } from '../import/placement.js'
import { matchSites } from '../import/site-matching.js'
import { kindOfName } from '../import/solution-kind.js'
import { helmertInWords, inheritedHelmert } from '../import/solution-options.js'
import { forgetObservedEquipment, storeObservedEquipment } from '../import/store-observed-equipment.js'
import { recordSites } from '../import/store-sites.js'
import { extentOf, type Stored } from '../import/superseding.js'
import { found, refuse, type Dataset, type DatasetKind, type Solution } from '../rows.js'
import { refreshSites } from '../sites.js'
import { ALL_TABLES, correct } from './history.js'
import { setIncluded } from './inclusion.js'
import { readSolutionAgain, type ReadStored } from './stored-files.js'

export interface SolutionChanges {
  included?: boolean | null
  /** Null goes back to the solver's default. */
  helmert?: string | null
  removeConstraints?: boolean | null
  /** Null goes back to what the file says. */
  frame?: string | null
  /** In place of the new codes that they have. */
  rename?: Record<string, string>
  datasetId?: number
  /** Instead of `datasetId`: where an import with this kind or name would put them. */
  kind?: DatasetKind | null
  datasetName?: string | null
}

/** Solutions by their ids, or all of a dataset that are not superseded. */
export type Selection = number[] | { datasetId: number }

const IN_ORDER = [{ epoch: 'asc' }, { id: 'asc' }] as const

const storedWhere = (tx: Transaction, where: object): Promise<Stored[]> =>
  tx.solution.findMany({ where, include: { dataset: true }, orderBy: [...IN_ORDER] })

const idsOf = (solutions: readonly Solution[]): number[] => solutions.map(({ id }) => id)

async function selected(tx: Transaction, which: Selection): Promise<Stored[]> {
  if (!Array.isArray(which)) {
    await existingDataset(tx, which.datasetId)
    return storedWhere(tx, { ...which, supersededById: null, withdrawn: false })
  }
  const solutions = await storedWhere(tx, { id: { in: which } })
  const byId = new Map(solutions.map((solution) => [solution.id, solution]))
  for (const id of which) {
    const { name, withdrawn } = found(byId.get(id), `solution ${id}`)
    if (withdrawn) throw refuse(`${name} is withdrawn`, 'Restore its file first')
  }
  return solutions
}

export function updateSolutions(
  catalogue: Catalogue,
  read: ReadStored,
  which: Selection,
  given: SolutionChanges,
): Promise<Solution[]> {
  const options = validate(keys({ helmert: helmertSetting.nullish(), frame: frameSetting.nullish() }), {
    helmert: given.helmert,
    frame: given.frame,
  })
  const { rename } = validate(inputSchema.partial(), { rename: given.rename })
  const { included, ...changes } = { ...given, ...options, rename }
  if (changes.datasetId !== undefined && (changes.kind ?? changes.datasetName))
    throw refuse('It is not clear where the solutions are to go', 'Give either `moveTo`, or `kind` and `datasetName`')

  // Excluding and including undo each other, and need no record.
  const tables = Object.values(changes).every((value) => value === undefined) ? [] : ALL_TABLES
  return correct(catalogue, tables, async (tx) => {
    const solutions = await selected(tx, which)
    const asDataset = !Array.isArray(which)
    if (typeof included === 'boolean') await setIncluded(tx, solutions, { included, asDataset })
    if (rename) await recode(tx, read, solutions, rename)
    // Earlier processings move with their dataset.
    const moving = asDataset ? { ...which, withdrawn: false } : { id: { in: which } }
    const datasets = await move(tx, read, await storedWhere(tx, moving), changes)
    await setOptions(tx, solutions, changes)
    return {
      outcome: await storedWhere(tx, { id: { in: idsOf(solutions) } }),
      description: describe(solutions, changes, datasets),
    }
  })
}

/** Moves all solutions of one dataset to another, whose kind they take, and deletes the first. */
export function mergeDatasets(catalogue: Catalogue, read: ReadStored, id: number, intoId: number): Promise<Dataset> {
  return correct(catalogue, ALL_TABLES, async (tx) => {
    const dataset = await existingDataset(tx, id)
    const into = await existingDataset(tx, intoId)
    if (id === intoId) throw refuse(`${dataset.name} cannot be merged into itself`, 'Choose another')
    await move(tx, read, await storedWhere(tx, { datasetId: id }), { datasetId: intoId })
    await tx.dataset.delete({ where: { id } })
    return { outcome: into, description: `Merged "${dataset.name}" into "${into.name}"` }
  })
}

async function setOptions(tx: Transaction, solutions: Stored[], changes: SolutionChanges): Promise<void> {
  const { helmert, frame, removeConstraints } = changes
  await tx.solution.updateMany({
    where: { id: { in: idsOf(solutions) } },
    data: {
      helmert,
      frame,
      removeConstraints: removeConstraints ?? undefined,
      helmertInherited: helmert === undefined ? undefined : false,
    },
  })
}

/** Returns the datasets that they went to. */
async function move(
  tx: Transaction,
  read: ReadStored,
  solutions: Stored[],
  changes: SolutionChanges,
): Promise<Dataset[]> {
  const target = changes.datasetId === undefined ? undefined : await existingDataset(tx, changes.datasetId)
  const name = changes.datasetName ?? undefined
  const moved: { old: Stored; dataset: Dataset }[] = []
  for (const old of solutions) {
    const ofName = name === undefined ? undefined : await kindOfName(tx, name, old.dataset.kind)
    const kind = changes.kind ?? ofName ?? old.dataset.kind
    if (!target && name === undefined && kind === old.dataset.kind) continue
    const { dataset, model } = target ? { dataset: target, model: null } : await chooseDataset(tx, old, { kind, name })
    const inherits = !target && kind !== old.dataset.kind && old.helmertInherited
    const helmert = inherits ? inheritedHelmert(old, dataset.id, model) : undefined
    await tx.solution.update({ where: { id: old.id }, data: { datasetId: dataset.id, helmert } })
    moved.push({ old, dataset })
  }
  if (moved.length === 0) return []
  const before = moved.map(({ old }) => old)
  await settleAfterMove(tx, before, { together: new Set(idsOf(solutions)), named: target?.name ?? name })
  if (!target) await dropEmptyDatasets(tx, [...new Set(before.map(({ datasetId }) => datasetId))])

  // A campaign's antenna heights are no changes of equipment, but a station's are.
  const ofOtherKind = moved.filter(({ old, dataset }) => dataset.kind !== old.dataset.kind && !old.withdrawn)
  for (const { old } of ofOtherKind) await forgetObservedEquipment(tx, old.siteCodes, old)
  const observed = ofOtherKind.map(async ({ old, dataset }) => ({
    header: (await readSolutionAgain(read, old)).content,
    kind: dataset.kind,
  }))
  await storeObservedEquipment(tx, await Promise.all(observed))
  return moved.map(({ dataset }) => dataset)
}

async function recode(tx: Transaction, read: ReadStored, solutions: Stored[], rename: Record<string, string>) {
  const files = await Promise.all(solutions.map((solution) => readSolutionAgain(read, solution, { rename })))
  const unmatched = Object.keys(rename).filter((from) => files.every(({ content }) => !(from in content.renamesUsed)))
  if (unmatched.length > 0)
    throw refuse(`No file of these has ${listOf(unmatched)}`, 'Give the codes as the files have them')

  const pending = new Set(idsOf(solutions))
  const affected = new Set(solutions.flatMap(({ siteCodes }) => siteCodes))
  for (const [i, old] of solutions.entries()) {
    const { content } = files[i]!
    const { known, conflicts } = await matchSites(tx, { ...files[i]!, options: {} }, pending)
    const fatal = conflicts.filter((conflict) => conflict.fatal).map(({ message }) => message)
    if (fatal.length > 0) throw refuse(`With these codes in ${old.name}, ${fatal.join('; ')}`, 'Give other codes')
    const { siteCodes } = extentOf(content)
    await tx.solution.update({ where: { id: old.id }, data: { siteCodes, rename: content.renamesUsed } })
    await forgetObservedEquipment(tx, old.siteCodes, old)
    await recordSites(tx, content, known, old.dataset.kind)
    pending.delete(old.id)
    for (const code of siteCodes) affected.add(code)
  }
  await refreshSites(tx, [...affected])
  await storeObservedEquipment(
    tx,
    solutions.map(({ dataset }, i) => ({ header: files[i]!.content, kind: dataset.kind })),
  )
}

function describe(solutions: Stored[], changes: SolutionChanges, datasets: Dataset[]): string {
  const { helmert, removeConstraints, frame, rename } = changes
  const pairs = Object.entries(rename ?? {}).map(([from, to]) => `${from}=${to}`)
  const names = solutions.map(({ name }) => name)
  const parts: string[] = []
  if (datasets.length > 0) {
    const kind = datasets[0]!.kind === 'CAMPAIGN' ? 'the campaign' : 'the permanent series'
    parts.push(
      `moved to ${kind} ${listOf(
        datasets.map(({ name }) => `"${name}"`),
        3,
      )}`,
    )
  }
  if (helmert !== undefined) parts.push(`transformation ${helmertInWords(helmert)}`)
  if (typeof removeConstraints === 'boolean') parts.push(`constraints ${removeConstraints ? 'removed' : 'kept'}`)
  if (frame !== undefined) parts.push(`frame ${frame ?? 'as in the file'}`)
  if (rename) parts.push(`site codes ${listOf(pairs) || 'as in the file'}`)
  const subject = names.length === 1 ? names[0]! : `${countOf(names.length, 'solution')} (${listOf(names, 2)})`
  return `${subject}: ${parts.join('; ')}`
}
