/** From what stood at a site to what changed there. */
import { compareText } from '../geodesy/site-code.js'
import type { Epoch } from '../geodesy/time.js'
import { distance, type Vector3 } from '../geodesy/vector.js'
import { groupBy } from '../support/group-by.js'
import type { Installation, Origin, SiteEvent } from './records.js'
import { remembering } from '../support/remembering.js'

/** Files print eccentricities to 0.1 mm. */
const SAME_ECCENTRICITY_M = 6e-5

const filled = remembering((text) => {
  const value = text.trim().replace(/\s+/g, ' ')
  return /^(-+|\?+|9{6}|n\/?a|unkn(own)?|\(.*\))$/i.test(value) ? '' : value
})

/** A field as files fill it, or undefined for their ways of saying that it is not known. */
export const known = (text = ''): string | undefined => filled(text) || undefined

/** The IGS name of an antenna ends with its radome, from column 17 on. */
export function antennaNamed(name: string): { model: string; radome: string | undefined } {
  const [, model, radome] = /^(.*?\S)\s+([A-Z]{4}|-{4})$/i.exec(name.trim()) ?? []
  return { model: known(model ?? name)?.toUpperCase() ?? UNKNOWN, radome: known(radome)?.toUpperCase() }
}

export const UNKNOWN = 'unknown'

/** Formats keep the first five characters of a serial number, or the last five digits. */
function sameSerial(a: string, b: string): boolean {
  const [first, second] = [a, b].map((text) => text.toUpperCase().replace(/^0+|\W/g, '')) as [string, string]
  return first.includes(second) || second.includes(first)
}

/** As nearly all are that solutions tell of, one day after the other. */
const areSpeltAlike = (a: Installation, b: Installation): boolean =>
  a.model === b.model &&
  a.radome === b.radome &&
  a.serialNumber === b.serialNumber &&
  a.firmware === b.firmware &&
  [0, 1, 2].every((axis) => a.eccentricity?.[axis] === b.eccentricity?.[axis])

/** What differs between two installations of one kind, in words. What either does not know is no difference. */
function differences(before: Installation, after: Installation): string[] {
  if (areSpeltAlike(before, after)) return []
  const changed = (what: string, a?: string, b?: string, same = a?.toUpperCase() === b?.toUpperCase()): string[] =>
    known(a) && known(b) && !same ? [`${what} ${a} to ${b}`] : []
  const model = changed(after.kind, before.model, after.model)
  const [from, to] = [before.eccentricity, after.eccentricity]
  const metres = (enu: Vector3): string =>
    (enu[0] || enu[1] ? enu : [enu[2]]).map((value) => value.toFixed(4)).join('/')
  const { serialNumber: a = '' } = before
  const { serialNumber: b = '' } = after
  return [
    ...model,
    ...changed('radome', before.radome, after.radome),
    ...(model.length > 0 ? [] : changed(`${after.kind} number`, a, b, sameSerial(a, b))),
    ...(model.length > 0 ? [] : changed('firmware', before.firmware, after.firmware)),
    ...(from && to && distance(from, to) > SAME_ECCENTRICITY_M
      ? [`eccentricity ${metres(from)} to ${metres(to)} m`]
      : []),
  ]
}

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
      else if (!last || differences(last, entry).length > 0) history.push(entry)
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
  /** Of an antenna, its radome or its eccentricity. */
  ofAntenna: boolean
  /** The last moment at which the old equipment is known to have stood. */
  notBefore: Epoch
}

/** The steps between the neighbours of a history. */
export function changesIn(history: readonly Installation[], origin: Origin): Change[] {
  const changes: Change[] = []
  let before: Installation | undefined
  for (const entry of history) {
    if (before && chainOf(before) !== chainOf(entry)) before = undefined
    const what = before ? differences(before, entry) : []
    if (before && what.length > 0) {
      const { site, pointCode, installed: epoch, kind } = entry
      const notBefore = Math.min(before.removed ?? epoch, epoch)
      const cause = what.join(', ')
      changes.push({ site, pointCode, epoch, kind: 'step', cause, origin, ofAntenna: kind === 'antenna', notBefore })
    }
    before = before ? carriedOver(before, entry) : entry
  }
  return changes
}

/** A campaign sets its antennas up anew, at any height and with any receiver, so only the antenna's type counts. */
export const asSeenByCampaign = (installations: readonly Installation[]): Installation[] =>
  installations
    .filter(({ kind }) => kind === 'antenna')
    .map((entry) => ({ ...entry, serialNumber: undefined, eccentricity: undefined }))
