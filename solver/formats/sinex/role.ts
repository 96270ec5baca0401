import type { FileRole } from '../format.js'
import type { Sinex } from './blocks.js'
import { EQUIPMENT_BLOCKS } from './equipment.js'
import { POST_SEISMIC_TYPE } from './post-seismic.js'

/** What a SINEX file is for, where nobody says: one with velocities is taken to be a reference. */
export function roleOfSinex(sinex: Sinex): FileRole {
  const types = new Set(
    sinex.rows('SOLUTION/ESTIMATE').map(({ text }) => text.trim().split(/\s+/, 2)[1]?.toUpperCase()),
  )
  if (types.has('VELX')) return 'reference'
  if (!types.has('STAX') && [...types].some((type) => POST_SEISMIC_TYPE.test(type ?? ''))) return 'companion'
  const lists = ['SOLUTION/DISCONTINUITY', ...EQUIPMENT_BLOCKS].some((label) => sinex.block(label))
  // A solution that was cut after its header blocks announces parameters, and must not pass for a list of equipment.
  const announces =
    / [1-9]\d*$/.test(
      sinex.header
        .slice(0, 65)
        .replace(/ 0+(?=\d)/g, ' ')
        .trimEnd(),
    ) || sinex.block('SOLUTION/APRIORI')
  return types.size === 0 && lists && (!announces || sinex.block('SOLUTION/DISCONTINUITY')) ? 'events' : 'solution'
}
