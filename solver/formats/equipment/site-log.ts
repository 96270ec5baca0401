/** IGS site logs, versions 1 and 2. */
import { antennaNamed, known, UNKNOWN } from '../../domain/equipment.js'
import { siteCode } from '../../geodesy/site-code.js'
import type { Epoch } from '../../geodesy/time.js'
import type { Vector3 } from '../../geodesy/vector.js'
import type { Installation, SiteEvent } from '../../domain/records.js'
import { quoted } from '../../support/wording.js'
import { headingKey } from '../csv.js'
import { DATE_REMEDY, parseEpoch } from '../../geodesy/dates.js'
import type { InputFile } from '../input-file.js'
import { linesOf, type Line } from '../lines.js'
import { parseNumber } from '../numbers.js'

export const SITE_LOG = /Site Information Form|(Four|Nine) Character ID\s*:/i

interface Item {
  key: string
  value: string
  line: Line
}

/** What stands under one number, such as 4.10. The number is a label, and says nothing of the order in time. */
class Entry {
  readonly items: Item[] = []

  constructor(
    readonly section: number,
    readonly isTemplate: boolean,
    readonly line: Line,
  ) {}

  /** The first item whose key, as a `headingKey`, matches. */
  find(key: RegExp): Item | undefined {
    return this.items.find((item) => key.test(item.key))
  }

  text(key: RegExp): string | undefined {
    return known(this.find(key)?.value)
  }

  /** Undefined where it is blank or the template's. */
  date(key: RegExp): Epoch | undefined {
    const item = this.find(key)
    return item && dateIn(item.value, item.line)
  }
}

function dateIn(value: string, line: Line): Epoch | undefined {
  const text = value
    .replace(/[()]/g, '')
    .replace(/T?hh:mmZ?$|(?<=\d)\s*(UTC?|GMT|T?Z?)$/i, '')
    .trim()
  if (/^$|CCYY|YYYY|^0000|^(-+|n\/?a|none|unknown)$/i.test(text)) return undefined
  const epoch = parseEpoch(text.replace(/^(\d{4}-\d\d)$/, '$1-01').replace(/T(\d\d)$/, 'T$1:00'))
  if (Number.isNaN(epoch)) throw line.error(`${quoted(value)} is not a date with one reading`, DATE_REMEDY)
  return epoch
}

function entriesOf(lines: Line[]): Entry[] {
  const entries: Entry[] = []
  for (const line of lines) {
    const [numbered = '', section, within] = /^ {0,2}(\d{1,2})\.([\dx.]*)(?=\s)/i.exec(line.text) ?? []
    if (section) entries.push(new Entry(Number(section), /x/i.test(within!), line))
    const colon = line.text.indexOf(':')
    const entry = entries.at(-1)
    if (!entry || colon < 0) continue
    const [key, value] = [headingKey(line.text.slice(numbered.length, colon)), line.text.slice(colon + 1).trim()]
    const last = entry.items.at(-1)
    if (key === '' && last) last.value = `${last.value} ${value}`.trim()
    else entry.items.push({ key, value, line })
  }
  return entries
}

export function readSiteLog(file: InputFile): { equipment: Installation[]; remarks: SiteEvent[] } {
  const entries = entriesOf(linesOf(file)).filter(({ isTemplate }) => !isTemplate)
  const name = entries.map((entry) => entry.text(/characterid$/)).find(Boolean)
  if (name === undefined)
    throw file.error({ cause: 'The log has no Four or Nine Character ID', remedy: 'Fill in section 1' })
  const site = siteCode(name)
  if (!entries.some(({ section }) => section > 4))
    file.warn('The log ends before section 5, so it may have been cut off')

  const equipment = entries.flatMap((entry): Installation[] => {
    const kind = entry.section === 3 ? 'receiver' : 'antenna'
    const type = [3, 4].includes(entry.section) ? entry.find(/^(receiver|antenna)?type$/) : undefined
    if (!type) return []
    const [installed, removed = null] = [entry.date(/^dateinstalled/), entry.date(/^dateremoved/)]
    if (installed === undefined && !known(type.value)) return []
    if (installed === undefined) throw entry.line.error(`This ${kind} has no date of installation`, 'Fill it in')
    const reversed = removed !== null && removed < installed
    if (reversed) file.warn(`The ${kind} on line ${entry.line.number} is removed before it is installed`)
    const common = { site, installed, removed: reversed ? null : removed, serialNumber: entry.text(/^serialnumber/) }
    if (kind === 'receiver')
      return [{ ...common, kind, model: known(type.value) ?? UNKNOWN, firmware: entry.text(/^firmware/) }]
    const {
      model,
      radome = entry
        .text(/radometype/)
        ?.slice(0, 4)
        .toUpperCase(),
    } = antennaNamed(type.value)
    return [{ ...common, kind, model, radome, eccentricity: eccentricityOf(entry) }]
  })
  return { equipment, remarks: entries.flatMap((entry) => episodeOf(file, site, entry)) }
}

function eccentricityOf(entry: Entry): Vector3 | undefined {
  const [east, north, up] = [/eastecc/, /northecc/, /upecc|^antennaheight/].map((key) => {
    const item = entry.find(key)
    if (!item || !known(item.value)) return undefined
    const metres = parseNumber(item.value.replace(/\s*m$/i, '').replace(',', '.'))
    if (Number.isNaN(metres)) throw item.line.error(`${quoted(item.value)} is not a length in metres`, 'Correct it')
    return metres
  })
  return up === undefined ? undefined : [east ?? 0, north ?? 0, up]
}

/** Section 10, "Local Episodic Effects". Its dates are free text in practice, so one that cannot be read is no error. */
function episodeOf(file: InputFile, site: string, entry: Entry): SiteEvent[] {
  const [date, cause] = [entry.text(/^date/), entry.text(/^event/)]
  if (entry.section !== 10 || date === undefined || cause === undefined) return []
  const [epoch = NaN, end = NaN] = date.split('/').map(parseEpoch)
  if (end > epoch) return [{ site, kind: 'exclude', epoch, end, cause }]
  if (!Number.isNaN(epoch)) return [{ site, kind: 'step', epoch, cause }]
  file.warn(`The episode on line ${entry.line.number} is not proposed, because ${quoted(date)} is not a date`)
  return []
}
