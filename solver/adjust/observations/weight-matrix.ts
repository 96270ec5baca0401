/** Turns one input's covariance into a weight, which goes into the matrix store. What is left is small, and plain data. */
import { InputError } from '../../support/errors.js'
import { placesNeeded, shortcoming, type HelmertKinds } from '../../geodesy/helmert.js'
import { dateOf } from '../../geodesy/time.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { groupBy } from '../../support/group-by.js'
import { diagonalBlocks, rowsOf, selectPoints } from '../../linalg/blocks.js'
import { dot } from '../../linalg/dense.js'
import type { ReusedArray } from '../../linalg/reused-array.js'
import { inverseOf, type Weight } from '../../linalg/weight.js'
import type { Installation, Point, Solution } from '../../domain/records.js'
import type { DatumMethod, InputSettings } from '../../domain/settings.js'
import type { Keep, MatrixHandle } from '../../storage/matrix-store.js'
import { countOf } from '../../support/wording.js'
import { equipmentOf, packEquipment, type PackedEquipment } from './observed-equipment.js'
import { packLabels } from './site-labels.js'
import { select, type ExcludedPoint, type Selection, type Tally } from './selection.js'

/** All that an input's weights depend on, besides the input's content. */
export interface LoadingRules extends Pick<InputSettings, 'kind' | 'helmert' | 'rename'> {
  selection: Selection
  method: DatumMethod
}

/** A few numbers for each point, and none for each pair. */
export interface StoredSolution extends Pick<Solution, 'name' | 'layout' | 'frame'> {
  /** Set where it is one day of a table: the name of the table. */
  file?: string
  helmert: HelmertKinds
  simulated: boolean
  /** Whether its positions are off by a constant. */
  relative: boolean
  /** As `packLabels` writes them. */
  labelText: string
  /** Whether some site has several points. */
  repeats: boolean
  epochs: Float64Array
  /** X, Y, Z of each point. */
  positions: Float64Array
  /** The directions in which it says nothing, each at most of unit length. */
  nullSpace: Float64Array[]
  weight: { form: Weight['form']; values: MatrixHandle }
  /** The 3×3 covariance of each point. */
  pointCovariances: MatrixHandle
}

export interface LoadedInput {
  solutions: StoredSolution[]
  warnings: [message: string, subject: string][]
  equipment: PackedEquipment | undefined
  excluded: ExcludedPoint[]
  renamesUsed: string[]
  /** The new codes, and the positions under the old ones, of the sites that do not take part as they are. */
  otherCodes: string[]
  otherPositions: [string, Vector3][]
}

/** Each weight passes through `memory`, if that is given, on its way to `keep`. */
export function loadInput(whole: Solution, rules: LoadingRules, keep: Keep, memory?: ReusedArray): LoadedInput {
  checkShape(whole)
  const tally: Tally = { seen: new Set(), renamesUsed: new Set(), excluded: [] }
  const solutions: StoredSolution[] = []
  const warnings: LoadedInput['warnings'] = []
  const equipment: Installation[][] = []
  const excluded: ExcludedPoint[] = []
  const taken = new Set<string>()
  for (const solution of rules.helmert ? daysOf(whole) : [whole]) {
    const { name, layout, frame, simulated = false, relative = false, defect: nullSpace = [] } = solution
    const helmert = (rules.helmert ?? (rules.method === 'none' || layout === 'series' ? '' : 'TRS')) as HelmertKinds
    const { points, indices } = select(solution.points, rules, tally)
    for (const { site, epoch, position } of tally.excluded.splice(0))
      excluded.push({ site, epoch, position, solution: name, isInFrame: helmert === '', frame })
    const positionBySite = new Map<string, Vector3>()
    for (const { site, position } of points) positionBySite.set(site, position)
    const reason = reasonToLeaveOut(solution, helmert, rules, [...positionBySite.values()])
    for (const warning of reason ? [reason] : (solution.warnings ?? [])) warnings.push([warning, name])
    if (reason) continue

    equipment.push(equipmentOf(solution, points, indices))
    for (const site of positionBySite.keys()) taken.add(site)
    const { weight, pointCovariances } = weightOf(solution, indices, memory)
    solutions.push({
      name,
      file: solution === whole ? undefined : whole.name,
      layout,
      helmert,
      frame,
      simulated,
      relative,
      labelText: packLabels(points),
      repeats: positionBySite.size < points.length,
      epochs: new Float64Array(points.map(({ epoch }) => epoch)),
      positions: positionsOf(points),
      nullSpace: nullSpace.map((direction) => restrict(direction, rowsOf(indices))),
      weight: { form: weight.form, values: keep(weight.values) },
      pointCovariances: keep(pointCovariances),
    })
  }
  const packedEquipment = packEquipment(equipment.flat(), rules.kind)
  return { solutions, warnings, excluded, equipment: packedEquipment, ...leftOut(whole, taken, tally) }
}

function leftOut({ relative, points }: Solution, taken: ReadonlySet<string>, { seen, renamesUsed }: Tally) {
  const others = relative ? [] : points.filter(({ site }) => !taken.has(site))
  return {
    renamesUsed: [...renamesUsed],
    otherCodes: seen.size === taken.size ? [] : [...seen].filter((code) => !taken.has(code)),
    otherPositions: [...new Map(others.map(({ site, position }) => [site, position]))],
  }
}

function positionsOf(points: readonly Point[]): Float64Array {
  const positions = new Float64Array(3 * points.length)
  for (let p = 0; p < points.length; p++) for (let a = 0; a < 3; a++) positions[3 * p + a] = points[p]!.position[a]!
  return positions
}

/** A table of several sites that is given a transformation has one for each of its days. */
function daysOf(solution: Solution): Solution[] {
  const { name, layout, points, covariance } = solution
  if (layout !== 'series' || points.every(({ site }) => site === points[0]!.site)) return [solution]
  const days = groupBy(points.keys(), (p) => dateOf(points[p]!.epoch))
  return [...days].map(([day, own]) => ({
    ...solution,
    name: `${name} (${day})`,
    layout: 'network',
    points: own.map((p) => points[p]!),
    covariance: selectPoints(covariance, own),
  }))
}

/**
 * Taking rows and columns out of the covariance, and not out of its inverse, is what marginalises the other points.
 * `indices` ascend.
 */
export function weightOf(
  { name, points, covariance }: Solution,
  indices: readonly number[],
  memory?: ReusedArray,
): { weight: Weight; pointCovariances: Float64Array } {
  const selected = indices.length === points.length ? covariance : selectPoints(covariance, indices)
  const weight = inverseOf(selected, memory)
  if (typeof weight !== 'number') return { weight, pointCovariances: diagonalBlocks(selected) }
  const failed = points[indices[weight]!]!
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
  if (sized && points.every(({ epoch, position: at }) => Number.isFinite(epoch + at[0] + at[1] + at[2]))) return
  throw new InputError({
    file: name,
    cause: sized
      ? 'An epoch or a coordinate is not a number'
      : `The matrices do not fit ${countOf(points.length, 'point')}`,
    remedy: 'Correct the program that builds this solution',
  })
}

/** A thin day in a permanent series is no reason to stop. A campaign's tie stations are checked later, and are. */
function reasonToLeaveOut(
  { name, layout }: Solution,
  helmert: HelmertKinds,
  { kind }: LoadingRules,
  positions: readonly Vector3[],
): string | null {
  if (positions.length === 0) return 'Left out, because none of its points is selected'
  // A station's series gets its transformations later, together with the others of its input.
  if (helmert === '' || layout === 'series') return null
  const lacking = shortcoming(helmert, positions)
  if (lacking === null) return null
  const cause =
    lacking === 'collinear'
      ? `Its sites are collinear, which leaves its transformation (${helmert}) undetermined`
      : `It has too few sites for its transformation (${helmert}), which needs ${placesNeeded(helmert)} in common with others`
  if (kind === 'campaign') {
    throw new InputError({ file: name, cause, remedy: 'Add tie sites, or give this input fewer kinds in "helmert"' })
  }
  return `Left out. ${cause}`
}

function restrict(direction: Float64Array, rows: number[]): Float64Array {
  const length = Math.sqrt(dot(direction, direction))
  return Float64Array.from(rows, (row) => direction[row]! / length)
}
