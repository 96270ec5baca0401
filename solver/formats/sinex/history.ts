import type { SiteEvent } from '../../domain/records.js'
import type { History } from '../format.js'
import type { Sinex } from './blocks.js'
import { readDiscontinuities } from './discontinuities.js'
import { EQUIPMENT_BLOCKS, readSinexEquipment } from './equipment.js'
import { refuseSeasonalModel } from './other-content.js'
import { readParameters } from './parameters.js'
import { postSeismicTerms } from './post-seismic.js'
import { roleOfSinex } from './role.js'

/** The events of a post-seismic model or of a list of discontinuities, or else the equipment. */
export function readSinexHistory(sinex: Sinex): History {
  refuseSeasonalModel(sinex)
  if (roleOfSinex(sinex) === 'companion') return { steps: postSeismicEvents(sinex), origin: 'declared' }
  // Beside a list of discontinuities, which has settled what is one, the equipment adds no steps.
  if (sinex.has('SOLUTION/DISCONTINUITY') || !EQUIPMENT_BLOCKS.some((label) => sinex.has(label))) {
    const { events, sites } = readDiscontinuities(sinex)
    return { steps: events, sites, origin: 'declared' }
  }
  return { equipment: readSinexEquipment(sinex), origin: 'table' }
}

const postSeismicEvents = (sinex: Sinex): SiteEvent[] =>
  postSeismicTerms(sinex.file, readParameters(sinex, 'SOLUTION/ESTIMATE')).map(
    ({ site, pointCode, epoch, kind, tauDays }) => ({
      site,
      pointCode,
      epoch,
      kind,
      tauDays,
      cause: 'post-seismic motion',
      fromGlobalList: true,
    }),
  )
