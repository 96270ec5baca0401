/** Turns one input's covariance into a weight, which is set aside. What is left is small, and plain data. */
import { InputError } from '../../support/errors.js'
import { placesNeeded, shortcoming, type HelmertKinds } from '../../geodesy/helmert.js'
import { dateOf } from '../../geodesy/time.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { groupBy } from '../../support/group-by.js'
import { diagonalBlocks, rowsOf, selectPoints } from '../../linalg/blocks.js'
import { dot } from '../../linalg/dense.js'
import { inverseOf, type Weight } from '../../linalg/weight.js'
import type { Installation, Point, SiteLabel, Solution } from '../../domain/records.js'
import type { DatumMethod, InputSettings } from '../../domain/settings.js'
import type { Keep, MatrixHandle } from '../../storage/matrix-store.js'
import { countOf } from '../../support/wording.js'
import { equipmentOf, packEquipment, type PackedEquipment } from './observed-equipment.js'
import { select, type Selection, type Tally } from './selection.js'

/** All that weighing depends on, besides the input's content. */
export interface Rules extends Pick<InputSettings, 'kind' | 'helmert' | 'rename'> {
  selection: Selection
  method: DatumMethod
}

/** A few numbers for each point, and none for each pair. */
export interface Weighed extends Pick<Solution, 'name' | 'layout' | 'frame'> {
  /** Set where it is one day of a table: the name of the table. */
  file?: string
  helmert: HelmertKinds
  simulated: boolean
  /** Whether its positions are off by a constant. */
  relative: boolean
  /** The cheapest to pass on: a line for each point with its label as JSON, or an empty one for the same again. */
  labelText: string
  /** Whether some site has several points. */
  repeats: boolean
  epochs: Float64Array
  /** X, Y, Z of each point. */
  positions: Float64Array
  /** Each at most of unit length. */
  defect: Float64Array[]
  weight: { form: Weight['form']; values: MatrixHandle }
  /** The 3×3 covariance of each point. */
  pointCovariances: MatrixHandle
}

export interface WeighedInput {
  solutions: Weighed[]
  warnings: [message: string, subject: string][]
  equipment: PackedEquipment | undefined
  /** The site of each point that an exclusion took out. */
  excluded: string[]
  renamesUsed: string[]
  /** The new codes, and the places under the old ones, of the sites that do not take part as they are. */
  otherCodes: string[]
  otherPlaces: [string, Vector3][]
}

export function weighInput(whole: Solution, rules: Rules, keep: Keep): WeighedInput {
  checkShape(whole)
  const tally = { seen: new Set<string>(), renamesUsed: new Set<string>(), excluded: [] as string[] }
  const [solutions, warnings]: [Weighed[], WeighedInput['warnings']] = [[], []]
  let equipment: Installation[] = []
  let taken = new Map<string, Vector3>()
  for (const solution of rules.helmert ? daysOf(whole) : [whole]) {
    const { name, layout, frame, simulated = false, relative = false, defect = [] } = solution
    const helmert = (rules.helmert ?? (rules.method === 'none' || layout === 'series' ? '' : 'TRS')) as HelmertKinds
    const { points, indices } = select(solution.points, rules, tally)
    const places = new Map<string, Vector3>()
    points.forEach(({ site, position }) => places.set(site, position))
    const reason = reasonToLeaveOut(solution, helmert, rules, [...places.values()])
    for (const warning of reason ? [reason] : (solution.warnings ?? [])) warnings.push([warning, name])
    if (reason) continue

    equipment = equipment.concat(equipmentOf(solution, points, indices))
    if (taken.size === 0) taken = places
    else places.forEach((place, site) => taken.set(site, place))
    const { labelText, epochs, positions } = columnsOf(points)
    const { weight, pointCovariances } = weightOf(solution, indices)
    // prettier-ignore
    solutions.push({
      name, layout, helmert, frame, simulated, relative, labelText, epochs, positions,
      repeats: places.size < points.length,
      file: solution === whole ? undefined : whole.name,
      defect: defect.map((direction) => restrict(direction, rowsOf(indices))),
      weight: { form: weight.form, values: keep(weight.values) },
      pointCovariances: keep(pointCovariances),
    })
  }
  return { solutions, warnings, equipment: packEquipment(equipment, rules.kind), ...leftOut(whole, taken, tally) }
}

function leftOut(
  { relative, points }: Solution,
  taken: ReadonlyMap<string, unknown>,
  { seen, renamesUsed, excluded }: Tally,
) {
  const others = relative ? [] : points.filter(({ site }) => !taken.has(site))
  return {
    excluded,
    renamesUsed: [...renamesUsed],
    otherCodes: seen.size === taken.size ? [] : [...seen].filter((code) => !taken.has(code)),
    otherPlaces: [...new Map(others.map(({ site, position }) => [site, position]))],
  }
}

const labelTexts = new Map<string, SiteLabel & { text: string }>()

function columnsOf(points: readonly Point[]): Pick<Weighed, 'labelText' | 'epochs' | 'positions'> {
  const epochs = new Float64Array(points.length)
  const positions = new Float64Array(3 * points.length)
  const lines: string[] = []
  for (let p = 0, last; p < points.length; p++) {
    const { site, pointCode, domes, epoch, position } = points[p]!
    epochs[p] = epoch
    for (let a = 0; a < 3; a++) positions[3 * p + a] = position[a]!
    let label = labelTexts.get(site)
    if (!label || label.pointCode !== pointCode || label.domes !== domes)
      labelTexts.set(site, (label = { site, pointCode, domes, text: JSON.stringify({ site, pointCode, domes }) }))
    lines.push(label === last ? '' : label.text)
    last = label
  }
  return { labelText: lines.join('\n'), epochs, positions }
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
): { weight: Weight; pointCovariances: Float64Array } {
  const selected = indices.length === points.length ? covariance : selectPoints(covariance, indices)
  const weight = inverseOf(selected)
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

/** A thin day in a permanent series is no reason to stop. A campaign's ties are checked later, and are. */
function reasonToLeaveOut(
  { name, layout }: Solution,
  helmert: HelmertKinds,
  { kind }: Rules,
  places: readonly Vector3[],
): string | null {
  if (places.length === 0) return 'Left out, because none of its points is selected'
  if (helmert === '') return null
  if (layout === 'series') {
    throw new InputError({
      file: name,
      cause: `Each row of a series has one site only, and a transformation (${helmert}) would absorb it`,
      remedy: 'Set "helmert" to "" for this input',
    })
  }
  const lacking = shortcoming(helmert, places)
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
