/** The first pass: reads each solution once and turns its covariance into a weight, which is set aside. */
import { faultsOf, InputError, throwIfAny, type Fault } from '../errors.js'
import { placesNeeded, shortcoming, type HelmertKinds } from '../geodesy/helmert.js'
import { compareText } from '../geodesy/site-code.js'
import { dateOf, spanOf, type Epoch } from '../geodesy/time.js'
import { diagonalBlocks, invertPoints, rowsOf, selectPoints, type PointMatrix } from '../linalg/blocks.js'
import { dot, packSymmetric, unpackSymmetric } from '../linalg/dense.js'
import type { Point, Reference, SiteLabel, Solution } from '../records.js'
import { inputSchema, type DatumMethod, type InputKind, type InputSettings } from '../settings.js'
import { validate } from '../validation.js'
import { countOf } from '../wording.js'
import type { Input } from './problem.js'
import { runStage, type Supervision } from './progress.js'
import { ScratchError, type Scratch } from './scratch.js'
import type { Selection } from './selection.js'
import type { Warnings } from './warnings.js'
import { UnplacedSite } from '../places.js'
import type { SeenEquipment } from './proposals.js'

/** What stays in memory of a solution: a few numbers for each point, and none for each pair. */
export interface WeightedSolution {
  name: string
  /** Set where it is one day of a table: the name of the table. */
  file?: string
  /** The name of its input, if that has one. */
  input: string | undefined
  kind: InputKind
  layout: Solution['layout']
  helmert: HelmertKinds
  simulated: boolean
  /** As the input or the file states it. */
  frame: string | undefined
  /** Whether its positions are off by a constant. */
  relative: boolean
  /** The mean of `epochs`. */
  epoch: Epoch
  /** Equal labels are one object. */
  labels: SiteLabel[]
  epochs: Float64Array
  /** X, Y, Z of each point. */
  positions: Float64Array
  /** Each at most of unit length. */
  defect: Float64Array[]
  /** Whether the weight, once the transformation is eliminated, ties the points to each other. */
  coupled: boolean
  loadWeight(): PointMatrix
  /** The 3×3 covariance of each point. */
  loadPointCovariances(): Float64Array
}

export interface Weighing {
  selection: Selection
  method: DatumMethod
  scratch: Scratch
  warnings: Warnings
  reference: Reference | undefined
  equipment: SeenEquipment
}

/** In order of epoch, so that the order of the inputs changes nothing. All bad files are reported at once. */
export async function weighSolutions(
  inputs: readonly Input[],
  weighing: Weighing,
  supervision: Supervision,
): Promise<WeightedSolution[]> {
  if (inputs.length === 0)
    throw new InputError({
      cause: 'There are no solutions to adjust',
      remedy: 'Import some, and check that the settings select their sites',
    })
  const solutions: WeightedSolution[] = []
  const faults: Fault[] = []
  const labels = new Map<string, SiteLabel>()
  const places = new Map(weighing.reference?.segments.map(({ site, position }) => [site, position]))
  const unplaced: Input[] = []
  const take = async (input: Input, lastChance: boolean): Promise<void> => {
    try {
      const whole = await input.read((site) => places.get(site))
      checkShape(whole)
      const given = validate(inputSchema, input, () => ({ file: whole.name }))
      if (!whole.relative) for (const { site, position } of whole.points) places.set(site, position)
      for (const solution of given.helmert ? daysOf(whole) : [whole]) {
        const weighted = weigh(solution, given, weighing, labels)
        if (weighted) solutions.push(solution === whole ? weighted : { ...weighted, file: whole.name })
      }
    } catch (error) {
      if (error instanceof ScratchError) throw error
      if (error instanceof UnplacedSite && !lastChance) unplaced.push(input)
      else faults.push(...faultsOf(error))
    }
  }
  await runStage('reading', inputs, supervision, (input) => take(input, false))
  for (const input of unplaced) await take(input, true)
  throwIfAny(faults)
  weighing.selection.warnOfUnusedNames(weighing.warnings)
  if (solutions.length === 0) {
    throw new InputError({
      cause: ['No solution is left to adjust.', ...weighing.warnings.list()].join(' ').slice(0, -1),
      remedy: 'Check "inputs", "sites" and the exclusions among the events',
    })
  }
  return solutions.sort((a, b) => a.epoch - b.epoch || compareText(a.name, b.name))
}

/** A table of several sites that is given a transformation has one for each of its days. */
function daysOf(solution: Solution): Solution[] {
  const { name, layout, points, covariance } = solution
  if (layout !== 'series' || points.every(({ site }) => site === points[0]!.site)) return [solution]
  const days = new Map<string, number[]>()
  points.forEach(({ epoch }, p) => days.get(dateOf(epoch))?.push(p) ?? days.set(dateOf(epoch), [p]))
  return [...days].map(([day, own]) => ({
    ...solution,
    name: `${name} (${day})`,
    layout: 'network',
    points: own.map((p) => points[p]!),
    covariance: selectPoints(covariance, own),
  }))
}

function weigh(
  solution: Solution,
  { kind, rename, ...given }: InputSettings,
  { selection, method, scratch, warnings, equipment }: Weighing,
  labels: Map<string, SiteLabel>,
): WeightedSolution | null {
  const { name, layout } = solution
  const helmert = (given.helmert as HelmertKinds | undefined) ?? (method === 'none' || layout === 'series' ? '' : 'TRS')
  const selected = selection.select(solution.points, rename)
  if (selected.length === 0) {
    warnings.add('Left out, because none of its points is selected', name)
    return null
  }
  const points = selected.map(({ point }) => point)
  if (!carriesTransformation({ name, layout, kind, helmert }, points, warnings)) return null
  for (const warning of solution.warnings ?? []) warnings.add(warning, name)

  equipment.add(solution, kind, selected)

  const indices = selected.map(({ index }) => index)
  const { weight, pointCovariances } = weightOf(solution, indices)
  const epochs = Float64Array.from(points.map(({ epoch }) => epoch))
  const positions = Float64Array.from(points.flatMap(({ position }) => position))
  const defect = (solution.defect ?? []).map((direction) => restrict(direction, rowsOf(indices)))
  return {
    name,
    kind,
    layout,
    helmert,
    simulated: solution.simulated ?? false,
    input: given.name,
    frame: given.frame ?? solution.frame,
    relative: solution.relative ?? false,
    epoch: spanOf(epochs).mean,
    labels: points.map((point) => intern(point, labels)),
    epochs,
    positions,
    defect,
    coupled: weight.form === 'full' || helmert !== '' || defect.length > 0,
    loadWeight: setAside(weight, 3 * points.length, scratch),
    loadPointCovariances: scratch.keep(pointCovariances),
  }
}

/** Taking rows and columns out of the covariance, and not out of its inverse, is what marginalises the other points. */
export function weightOf(
  { name, points, covariance }: Solution,
  indices: readonly number[],
): { weight: PointMatrix; pointCovariances: Float64Array } {
  const weight = selectPoints(covariance, indices)
  const pointCovariances = diagonalBlocks(weight)
  const failed = points[indices[invertPoints(weight)] ?? -1]
  if (!failed) return { weight, pointCovariances }
  throw new InputError({
    file: name,
    cause: `The covariance is not positive definite at ${failed.site} (${dateOf(failed.epoch)})`,
    remedy: 'Check the file for damaged or missing lines, write it again with loose constraints, or leave it out',
  })
}

/** Readers cannot produce these faults, but a program that builds its own solutions can. */
function checkShape({ name, points, covariance, defect = [] }: Solution): void {
  const n = 3 * points.length
  const sized =
    covariance.values.length === (covariance.form === 'full' ? n * n : 3 * n) && defect.every((z) => z.length === n)
  if (sized && points.every(({ epoch, position: [x, y, z] }) => Number.isFinite(epoch + x + y + z))) return
  throw new InputError({
    file: name,
    cause: sized
      ? 'An epoch or a coordinate is not a number'
      : `The matrices do not fit ${countOf(points.length, 'point')}`,
    remedy: 'Correct the program that builds this solution',
  })
}

/** A thin day in a permanent series is no reason to stop. A campaign's ties are checked later, and are. */
function carriesTransformation(
  { name, layout, kind, helmert }: Pick<WeightedSolution, 'name' | 'layout' | 'kind' | 'helmert'>,
  points: readonly Point[],
  warnings: Warnings,
): boolean {
  if (helmert === '') return true
  if (layout === 'series') {
    throw new InputError({
      file: name,
      cause: `Each row of a series has one site only, and a transformation (${helmert}) would absorb it`,
      remedy: 'Set "helmert" to "" for this input',
    })
  }
  const places = [...new Map(points.map(({ site, position }) => [site, position])).values()]
  const lacking = shortcoming(helmert, places)
  if (lacking === null) return true
  const cause =
    lacking === 'collinear'
      ? `Its sites are collinear, which leaves its transformation (${helmert}) undetermined`
      : `It has too few sites for its transformation (${helmert}), which needs ${placesNeeded(helmert)} in common with others`
  if (kind === 'campaign') {
    throw new InputError({ file: name, cause, remedy: 'Add tie sites, or give this input fewer kinds in "helmert"' })
  }
  warnings.add(`Left out. ${cause}`, name)
  return false
}

function restrict(direction: Float64Array, rows: number[]): Float64Array {
  const length = Math.sqrt(dot(direction, direction))
  return Float64Array.from(rows, (row) => direction[row]! / length)
}

function intern({ site, pointCode, domes }: SiteLabel, labels: Map<string, SiteLabel>): SiteLabel {
  const key = `${site} ${pointCode} ${domes}`
  if (!labels.has(key)) labels.set(key, { site, pointCode, domes })
  return labels.get(key)!
}

function setAside({ form, values }: PointMatrix, n: number, scratch: Scratch): () => PointMatrix {
  const load = scratch.keep(form === 'full' ? packSymmetric(values, n) : values)
  return () => ({ form, values: form === 'full' ? unpackSymmetric(load(), n) : load() })
}
