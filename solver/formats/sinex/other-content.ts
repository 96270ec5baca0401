/** Says what a SINEX file holds instead, where it lacks what is wanted of it. */
import type { InputError } from '../../support/errors.js'
import type { Sinex } from './blocks.js'
import { EQUIPMENT_BLOCKS } from './equipment.js'
import { POST_SEISMIC_TYPE } from './post-seismic.js'

const SEASONAL_TYPE = /^A\d(COS|SIN)_?[XYZENUH]$/

export const estimatedTypes = (sinex: Sinex): string[] => [
  ...new Set(sinex.rows('SOLUTION/ESTIMATE').map(({ text }) => text.trim().split(/\s+/, 2)[1]?.toUpperCase() ?? '')),
]

export function refuseSeasonalModel(sinex: Sinex): void {
  const types = estimatedTypes(sinex)
  if (types.includes('STAX') || !types.some((type) => SEASONAL_TYPE.test(type))) return
  throw sinex.file.error({
    cause: 'The file is a seasonal model in SINEX (A1COSX, A1SINX and so on), and seasonal models are not used',
    remedy:
      "Leave it out, since the adjustment estimates each permanent site's seasonal terms. As the reference, use the " +
      'file with positions and velocities',
  })
}

/** To throw where there are no station coordinates. */
export function noCoordinates(sinex: Sinex): InputError {
  refuseSeasonalModel(sinex)
  const cause = 'The file has no station coordinates (STAX, STAY, STAZ in SOLUTION/ESTIMATE)'
  return sinex.file.error({ cause, remedy: remedyFor(sinex) })
}

function remedyFor(sinex: Sinex): string {
  if (sinex.has('SOLUTION/DISCONTINUITY')) return 'It is a discontinuity list: name it under "events"'
  if (estimatedTypes(sinex).some((type) => POST_SEISMIC_TYPE.test(type)))
    return 'It is a post-seismic model: name it after the reference in the datum, or under "events"'
  if (!sinex.isEnded) return 'It lacks %ENDSNX and may be cut off, so download or copy it again'
  if (EQUIPMENT_BLOCKS.some((label) => sinex.has(label))) return 'It lists equipment: name it under "events"'
  return 'Use a SINEX file with the positions of stations'
}
