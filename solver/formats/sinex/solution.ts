/** A SINEX file as one solution: coordinates and their covariance, whichever form the file gives them in. */
import type { Epoch } from '../../geodesy/time.js'
import { plus, vectorAt } from '../../geodesy/vector.js'
import { reducedTo } from '../../linalg/dense.js'
import type { Point, Solution } from '../../domain/records.js'
import { listOf } from '../../support/wording.js'
import type { SolutionOptions } from '../format.js'
import type { Sinex } from './blocks.js'
import { equipmentSeenIn } from './equipment.js'
import { removeConstraints, solveNormalEquations } from './free-solution.js'
import { deliveredCovariance, placesIn } from './matrix.js'
import { epochIn, keyOf, positionOf, readParameters, triplesOf, type Parameter } from './parameters.js'
import { readPlainCovariance, readPlainPoints } from './plain-solution.js'
import { isSimulated, statedFrame } from './remarks.js'
import { readIntervals, readSiteLabels } from './sites.js'

export function readSinexSolution(sinex: Sinex, options: SolutionOptions = {}): Solution {
  const plain = readPlainPoints(sinex)
  if (!plain) return readAnySolution(sinex, options)
  const { points, matrix } = plain
  const { name, layout, simulated, frame, equipment } = describe(sinex, points)
  const values = readPlainCovariance(sinex, matrix, 3 * points.length, options.borrow ?? false)
  return {
    name,
    layout,
    simulated,
    frame,
    equipment,
    points,
    covariance: { form: 'full', values },
    warnings: sinex.warnings,
  }
}

function describe(sinex: Sinex, points: Point[]) {
  for (const label of ['SITE/ID', 'SOLUTION/EPOCHS']) {
    if (!sinex.block(label)) sinex.warnings.push(`${label} is missing`)
  }
  return {
    name: sinex.file.name,
    layout: 'network',
    simulated: isSimulated(sinex),
    frame: statedFrame(sinex),
    equipment: equipmentSeenIn(sinex, points),
  } as const
}

export function readAnySolution(sinex: Sinex, options: SolutionOptions): Solution {
  let free = solveNormalEquations(sinex)
  const listed = free?.parameters ?? readParameters(sinex, 'SOLUTION/ESTIMATE')
  const triples = triplesOf(listed, 'STA')
  if (triples.length === 0) {
    throw sinex.file.error({
      cause: 'The file has no station coordinates (STAX, STAY, STAZ in SOLUTION/ESTIMATE)',
      remedy: sinex.block('SOLUTION/DISCONTINUITY')
        ? 'It is a discontinuity list: name it under "events"'
        : 'Check that it is a solution and that it was not cut off',
    })
  }
  if (options.removeConstraints ?? true) free ??= removeConstraints(sinex, listed)

  const labelOf = readSiteLabels(sinex)
  const points = triples.map((triple): Point => {
    const { site, pointCode, domes, description } = labelOf(triple[0])
    const epoch = triple[0].epoch ?? meanEpochOf(sinex, triple[0])
    return { site, pointCode, domes, description, epoch, position: positionOf(triple) }
  })
  checkSingleEpochSolution(sinex, listed, points)
  const described = describe(sinex, points)
  const coordinates = ([] as Parameter[]).concat(...triples)
  if (!free) {
    const covariance = deliveredCovariance(sinex, listed, coordinates, options.borrow)
    if (covariance.form === 'blocks') sinex.warnings.push('There is no covariance matrix, so STD_DEV gives the weights')
    return { ...described, points, covariance, warnings: sinex.warnings }
  }

  const rows = placesIn(free.parameters, coordinates)
  const coordinatesOf = (values: Float64Array): Float64Array => Float64Array.from(rows, (row) => values[row]!)
  const corrections = coordinatesOf(free.corrections)
  return {
    ...described,
    points: points.map((point, p) => ({
      ...point,
      position: plus(point.position, vectorAt(corrections, p)),
    })),
    covariance: { form: 'full', values: reducedTo(free.covariance, free.parameters.length, rows) },
    // What is left of a direction that lies among the other parameters is rounding.
    defect: free.nullSpace.filter((z) => largest(coordinatesOf(z)) > 1e-7 * largest(z)).map(coordinatesOf),
    warnings: sinex.warnings,
  }
}

const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)

function meanEpochOf(sinex: Sinex, parameter: Parameter): Epoch {
  const interval = readIntervals(sinex, 'SOLUTION/EPOCHS').find((other) => keyOf(other) === keyOf(parameter))
  const mean = interval?.rest ? epochIn(interval.row, interval.rest) : null
  if (mean === null) throw parameter.row.error(`${parameter.site} has no epoch, neither here nor in SOLUTION/EPOCHS`)
  return mean
}

/** The segments of a multi-year solution share one epoch, at which most of them were not observed. */
function checkSingleEpochSolution(sinex: Sinex, listed: Parameter[], points: Point[]): void {
  const seen = new Set<string>()
  const someTwice = new Set(points.map(({ site }) => site)).size < points.length
  const repeated = (someTwice ? points : []).filter(
    ({ site, pointCode, epoch }) => seen.size === seen.add(`${site} ${pointCode} ${epoch}`).size,
  )
  const sites = listOf(repeated.map(({ site }) => site))
  const hasVelocities = listed.some(({ type }) => type === 'VELX')
  if (hasVelocities && repeated.length > 0) {
    throw sinex.file.error({
      cause: `This is a multi-year solution, with velocities and several segments for ${sites}`,
      remedy: 'Name it as "reference" in the datum, not as an input',
    })
  }
  if (hasVelocities) sinex.warnings.push('Its velocities are not used, only its positions at their epochs')
  else if (repeated.length > 0) sinex.warnings.push(`Two solution numbers share an epoch and both are used: ${sites}`)
}
