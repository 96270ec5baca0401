/** A SINEX file as a reference: positions and velocities, segment by segment, as delivered. */
import type { Reference, ReferenceSegment } from '../../domain/records.js'
import type { Sinex } from './blocks.js'
import { deliveredCovariance } from './matrix.js'
import { keyOf, positionOf, readParameters, triplesOf, valuesOf, type Parameter } from './parameters.js'
import { postSeismicTerms } from './post-seismic.js'
import { isSimulated, statedFrame } from './remarks.js'
import { readIntervals, readSiteLabels } from './sites.js'

export function readSinexReference(sinex: Sinex, withCovariance = false): Reference {
  const listed = readParameters(sinex, 'SOLUTION/ESTIMATE')
  const positions = triplesOf(listed, 'STA')
  if (positions.length === 0) {
    throw sinex.file.error({
      cause: 'The reference has no station coordinates (STAX, STAY, STAZ in SOLUTION/ESTIMATE)',
      remedy: 'Name a SINEX file with positions and velocities',
    })
  }
  const velocities = new Map(triplesOf(listed, 'VEL').map((triple) => [keyOf(triple[0]), triple]))
  const intervals = new Map(readIntervals(sinex, 'SOLUTION/EPOCHS').map((interval) => [keyOf(interval), interval]))
  const labelOf = readSiteLabels(sinex)

  const velocityRows: Parameter[] = []
  const segments = positions.map((triple): ReferenceSegment => {
    const [x] = triple
    if (x.epoch === null) throw x.row.error(`The position of ${x.site} has no epoch`)
    const velocity = velocities.get(keyOf(x))
    velocityRows.push(...(velocity ?? []))
    const { start, end } = intervals.get(keyOf(x)) ?? {}
    return {
      ...labelOf(x),
      start: start === undefined ? null : (start ?? -Infinity),
      end: end ?? undefined,
      epoch: x.epoch,
      position: positionOf(triple),
      velocity: velocity ? valuesOf(velocity) : null,
    }
  })
  const all = (): Parameter[] => positions.flatMap((triple) => [...triple, ...(velocities.get(keyOf(triple[0])) ?? [])])
  return {
    name: sinex.file.name,
    segments,
    velocityCovariance: deliveredCovariance(sinex, listed, velocityRows),
    ...(withCovariance && { covariance: deliveredCovariance(sinex, listed, all()) }),
    postSeismic: postSeismicTerms(listed),
    frame: statedFrame(sinex),
    simulated: isSimulated(sinex),
    warnings: sinex.warnings,
  }
}
