import type { FileRole } from '../format.js'
import type { Sinex } from './blocks.js'
import { EQUIPMENT_BLOCKS } from './equipment.js'
import { estimatedTypes } from './other-content.js'
import { POST_SEISMIC_TYPE } from './post-seismic.js'

/** What a SINEX file is for, where nobody says: one with velocities is taken to be a reference. */
export function roleOfSinex(sinex: Sinex): FileRole {
  const types = estimatedTypes(sinex)
  if (types.includes('VELX')) return 'reference'
  if (!types.includes('STAX') && types.some((type) => POST_SEISMIC_TYPE.test(type))) return 'companion'
  if (types.length > 0) return 'solution'
  if (sinex.has('SOLUTION/DISCONTINUITY')) return 'events'
  const hasEquipment = EQUIPMENT_BLOCKS.some((label) => sinex.has(label))
  // A solution that was cut after its header blocks must not pass for a list of equipment.
  const isCutSolution = !sinex.isEnded && announcesParameters(sinex.header)
  return hasEquipment && !isCutSolution && !sinex.has('SOLUTION/APRIORI') ? 'events' : 'solution'
}

const announcesParameters = (header: string): boolean => / 0*[1-9]\d*$/.test(header.slice(0, 65).trimEnd())
