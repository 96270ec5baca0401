/** The steps file of the Nevada Geodetic Laboratory: site, day, a code (1 equipment, 2 earthquake, 3 processing), details. */
import { siteCode } from '../../geodesy/site-code.js'
import type { SiteEvent } from '../../domain/records.js'
import { quoted } from '../../support/wording.js'
import { parseEpoch } from '../../geodesy/dates.js'
import type { InputFile } from '../input-file.js'
import { linesOf, rowsOf, type Line } from '../lines.js'
import { usableEvents } from '../unusable-events.js'
import { groupBy } from '../../support/group-by.js'

export const isNglStep = ([, date = '', code = '', detail]: string[]): boolean =>
  /^\d\d[A-Z]{3}\d\d$/i.test(date) && /^\d$/.test(code) && detail !== undefined

interface Step {
  site: string
  epoch: number
  cause: string
  /** Whether it is a change of the antenna or of its mount. */
  ofAntenna: boolean
}

/** The rows of one site and day are one event. */
export function readNglSteps(file: InputFile): { steps: SiteEvent[]; remarks: SiteEvent[] } {
  const rows = rowsOf(linesOf(file), isNglStep)
  const last = rows.at(-1)
  if (last && file.endsWithin(last.number) && !isWhole(fieldsIn(last)))
    throw last.error('The row lacks its code or its details, so the file may be cut off')
  const all = usableEvents(file, rows, stepIn, ({ fields }) => fields[0] ?? '')
  const steps: SiteEvent[] = []
  const remarks: SiteEvent[] = []
  for (const day of groupBy(all, ({ site, epoch }) => `${site} ${epoch}`).values()) {
    const { site, epoch } = day[0]!
    const event: SiteEvent = {
      site,
      epoch,
      kind: 'step',
      cause: [...new Set(day.map(({ cause }) => cause))].join(', '),
    }
    const ofAntenna = day.filter((step) => step.ofAntenna)
    if (ofAntenna.length === 0) remarks.push(event)
    else if (ofAntenna.every(({ cause }) => /eccentricity|height/.test(cause)))
      steps.push({ ...event, setUpOnly: true })
    else steps.push(event)
  }
  return { steps, remarks }
}

const fieldsIn = (row: Line): string[] => row.fields.flatMap((field) => field.split('|'))

const isWhole = ([, , code = '', ...details]: string[]): boolean =>
  /^\d$/.test(code) && details.length >= (code === '2' ? 3 : 1)

function stepIn(row: Line): Step {
  const fields = fieldsIn(row)
  const [name = '', date = '', code, ...details] = fields
  const epoch = parseEpoch(date)
  if (Number.isNaN(epoch)) throw row.error(`${quoted(date)} is not a date`)
  if (!isWhole(fields)) throw row.error('The row lacks its code or its details')
  const [, kilometres, magnitude, id] = details
  const cause =
    code === '2'
      ? `earthquake of magnitude ${magnitude}, ${kilometres} km away${id ? ` (${id})` : ''}`
      : details.join(' ').replaceAll('_', ' ').toLowerCase()
  return {
    site: siteCode(name),
    epoch,
    cause,
    ofAntenna: code === '1' && /antenna|radome|monument|eccentricity/.test(cause),
  }
}
