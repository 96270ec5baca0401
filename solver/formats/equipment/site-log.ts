/** IGS site logs, versions 1 and 2. */
import { antennaNamed, known, UNKNOWN } from '../../domain/equipment.js'
import type { Installation, SiteEvent } from '../../domain/records.js'
import { DATE_REMEDY, parseEpoch } from '../../geodesy/dates.js'
import { siteCode } from '../../geodesy/site-code.js'
import type { Epoch } from '../../geodesy/time.js'
import { quoted } from '../../support/wording.js'
import type { InputFile } from '../input-file.js'
import { linesOf } from '../lines.js'
import { parseNumber } from '../numbers.js'
import { usableEvents } from '../unusable-events.js'
import { entriesOf, type Entry, type Item } from './log-entries.js'
import { isEccentricity } from '../plausible-values.js'
import { mountingOf } from './mounting.js'

export const SITE_LOG = /Site Information Form|(Four|Nine) Character ID\s*:/i

const RECEIVERS = 3
const ANTENNAS = 4
const EPISODES = 10
const TYPE = /^(receiver|antenna)?type$/
const INSTALLED = /^dateinstalled/
const REMOVED = /^dateremoved/
const METRES_PER_UNIT: Record<string, number> = { '': 1, m: 1, cm: 0.01, mm: 0.001 }

export function readSiteLog(file: InputFile): { equipment: Installation[]; remarks: SiteEvent[] } {
  const entries = entriesOf(linesOf(file)).filter(({ isTemplate }) => !isTemplate)
  const name = entries.map((entry) => entry.text(/characterid$/)).find(Boolean)
  if (name === undefined)
    throw file.error({ cause: 'The log has no Four or Nine Character ID', remedy: 'Fill in section 1' })
  const site = siteCode(name)
  if (!entries.some(({ section }) => section > ANTENNAS))
    file.warn('The log ends before section 5. Check that no antennas are missing at its end')

  const listed = entries.filter((entry) => [RECEIVERS, ANTENNAS].includes(entry.section) && isFilledIn(entry))
  const read = ([i, entry]: [number, Entry]): Installation => {
    const before = listed[i - 1]
    return installationIn(file, site, entry, before?.section === entry.section ? before : undefined)
  }
  const equipment = usableEvents(file, [...listed.entries()], read, () => site)
  return { equipment, remarks: entries.flatMap((entry) => episodeOf(file, site, entry)) }
}

const isFilledIn = (entry: Entry): boolean =>
  entry.find(TYPE) !== undefined && (entry.text(TYPE) !== undefined || dateText(entry.find(INSTALLED)) !== '')

function installationIn(file: InputFile, site: string, entry: Entry, before: Entry | undefined): Installation {
  const installed = installationDate(file, entry, before)
  const common = {
    site,
    installed,
    removed: removalDate(file, entry, installed),
    serialNumber: entry.text(/^serialnumber/),
  }
  if (entry.section === RECEIVERS)
    return { ...common, kind: 'receiver', model: entry.text(TYPE) ?? UNKNOWN, firmware: entry.text(/^firmware/) }
  const { model, radome } = antennaNamed(entry.find(TYPE)!.value)
  return {
    ...common,
    kind: 'antenna',
    model,
    radome:
      radome ??
      entry
        .text(/radometype/)
        ?.slice(0, 4)
        .toUpperCase(),
    ...mountingOf({
      east: metresIn(file, entry.find(/eastecc/)),
      north: metresIn(file, entry.find(/northecc/)),
      up: metresIn(file, entry.find(/upecc|^antennaheight/)),
      azimuth: degreesIn(entry.text(/^alignment/)),
    }),
  }
}

/** Empty where it is blank or the template's. */
function dateText(item: Item | undefined): string {
  const text = (item?.value ?? '')
    .replace(/[()]/g, '')
    .replace(/T?hh:mmZ?$|(?<=\d)\s*(UTC?|GMT|T?Z?)$/i, '')
    .trim()
  return /^\D*(CCYY|YYYY)|^0000|^(-+|\?+|n\/?a|none|unknown)$/i.test(text) ? '' : text
}

/** Undefined where there is none, and NaN where it cannot be read. A remark after an ISO date is passed over. */
function dateIn(file: InputFile, item: Item | undefined): Epoch | undefined {
  const text = dateText(item)
  if (!item || text === '') return undefined
  const epoch = parseEpoch(text.replace(/^(\d{4}-\d\d)$/, '$1-01').replace(/T(\d\d)$/, 'T$1:00'))
  if (!Number.isNaN(epoch)) return epoch
  const leading = parseEpoch(/^\d{4}-\d\d-\d\d(?:[T ](?:[01]\d|2[0-3]):[0-5]\d)?(?!\d)/.exec(text)?.[0] ?? '')
  const problem = {
    line: item.line.number,
    cause: 'other text follows the date',
    detail: quoted(item.value),
    noun: 'date',
  }
  if (!Number.isNaN(leading)) file.repair(problem, 'read without it')
  return leading
}

/** Without a date of its own, an entry starts when the one above it ends, and the first has always stood. */
function installationDate(file: InputFile, entry: Entry, before: Entry | undefined): Epoch {
  const item = entry.find(INSTALLED)
  const own = dateIn(file, item) ?? NaN
  if (!Number.isNaN(own)) return own
  const noun = entry.section === RECEIVERS ? 'receiver' : 'antenna'
  const line = (item ?? entry).line
  const implied = before ? (dateIn(file, before.find(REMOVED)) ?? NaN) : -Infinity
  if (Number.isNaN(implied)) {
    if (dateText(item) === '') throw line.error(`This ${noun} has no date of installation`, 'Fill it in')
    throw line.error(`${quoted(item!.value)} is not a date with one reading`, DATE_REMEDY)
  }
  const problem = { line: line.number, cause: 'there is no date of installation with one reading', noun }
  file.repair(problem, before ? 'dated by the removal of the one before' : 'taken to have stood from the start')
  return implied
}

function removalDate(file: InputFile, entry: Entry, installed: Epoch): Epoch | null {
  const item = entry.find(REMOVED)
  const removed = dateIn(file, item)
  if (removed === undefined || removed >= installed) return removed ?? null
  const cause = 'the removal is not a date after the installation'
  file.repair({ line: item!.line.number, cause, detail: quoted(item!.value), noun: 'date' }, 'read as open-ended')
  return null
}

/** Undefined where it is blank. NaN, with a warning, where it is no length or an absurd one. */
function metresIn(file: InputFile, item: Item | undefined): number | undefined {
  if (!item || !known(item.value)) return undefined
  const [, number, unit = ''] = /^([+-]?[\d.,]+)\s*([cm]?m)?\s*(?:\(.*\))?$/i.exec(item.value) ?? []
  const metres = parseNumber(number?.replace(',', '.')) * METRES_PER_UNIT[unit.toLowerCase()]!
  if (isEccentricity(metres)) return metres
  const cause = `an eccentricity is ${Number.isNaN(metres) ? 'not a length' : 'far too large'}`
  file.leaveOut({ line: item.line.number, cause, detail: quoted(item.value) })
  return NaN
}

/** Clockwise from north. The field is free text in practice, so what is no angle is not known. */
function degreesIn(text = ''): number | undefined {
  const [, number, side = ''] = /^([+-]?\d+(?:[.,]\d+)?)\s*(?:°|deg\w*\.?)?\s*(w\b|west)?/i.exec(text) ?? []
  if (number === undefined) return undefined
  const degrees = Number(number.replace(',', '.'))
  return side === '' ? degrees : -Math.abs(degrees)
}

/** Section 10, "Local Episodic Effects". Its dates are free text in practice, so one that cannot be read is no error. */
function episodeOf(file: InputFile, site: string, entry: Entry): SiteEvent[] {
  const date = entry.text(/^date/)
  const cause = entry.text(/^event/)
  if (entry.section !== EPISODES || date === undefined || cause === undefined) return []
  const [epoch = NaN, end = NaN] = date.split('/').map(parseEpoch)
  if (end > epoch) return [{ site, kind: 'exclude', epoch, end, cause }]
  if (!Number.isNaN(epoch)) return [{ site, kind: 'step', epoch, cause }]
  file.warn(`The episode on line ${entry.line.number} is not proposed, because ${quoted(date)} is not a date`)
  return []
}
