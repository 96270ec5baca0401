/** The steps file of the Nevada Geodetic Laboratory: site, day, a code (1 equipment, 2 earthquake, 3 processing), details. */
import { siteCode } from '../../geodesy/site-code.js'
import type { SiteEvent } from '../../domain/records.js'
import { quoted } from '../../support/wording.js'
import { parseEpoch } from '../../geodesy/dates.js'
import type { InputFile } from '../input-file.js'
import { linesOf, rowsOf } from '../lines.js'

export const isNglStep = ([, date = '', code = '', detail]: string[]): boolean =>
  /^\d\d[A-Z]{3}\d\d$/i.test(date) && /^\d$/.test(code) && detail !== undefined

export function readNglSteps(file: InputFile): { steps: SiteEvent[]; remarks: SiteEvent[] } {
  const days = new Map<string, { site: string; epoch: number; causes: string[]; certain: boolean }>()
  for (const row of rowsOf(linesOf(file), isNglStep)) {
    const [name = '', date = '', code = '', ...details] = row.fields.flatMap((field) => field.split('|'))
    const [site, epoch] = [siteCode(name), parseEpoch(date)]
    if (Number.isNaN(epoch)) throw row.error(`${quoted(date)} is not a date`)
    if (!/^\d$/.test(code) || details.length < (code === '2' ? 3 : 1)) {
      throw row.error('The row lacks its code or its details, so the file may be cut off')
    }
    const [, kilometres, magnitude, id] = details
    const cause =
      code === '2'
        ? `earthquake of magnitude ${magnitude}, ${kilometres} km away${id ? ` (${id})` : ''}`
        : details.join(' ').replaceAll('_', ' ').toLowerCase()
    const day = days.get(`${site} ${epoch}`) ?? { site, epoch, causes: [], certain: false }
    day.causes.push(cause)
    day.certain ||= code === '1' && /antenna|radome|monument|eccentricity/.test(cause)
    days.set(`${site} ${epoch}`, day)
  }
  const having = (wanted: boolean): SiteEvent[] =>
    [...days.values()].flatMap(({ site, epoch, causes, certain }) =>
      certain === wanted ? { site, epoch, kind: 'step', cause: [...new Set(causes)].join(', ') } : [],
    )
  return { steps: having(true), remarks: having(false) }
}
