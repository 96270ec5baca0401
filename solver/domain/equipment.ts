/** From what stood at a site to what changed there. */
import { compareText } from '../geodesy/site-code.js'
import { DAY_MS, type Epoch } from '../geodesy/time.js'
import { distance, type Vector3 } from '../geodesy/vector.js'
import { groupBy } from '../support/group-by.js'
import type { Installation, Origin, SiteEvent } from './records.js'

/** Files print eccentricities to 0.1 mm. */
const SAME_ECCENTRICITY_M = 6e-5
/** Logs give an antenna's azimuth to a degree at best. */
const SAME_AZIMUTH_DEGREES = 1
/** An occupation of a mark is shorter than this, and the pause before the next is longer. */
const OCCUPATION_MS = 60 * DAY_MS

/** A field as files fill it, or undefined for their ways of saying that it is not known. */
export function known(text = ''): string | undefined {
  const value = text.trim().replace(/\s+/g, ' ')
  return /^(-*|\?+|9{6}|n\/?a|unkn(own)?|\(.*\))$/i.test(value) ? undefined : value
}

/** The IGS name of an antenna ends with its radome, from column 17 on. */
export function antennaNamed(name: string): { model: string; radome: string | undefined } {
  const [, model, radome] = /^(.*?\S)\s+([A-Z]{4}|-{4})$/i.exec(name.trim()) ?? []
  return { model: known(model ?? name)?.toUpperCase() ?? UNKNOWN, radome: known(radome)?.toUpperCase() }
}

export const UNKNOWN = 'unknown'

const plainSerial = (text: string): string =>
  text
    .toUpperCase()
    .replace(/\(.*\)|\W/g, '')
    .replace(/^0+/, '')

/** SINEX keeps the first or the last five characters of a serial number, and Bernese its digits or the last five or six. */
function isShortFor(short: string, whole: string): boolean {
  const digits = whole.replace(/\D/g, '')
  const plain = plainSerial(whole)
  const forms = [
    whole.slice(0, 5),
    whole.slice(-5),
    plain.slice(0, 5),
    plain.slice(-5),
    digits,
    digits.slice(-5),
    digits.slice(-6),
  ]
  return forms.map(plainSerial).includes(plainSerial(short))
}

/** A number of zeros alone is a placeholder. */
function sameSerial(a: string, b: string): boolean {
  const plain = [a, b].map(plainSerial)
  return plain.includes('') || plain[0] === plain[1] || isShortFor(a, b) || isShortFor(b, a)
}

/** As nearly all are that solutions tell of, one day after the other. */
const areSpeltAlike = (a: Installation, b: Installation): boolean =>
  a.model === b.model &&
  a.radome === b.radome &&
  a.serialNumber === b.serialNumber &&
  a.firmware === b.firmware &&
  a.azimuth === b.azimuth &&
  [0, 1, 2].every((axis) => a.eccentricity?.[axis] === b.eccentricity?.[axis])

const changed = (what: string, a?: string, b?: string): string[] =>
  known(a) && known(b) && a!.toUpperCase() !== b!.toUpperCase() ? [`${what} ${a} to ${b}`] : []

/** What differs in the type of two installations of one kind, in words. What either does not know is no difference. */
const typeDifferences = (before: Installation, after: Installation): string[] => [
  ...changed(after.kind, before.model, after.model),
  ...changed('radome', before.radome, after.radome),
]

/** Likewise for the rest: which unit of that type it is, and how it is mounted. */
function setUpDifferences(before: Installation, after: Installation): string[] {
  const words: string[] = []
  if (changed('model', before.model, after.model).length === 0) {
    if (!sameSerial(before.serialNumber ?? '', after.serialNumber ?? ''))
      words.push(...changed(`${after.kind} number`, before.serialNumber, after.serialNumber))
    words.push(...changed('firmware', before.firmware, after.firmware))
  }
  const from = before.eccentricity
  const to = after.eccentricity
  if (from && to && distance(from, to) > SAME_ECCENTRICITY_M)
    words.push(`eccentricity ${inMetres(from)} to ${inMetres(to)} m`)
  const turn = Math.abs((after.azimuth ?? NaN) - (before.azimuth ?? NaN)) % 360
  if (Math.min(turn, 360 - turn) >= SAME_AZIMUTH_DEGREES)
    words.push(`antenna turned from ${before.azimuth}° to ${after.azimuth}°`)
  return words
}

const inMetres = (enu: Vector3): string =>
  (enu[0] || enu[1] ? enu : [enu[2]]).map((value) => value.toFixed(4)).join('/')

const differ = (before: Installation, after: Installation): boolean =>
  !areSpeltAlike(before, after) && typeDifferences(before, after).length + setUpDifferences(before, after).length > 0

/** The later one, with the gaps in its description filled from the earlier. */
function carriedOver<Entry extends Installation>(before: Installation, after: Entry): Entry {
  if (areSpeltAlike(before, after)) return after
  const sameModel = after.model === before.model ? before : undefined
  return {
    ...after,
    model: known(after.model) ? after.model : before.model,
    radome: after.radome ?? sameModel?.radome,
    serialNumber: after.serialNumber ?? sameModel?.serialNumber,
    firmware: after.firmware ?? sameModel?.firmware,
    eccentricity: after.eccentricity ?? before.eccentricity,
    azimuth: after.azimuth ?? before.azimuth,
  }
}

export const chainOf = ({ site, kind, pointCode = '' }: Pick<Installation, 'site' | 'kind' | 'pointCode'>): string =>
  `${site} ${pointCode} ${kind}`

/** By site, kind and date, with neighbours that do not differ joined into one. */
export function historyOf<Entry extends Installation>(installations: readonly Entry[]): Entry[] {
  const chains = [...groupBy(installations, chainOf)].sort(([a], [b]) => compareText(a, b))
  return chains.flatMap(([, entries]) => {
    const history: Entry[] = []
    for (const entry of entries.sort((a, b) => a.installed - b.installed)) {
      const last = history.at(-1)
      // Of two entries for one moment, the later in the file is the correction.
      if (last?.installed === entry.installed) history[history.length - 1] = entry
      else if (!last || differ(last, entry)) history.push(entry)
      else history[history.length - 1] = { ...carriedOver(entry, last), removed: entry.removed }
    }
    return history
  })
}

/** As `historyOf`, for a record of what stood where: an entry ends when the next begins, at the latest. */
export const closedHistory = (installations: readonly Installation[]): Installation[] =>
  historyOf(installations).map((entry, i, all) => {
    const next = all[i + 1]
    if (!next || chainOf(next) !== chainOf(entry)) return entry
    return { ...entry, removed: Math.min(entry.removed ?? Infinity, next.installed) }
  })

export type Change = SiteEvent & {
  /** Of an antenna, its radome or the way it is mounted. */
  ofAntenna: boolean
  /** Of the set-up alone, after a short occupation and a long pause: the antenna stood on a tripod. */
  onTripod: boolean
  /** The last moment at which the old equipment is known to have stood. */
  notBefore: Epoch
}

/** The steps between the neighbours of a history. */
export function changesIn(history: readonly Installation[], origin: Origin): Change[] {
  const changes: Change[] = []
  let before: Installation | undefined
  for (const entry of history) {
    if (before && chainOf(before) !== chainOf(entry)) before = undefined
    if (before && differ(before, entry)) changes.push(changeBetween(before, entry, origin))
    before = before ? carriedOver(before, entry) : entry
  }
  return changes
}

function changeBetween(before: Installation, after: Installation, origin: Origin): Change {
  const { site, pointCode, installed: epoch } = after
  const notBefore = Math.min(before.removed ?? epoch, epoch)
  const ofType = typeDifferences(before, after)
  const cause = [...ofType, ...setUpDifferences(before, after)].join(', ')
  const ofAntenna = after.kind === 'antenna'
  const setUpOnly = ofAntenna && ofType.length === 0
  const onTripod = setUpOnly && notBefore - before.installed < OCCUPATION_MS && epoch - notBefore > OCCUPATION_MS
  return { site, pointCode, epoch, kind: 'step', cause, origin, ofAntenna, setUpOnly, onTripod, notBefore }
}

/** A campaign sets its antennas up anew, at any height and with any receiver, so only the antenna's type counts. */
export const asSeenByCampaign = (installations: readonly Installation[]): Installation[] =>
  installations
    .filter(({ kind }) => kind === 'antenna')
    .map((entry) => ({ ...entry, serialNumber: undefined, eccentricity: undefined, azimuth: undefined }))
