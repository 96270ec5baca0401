/** SITE/RECEIVER, SITE/ANTENNA and SITE/ECCENTRICITY. */
import { antennaNamed, known, UNKNOWN } from '../../domain/equipment.js'
import { faultsOf } from '../../support/errors.js'
import { toGeocentric } from '../../geodesy/ellipsoid.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { siteCode } from '../../geodesy/site-code.js'
import { DAY_MS, type Epoch } from '../../geodesy/time.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { groupBy } from '../../support/group-by.js'
import type { Installation, Point } from '../../domain/records.js'
import { remembering } from '../../support/remembering.js'
import { parseNumber } from '../numbers.js'
import type { Sinex } from './blocks.js'
import { readIntervals, type Interval } from './sites.js'

export const EQUIPMENT_BLOCKS = ['SITE/RECEIVER', 'SITE/ANTENNA', 'SITE/ECCENTRICITY']

type Description = Pick<Installation, 'model' | 'radome' | 'serialNumber' | 'firmware'>

/** All have the same keys, which makes them many times faster to copy. */
// prettier-ignore
const installation = (
  kind: Installation['kind'],
  { site, pointCode, start, end }: Interval,
  { model, radome, serialNumber, firmware }: Description,
): Installation => ({
  site, kind, model, radome, serialNumber, firmware,
  pointCode: pointCode || undefined, eccentricity: undefined, installed: start ?? -Infinity, removed: end,
})

const receiverIn = (firmwareAt: number) =>
  remembering((text): Description => ({
    model: known(text.slice(0, 20)) ?? UNKNOWN,
    serialNumber: known(text.slice(21, firmwareAt)),
    firmware: known(text.slice(firmwareAt)),
  }))
// SINEX-TMS has twenty columns for the serial number, where SINEX has five.
const [receiverInTms, receiverInSinex] = [receiverIn(42), receiverIn(27)]

const antennaIn = remembering((text): Description => ({
  serialNumber: known(text.slice(21).split(/\s\s/)[0]),
  ...antennaNamed(text.slice(0, 20)),
}))

/** An antenna gets an entry for each eccentricity that it had. An open start is -Infinity. */
export function readSinexEquipment(sinex: Sinex): Installation[] {
  const receivers = readIntervals(sinex, 'SITE/RECEIVER').map((interval) => {
    const describe = /^\s*\S{9} /.test(interval.row.text) ? receiverInTms : receiverInSinex
    return installation('receiver', interval, describe(interval.rest))
  })

  const mounts = groupBy(readIntervals(sinex, 'SITE/ECCENTRICITY'), ({ site, pointCode }) => `${site} ${pointCode}`)
  const listed = readIntervals(sinex, 'SITE/ANTENNA')
  const withAntenna = new Set(listed.map(({ site, pointCode }) => `${site} ${pointCode}`))
  const bare = [...mounts].flatMap(([key, own]) =>
    withAntenna.has(key) ? [] : own.map((one) => ({ ...one, rest: '' })),
  )
  const antennas = [...listed, ...bare].flatMap((interval) => {
    const { site, pointCode, rest } = interval
    const antenna = installation('antenna', interval, antennaIn(rest))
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

// Wide values leave no blank between the columns.
const lengthsIn = remembering((text) => (text.slice(3).match(/[+-]?\d*\.\d+/g) ?? []).map(parseNumber))

function eccentricityOf(sinex: Sinex, { site, rest, row }: Interval): Vector3 {
  const values = lengthsIn(rest)
  const [first = NaN, second = NaN, third = NaN] = values
  if (!/^(UNE|XYZ)/i.test(rest) || values.length !== 3) throw row.error('This is not UNE or XYZ and three numbers')
  if (/^UNE/i.test(rest)) return [third, second, first]

  const identity = sinex.rows('SITE/ID').find(({ text }) => siteCode(text.slice(0, 5)) === site)
  const angles = identity?.text.slice(43).trim().split(/\s+/) ?? []
  const degreesAt = (at: number): number =>
    (angles[at]?.startsWith('-') ? -1 : 1) *
    [1, 60, 3600].reduce((sum, per, i) => sum + Math.abs(parseNumber(angles[at + i])) / per, 0)
  const place = toGeocentric({ longitude: degreesAt(0), latitude: degreesAt(3), height: 0 })
  if (Number.isNaN(place[0]))
    throw row.error(`This eccentricity is geocentric, and SITE/ID does not say where ${site} is`)
  return new LocalFrame(place).toEnu([first, second, third])
}

/**
 * What stood at the sites of a solution while its data were taken, each from when it is first seen to when it is last.
 * The coordinates do not depend on these blocks, so a fault in them is only a warning.
 */
export function equipmentSeenIn(sinex: Sinex, points: readonly Point[]): Installation[] {
  if (!EQUIPMENT_BLOCKS.some((label) => sinex.has(label))) return []
  const spans = new Map<string, [Epoch, Epoch]>()
  for (const { site, epoch } of points) {
    const [first, last] = spans.get(site) ?? [epoch, epoch]
    spans.set(site, [Math.min(first, epoch), Math.max(last, epoch)])
  }
  try {
    return readSinexEquipment(sinex).flatMap((entry) => {
      const [first, last] = spans.get(entry.site) ?? []
      if (first === undefined || last === undefined) return []
      if (entry.installed >= last + DAY_MS / 2 || (entry.removed ?? Infinity) <= first - DAY_MS / 2) return []
      // An open start says only that it stood on the first day.
      const installed = entry.installed > -Infinity ? entry.installed : first - (first % DAY_MS)
      return { ...entry, installed, removed: Math.max(installed, Math.min(entry.removed ?? Infinity, last)) }
    })
  } catch (error) {
    const { line, cause } = faultsOf(error)[0]!
    sinex.file.warn(`Its equipment is not used. Line ${line}: ${cause}`)
    return []
  }
}
