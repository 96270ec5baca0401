import type { History } from '../format.js'
import type { Sinex } from './blocks.js'
import { readDiscontinuities } from './discontinuities.js'
import { EQUIPMENT_BLOCKS, readSinexEquipment } from './equipment.js'
import { readParameters } from './parameters.js'
import { postSeismicTerms } from './post-seismic.js'
import { roleOfSinex } from './role.js'

/** The events of a post-seismic model or of a list of discontinuities, or else the equipment. */
export function readSinexHistory(sinex: Sinex): History {
  if (roleOfSinex(sinex) === 'companion') {
    const steps = postSeismicTerms(readParameters(sinex, 'SOLUTION/ESTIMATE')).map(
      ({ site, pointCode, epoch, kind, tauDays }) => ({
        ...{ site, pointCode, epoch, kind, tauDays },
        cause: 'post-seismic motion',
        fromGlobalList: true,
      }),
    )
    return { steps, origin: 'declared' }
  }
  // Beside a list of discontinuities, which has settled what is one, the equipment adds no steps.
  if (sinex.block('SOLUTION/DISCONTINUITY') || !EQUIPMENT_BLOCKS.some((label) => sinex.block(label))) {
    const { events, sites } = readDiscontinuities(sinex)
    return { steps: events, sites, origin: 'declared' }
  }
  return { equipment: readSinexEquipment(sinex), origin: 'table' }
}
