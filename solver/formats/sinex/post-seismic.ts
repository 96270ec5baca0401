/** Post-seismic models as the ITRF gives them: ALOG_E with TLOG_E, AEXP_N with TEXP_N and so on, in m and years. */
import { YEAR_DAYS } from '../../geodesy/time.js'
import { vector3 } from '../../geodesy/vector.js'
import type { PostSeismicTerm } from '../../domain/records.js'
import { MAX_DISPLACEMENT_M } from '../../domain/value-limits.js'
import { groupBy } from '../../support/group-by.js'
import type { InputFile } from '../input-file.js'
import { usableRows } from '../unusable-rows.js'
import type { Parameter } from './parameters.js'

export const POST_SEISMIC_TYPE = /^([AT])(LOG|EXP)_([ENUH])$/
/** A fitted curve that is nearly straight can have a time of millennia. */
const LONGEST_RELAXATION_YEARS = 1e9

/** An earthquake can have two terms of one kind, so the nth amplitude goes with the nth time. */
export function postSeismicTerms(file: InputFile, parameters: readonly Parameter[]): PostSeismicTerm[] {
  const groups = groupBy(
    parameters.filter(({ type }) => POST_SEISMIC_TYPE.test(type)),
    ({ site, pointCode, epoch, type }) => `${site} ${pointCode} ${epoch} ${type.slice(1)}`,
  )
  return usableRows(file, groups.values(), (group) => {
    const amplitudes = group.filter(({ type }) => type.startsWith('A'))
    const times = group.filter(({ type }) => type.startsWith('T'))
    const lone = amplitudes[times.length] ?? times[amplitudes.length]
    if (lone)
      throw lone.row.unusable('a term lacks its amplitude or its relaxation time', `${lone.type} of ${lone.site}`)
    return amplitudes.map((amplitude, i) => termOf(amplitude, times[i]!))
  }).flat()
}

function termOf({ site, pointCode, epoch, type, value, row }: Parameter, time: Parameter): PostSeismicTerm {
  if (epoch === null || Number.isNaN(epoch + value))
    throw row.unusable('a term has no epoch or no value', `${type} of ${site}`)
  if (!(time.value > 0)) throw time.row.unusable('a relaxation time is not positive', site)
  if (Math.abs(value) > MAX_DISPLACEMENT_M || time.value > LONGEST_RELAXATION_YEARS)
    throw row.unusable('an amplitude or a relaxation time is far too large', `${type} of ${site}`)
  const along = Math.min(2, 'ENUH'.indexOf(type.at(-1)!))
  return {
    site,
    epoch,
    pointCode: pointCode || undefined,
    kind: type.includes('LOG') ? 'log' : 'exp',
    tauDays: time.value * YEAR_DAYS,
    amplitudeEnu: vector3((axis) => (axis === along ? value : 0)),
  }
}
