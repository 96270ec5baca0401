/** SITE/RECEIVER, SITE/ANTENNA and SITE/ECCENTRICITY. */
import { antennaNamed, known, UNKNOWN } from '../../domain/equipment.js'
import { toGeocentric } from '../../geodesy/ellipsoid.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { siteCode } from '../../geodesy/site-code.js'
import { DAY_MS, type Epoch } from '../../geodesy/time.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { groupBy } from '../../support/group-by.js'
import type { Installation, Point } from '../../domain/records.js'
import { azimuthOf, isEccentricity } from '../plausible-values.js'
import { parseNumber } from '../numbers.js'
import type { Sinex } from './blocks.js'
import { readIntervals, type Interval } from './sites.js'

export const EQUIPMENT_BLOCKS = ['SITE/RECEIVER', 'SITE/ANTENNA', 'SITE/ECCENTRICITY']

type Description = Pick<Installation, 'model' | 'radome' | 'serialNumber' | 'firmware' | 'azimuth'>

function installation(
  kind: Installation['kind'],
  { site, pointCode, start, end }: Interval,
  { model, radome, serialNumber, firmware, azimuth }: Description,
): Installation {
  return {
    site,
    pointCode: pointCode || undefined,
    kind,
    model,
    radome,
    serialNumber,
    firmware,
    azimuth,
    eccentricity: undefined,
    installed: start ?? -Infinity,
    removed: end,
  }
}

function receiverIn({ rest, row }: Interval): Description {
  // SINEX-TMS has nine-character names, and twenty columns for the serial number where SINEX has five.
  const firmwareAt = /^\s*\S{9} /.test(row.text) ? 42 : 27
  return {
    model: known(rest.slice(0, 20)) ?? UNKNOWN,
    serialNumber: known(rest.slice(21, firmwareAt)),
    firmware: known(rest.slice(firmwareAt)),
  }
}

/** The IGS adds the antenna's azimuth in whole degrees, in the four columns after the five of the serial number. */
function antennaIn({ rest }: Interval): Description {
  const azimuth = rest.length === 31 ? /^ +([+-]?\d+)$/.exec(rest.slice(26))?.[1] : undefined
  const { model, radome } = antennaNamed(rest.slice(0, 20))
  if (azimuth !== undefined)
    return { model, radome, serialNumber: known(rest.slice(21, 26)), azimuth: azimuthOf(Number(azimuth)) }
  return { model, radome, serialNumber: known(rest.slice(21).split(/\s\s/)[0]) }
}

/** An antenna gets an entry for each eccentricity that it had. An open start is -Infinity. */
export function readSinexEquipment(sinex: Sinex): Installation[] {
  const receivers = readIntervals(sinex, 'SITE/RECEIVER').map((interval) =>
    installation('receiver', interval, receiverIn(interval)),
  )

  const mounts = groupBy(readIntervals(sinex, 'SITE/ECCENTRICITY'), ({ site, pointCode }) => `${site} ${pointCode}`)
  const listed = readIntervals(sinex, 'SITE/ANTENNA')
  const withAntenna = new Set(listed.map(({ site, pointCode }) => `${site} ${pointCode}`))
  const bare = [...mounts].flatMap(([key, own]) =>
    withAntenna.has(key) ? [] : own.map((one) => ({ ...one, rest: '' })),
  )
  const antennas = [...listed, ...bare].flatMap((interval) => {
    const { site, pointCode } = interval
    const antenna = installation('antenna', interval, antennaIn(interval))
    const parts = (mounts.get(`${site} ${pointCode}`) ?? []).flatMap((mount) => {
      const installed = Math.max(antenna.installed, mount.start ?? -Infinity)
      const end = Math.min(antenna.removed ?? Infinity, mount.end ?? Infinity)
      if (end <= installed) return []
      return { ...antenna, eccentricity: eccentricityOf(sinex, mount), installed, removed: end < Infinity ? end : null }
    })
    return parts.some(({ installed }) => installed === antenna.installed) ? parts : [antenna, ...parts]
  })
  return [...receivers, ...antennas]
}

/** Undefined, with a warning, where the row cannot be used. */
function eccentricityOf(sinex: Sinex, { site, rest, row }: Interval): Vector3 | undefined {
  // Wide values leave no blank between the columns.
  const values = (rest.slice(3).match(/[+-]?\d*\.\d+/g) ?? []).map(Number)
  const [first = NaN, second = NaN, third = NaN] = values
  if (!/^(UNE|XYZ)/i.test(rest) || values.length !== 3) {
    sinex.file.leaveOut({ line: row.line, cause: 'an eccentricity is not UNE or XYZ and three numbers', detail: site })
    return undefined
  }
  if (!values.every(isEccentricity)) {
    sinex.file.leaveOut({ line: row.line, cause: 'an eccentricity is far too large', detail: site })
    return undefined
  }
  if (/^UNE/i.test(rest)) return [third, second, first]

  const identity = sinex.rows('SITE/ID').find(({ text }) => siteCode(text.slice(0, 5)) === site)
  const angles = identity?.text.slice(43).trim().split(/\s+/) ?? []
  const degreesAt = (at: number): number =>
    (angles[at]?.startsWith('-') ? -1 : 1) *
    [1, 60, 3600].reduce((sum, per, i) => sum + Math.abs(parseNumber(angles[at + i])) / per, 0)
  const place = toGeocentric({ longitude: degreesAt(0), latitude: degreesAt(3), height: 0 })
  if (Number.isNaN(place[0])) {
    const cause = 'an eccentricity is geocentric, and SITE/ID does not say where the site is'
    sinex.file.leaveOut({ line: row.line, cause, detail: site })
    return undefined
  }
  return new LocalFrame(place).toEnu([first, second, third])
}

/**
 * What stood at the sites of a solution while its data were taken, each from when it is first seen to when it is last.
 */
export function equipmentSeenIn(sinex: Sinex, points: readonly Point[]): Installation[] {
  if (!EQUIPMENT_BLOCKS.some((label) => sinex.has(label))) return []
  const spans = new Map<string, [Epoch, Epoch]>()
  for (const { site, epoch } of points) {
    const [first, last] = spans.get(site) ?? [epoch, epoch]
    spans.set(site, [Math.min(first, epoch), Math.max(last, epoch)])
  }
  return readSinexEquipment(sinex).flatMap((entry) => {
    const [first, last] = spans.get(entry.site) ?? []
    if (first === undefined || last === undefined) return []
    if (entry.installed >= last + DAY_MS / 2 || (entry.removed ?? Infinity) <= first - DAY_MS / 2) return []
    // An open start says only that it stood on the first day.
    const installed = entry.installed > -Infinity ? entry.installed : first - (first % DAY_MS)
    return { ...entry, installed, removed: Math.max(installed, Math.min(entry.removed ?? Infinity, last)) }
  })
}
