/** Post-seismic models as the ITRF gives them: ALOG_E with TLOG_E, AEXP_N with TEXP_N and so on, in m and years. */
import { YEAR_DAYS } from '../../geodesy/time.js'
import { vector3 } from '../../geodesy/vector.js'
import type { PostSeismicTerm } from '../../domain/records.js'
import type { Parameter } from './parameters.js'

export const POST_SEISMIC_TYPE = /^([AT])(LOG|EXP)_([ENUH])$/

/** An earthquake can have two terms of one kind, so the nth amplitude goes with the nth time. */
export function postSeismicTerms(parameters: readonly Parameter[]): PostSeismicTerm[] {
  const groups = new Map<string, { A: Parameter[]; T: Parameter[] }>()
  for (const parameter of parameters) {
    const { site, pointCode, epoch, type } = parameter
    if (!POST_SEISMIC_TYPE.test(type)) continue
    const key = `${site} ${pointCode} ${epoch} ${type.slice(1)}`
    const group = groups.get(key) ?? { A: [], T: [] }
    group[type[0] as 'A' | 'T'].push(parameter)
    groups.set(key, group)
  }
  return [...groups.values()].flatMap(({ A: amplitudes, T: times }) => {
    const lone = amplitudes[times.length] ?? times[amplitudes.length]
    if (lone) throw lone.row.error(`${lone.type} of ${lone.site} lacks its amplitude or its relaxation time`)
    return amplitudes.map(({ site, pointCode, epoch, type, value, row }, i): PostSeismicTerm => {
      const time = times[i]!
      if (epoch === null) throw row.error(`${type} of ${site} has no epoch`)
      if (!(time.value > 0)) throw time.row.error(`The relaxation time of ${site} is not positive`)
      const along = Math.min(2, 'ENUH'.indexOf(type.at(-1)!))
      return {
        ...{ site, epoch },
        pointCode: pointCode || undefined,
        kind: type.includes('LOG') ? 'log' : 'exp',
        tauDays: time.value * YEAR_DAYS,
        amplitudeEnu: vector3((axis) => (axis === along ? value : 0)),
      }
    })
  })
}
