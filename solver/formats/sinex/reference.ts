/** A SINEX file as a reference: positions and velocities, segment by segment, as delivered. */
import type { Reference, ReferenceSegment } from '../../domain/records.js'
import { checkVelocity } from '../plausible-values.js'
import { usableRows } from '../unusable-rows.js'
import type { Sinex } from './blocks.js'
import { deliveredCovariance, matrixBlock } from './matrix.js'
import { noCoordinates } from './other-content.js'
import { readParameters } from './parameters.js'
import { postSeismicTerms } from './post-seismic.js'
import { describedFrame, isSimulated, statedFrame } from './remarks.js'
import { keyOf } from './segment-key.js'
import { readIntervals, readSiteLabels } from './sites.js'
import { groupsOf, positionOf, tripleOf, valuesOf } from './triples.js'

export function readSinexReference(sinex: Sinex, withCovariance = false): Reference {
  const listed = readParameters(sinex, 'SOLUTION/ESTIMATE')
  const positions = groupsOf(listed, 'STA')
  if (positions.length === 0) throw noCoordinates(sinex)
  const velocities = new Map(groupsOf(listed, 'VEL').map((group) => [keyOf(group[0]!), group]))
  const intervals = new Map(readIntervals(sinex, 'SOLUTION/EPOCHS').map((interval) => [keyOf(interval), interval]))
  const datedPoints = new Set([...intervals.values()].map(({ site, pointCode }) => `${site} ${pointCode}`))
  const keys = new Set(positions.map((group) => keyOf(group[0]!)))
  const datedSites = new Set([...intervals].flatMap(([key, { site }]) => (keys.has(key) ? site : [])))
  const hasMatrix = matrixBlock(sinex, 'SOLUTION/MATRIX_ESTIMATE') !== undefined
  const labelOf = readSiteLabels(sinex)

  const estimates = usableRows(sinex.file, positions, (group) => {
    const position = tripleOf(group, 'STA')
    const [x] = position
    if (x.epoch === null) throw x.row.unusable('the position has no epoch', x.site)
    const velocityRows = velocities.get(keyOf(x))
    const velocity = velocityRows && tripleOf(velocityRows, 'VEL')
    const unweighted = hasMatrix ? undefined : velocity?.find(({ sigma }) => !(sigma >= 0))
    if (unweighted) throw unweighted.row.unusable('a velocity has no valid STD_DEV, and there is no matrix', x.site)
    if (velocity)
      checkVelocity(velocity[0].row, x.site, valuesOf(velocity), hasMatrix ? [] : velocity.map(({ sigma }) => sigma))
    const interval = intervals.get(keyOf(x))
    const hasDatedSibling = !interval && datedPoints.has(`${x.site} ${x.pointCode}`) && datedSites.has(x.site)
    if (hasDatedSibling) throw x.row.unusable('SOLUTION/EPOCHS does not say when the segment is valid', x.site)
    const segment: ReferenceSegment = {
      ...labelOf(x),
      start: interval ? (interval.start ?? -Infinity) : null,
      end: interval?.end ?? undefined,
      epoch: x.epoch,
      position: positionOf(position),
      velocity: velocity ? valuesOf(velocity) : null,
    }
    return { segment, position, velocity: velocity ?? [] }
  })

  const velocityRows = estimates.flatMap(({ velocity }) => velocity)
  const allRows = estimates.flatMap(({ position, velocity }) => [...position, ...velocity])
  return {
    name: sinex.file.name,
    segments: estimates.map(({ segment }) => segment),
    velocityCovariance: deliveredCovariance(sinex, listed, velocityRows),
    ...(withCovariance && { covariance: deliveredCovariance(sinex, listed, allRows) }),
    postSeismic: postSeismicTerms(sinex.file, listed),
    frame: statedFrame(sinex) ?? describedFrame(sinex),
    simulated: isSimulated(sinex),
    warnings: sinex.warnings,
  }
}
