/** A SINEX file as one solution: coordinates and their covariance, whichever form the file gives them in. */
import type { Point, Solution } from '../../domain/records.js'
import type { Epoch } from '../../geodesy/time.js'
import { plus, vectorAt } from '../../geodesy/vector.js'
import type { PointMatrix } from '../../linalg/blocks.js'
import { reducedTo } from '../../linalg/dense.js'
import { listOf } from '../../support/wording.js'
import type { SolutionOptions } from '../format.js'
import { usableRows } from '../unusable-rows.js'
import type { Sinex } from './blocks.js'
import { parseStart } from './epochs.js'
import { equipmentSeenIn } from './equipment.js'
import { removeConstraints, type FreeSolution } from './free-solution.js'
import { deliveredCovariance, placesIn } from './matrix.js'
import { solveNormalEquations } from './normal-equations.js'
import { noCoordinates } from './other-content.js'
import { readParameters, type Parameter } from './parameters.js'
import { isSimulated, statedFrame } from './remarks.js'
import { keyOf } from './segment-key.js'
import { readIntervals, readSiteLabels } from './sites.js'
import { groupsOf, parametersOf, positionOf, tripleOf, type Triple } from './triples.js'

/** A point, and the rows that it comes from. */
interface Estimate {
  point: Point
  triple: Triple
}

type Coordinates = Pick<Solution, 'points' | 'covariance' | 'defect'>

export function readSinexSolution(sinex: Sinex, options: SolutionOptions = {}): Solution {
  const normalEquations = solveNormalEquations(sinex)
  const listed = normalEquations?.listed ?? readParameters(sinex, 'SOLUTION/ESTIMATE')
  const estimates = readEstimates(sinex, listed)
  checkSingleEpochSolution(sinex, listed, estimates)
  const free = normalEquations ?? (options.removeConstraints === false ? null : removeConstraints(sinex, listed))
  for (const label of ['SITE/ID', 'SOLUTION/EPOCHS']) {
    if (!sinex.block(label)) sinex.warnings.push(`${label} is missing`)
  }
  const coordinates = free ? withoutConstraints(sinex, free, estimates) : asDelivered(sinex, listed, estimates, options)
  return {
    name: sinex.file.name,
    layout: 'network',
    simulated: isSimulated(sinex),
    frame: statedFrame(sinex),
    equipment: equipmentSeenIn(sinex, coordinates.points),
    ...coordinates,
    warnings: sinex.warnings,
  }
}

/** A position that cannot be used is left out, and so marginalised like any other parameter. */
function readEstimates(sinex: Sinex, listed: readonly Parameter[]): Estimate[] {
  const groups = groupsOf(listed, 'STA')
  if (groups.length === 0) throw noCoordinates(sinex)
  const labelOf = readSiteLabels(sinex)
  let meanEpochs: Map<string, string> | undefined
  const meanEpochOf = (parameter: Parameter): Epoch => {
    meanEpochs ??= new Map(readIntervals(sinex, 'SOLUTION/EPOCHS').map((interval) => [keyOf(interval), interval.rest]))
    const text = meanEpochs.get(keyOf(parameter))?.split(/\s/)[0]
    const mean = text ? parseStart(text, parameter.row) : null
    if (mean === null) throw parameter.row.unusable('there is no epoch, not even in SOLUTION/EPOCHS', parameter.site)
    return mean
  }
  return usableRows(sinex.file, groups, (group) => {
    const triple = tripleOf(group, 'STA')
    const { site, pointCode, domes, description } = labelOf(triple[0])
    const epoch = triple[0].epoch ?? meanEpochOf(triple[0])
    return { triple, point: { site, pointCode, domes, description, epoch, position: positionOf(triple) } }
  })
}

const coordinatesOf = (estimates: readonly Estimate[]): Parameter[] =>
  parametersOf(estimates.map(({ triple }) => triple))

/** Those whose three coordinates pass the test, which also gets each one's place among all coordinates. */
function withVariance(
  sinex: Sinex,
  estimates: readonly Estimate[],
  hasVariance: (parameter: Parameter, place: number) => boolean,
): Estimate[] {
  return usableRows(sinex.file, estimates.keys(), (p) => {
    const bad = estimates[p]!.triple.find((parameter, axis) => !hasVariance(parameter, 3 * p + axis))
    if (bad) throw bad.row.unusable('a coordinate has no positive variance', `${bad.type} of ${bad.site}`)
    return estimates[p]!
  })
}

function asDelivered(
  sinex: Sinex,
  listed: readonly Parameter[],
  all: readonly Estimate[],
  { allocate }: SolutionOptions,
): Coordinates {
  const ofAll = deliveredCovariance(sinex, listed, coordinatesOf(all), allocate)
  // A negative variance stays, and is refused later: it shows that the matrix is damaged, and so in doubt as a whole.
  const estimates = withVariance(sinex, all, (_, place) => varianceAt(ofAll, 3 * all.length, place) !== 0)
  const covariance =
    estimates.length < all.length ? deliveredCovariance(sinex, listed, coordinatesOf(estimates)) : ofAll
  if (covariance.form === 'blocks') sinex.warnings.push('There is no covariance matrix, so STD_DEV gives the weights')
  return { points: estimates.map(({ point }) => point), covariance }
}

const varianceAt = ({ form, values }: PointMatrix, order: number, i: number): number =>
  values[form === 'blocks' ? 3 * i + (i % 3) : i * order + i]!

function withoutConstraints(sinex: Sinex, free: FreeSolution, all: readonly Estimate[]): Coordinates {
  const solved = new Set(free.parameters)
  const estimates = withVariance(sinex, all, (parameter) => solved.has(parameter))
  const rows = placesIn(free.parameters, coordinatesOf(estimates))
  const ofCoordinates = (values: Float64Array): Float64Array => Float64Array.from(rows, (row) => values[row]!)
  const corrections = ofCoordinates(free.corrections)
  return {
    points: estimates.map(({ point }, p) => ({ ...point, position: plus(point.position, vectorAt(corrections, p)) })),
    covariance: { form: 'full', values: reducedTo(free.covariance, free.parameters.length, rows) },
    // What is left of a direction that lies among the other parameters is rounding.
    defect: free.nullSpace.filter((z) => largest(ofCoordinates(z)) > 1e-7 * largest(z)).map(ofCoordinates),
  }
}

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)

/** The segments of a multi-year solution share one epoch, at which most of them were not observed. */
function checkSingleEpochSolution(sinex: Sinex, listed: readonly Parameter[], estimates: readonly Estimate[]): void {
  const repeated = sitesTwiceAtOneEpoch(estimates.map(({ point }) => point))
  const hasVelocities = listed.some(({ type }) => type === 'VELX')
  if (hasVelocities && repeated.length > 0) {
    throw sinex.file.error({
      cause: `This is a multi-year solution, with velocities and several segments for ${listOf(repeated)}`,
      remedy: 'Name it as "reference" in the datum, not as an input',
    })
  }
  if (hasVelocities) sinex.warnings.push('Its velocities are not used, only its positions at their epochs')
  else if (repeated.length > 0)
    sinex.warnings.push(`Two solution numbers share an epoch and both are used: ${listOf(repeated)}`)
}

function sitesTwiceAtOneEpoch(points: readonly Point[]): string[] {
  if (new Set(points.map(({ site }) => site)).size === points.length) return []
  const seen = new Set<string>()
  const repeated: string[] = []
  for (const { site, pointCode, epoch } of points) {
    const key = `${site} ${pointCode} ${epoch}`
    if (seen.has(key)) repeated.push(site)
    seen.add(key)
  }
  return repeated
}
