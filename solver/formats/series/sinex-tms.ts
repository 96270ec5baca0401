/** SINEX-TMS: the series of one site in SINEX blocks, with columns that the file names. */
import { DOMES, siteCode } from '../../geodesy/site-code.js'
import { DAY_MS, fromDecimalYear } from '../../geodesy/time.js'
import type { Vector3 } from '../../geodesy/vector.js'
import type { PlaceFinder } from '../../domain/places.js'
import type { Solution } from '../../domain/records.js'
import { listOf, quoted } from '../../support/wording.js'
import { headingKey } from '../csv.js'
import { parseRowEpoch } from '../../geodesy/dates.js'
import { Line } from '../lines.js'
import type { Sinex } from '../sinex/blocks.js'
import { equipmentSeenIn } from '../sinex/equipment.js'
import { Columns, OFFSETS, UNCERTAINTIES, XYZ } from './columns.js'
import { Series, type Uncertainty } from './series.js'

/** Of a usual daily solution. */
const ASSUMED: Uncertainty = { axes: 'enu', sigmas: [0.002, 0.002, 0.006] }

export function readSinexTms(sinex: Sinex, placeOf?: PlaceFinder): Solution {
  const { file } = sinex
  const linesIn = (label: string): Line[] => sinex.rows(label).map((row) => new Line(file, row.line, row.text))
  const headings = linesIn('TIMESERIES/COLUMNS').map(({ fields: [, name = '', unit = ''] }) =>
    headingKey(name + (/^[mc]?m$/i.test(unit) ? unit : '')),
  )
  const columns = new Columns(headings)
  const dated = columns.get('epoch') ?? columns.get('year')
  if (!dated || !(columns.has(...XYZ) || columns.has(...OFFSETS))) {
    const cause = 'TIMESERIES/COLUMNS does not name a date and either X, Y, Z or EAST, NORTH, UP'
    throw file.error({ cause, remedy: 'Write the series with those columns' })
  }

  const [identities, origins] = [linesIn('SITE/ID'), linesIn('TIMESERIES/REF_COORDINATE')]
  const [identity = origins[0], origin] = [identities[0], origins[0]]
  const second = identities[1] ?? origins[1]
  if (second) throw second.error('The file has a second site or origin, but its rows do not say whose they are')
  const name = identity?.fields[0] ?? /^%=TMS.* (\S+)\s*$/m.exec(file.peek(0, 200))?.[1]
  if (name === undefined) throw file.error({ cause: 'The file does not name its site', remedy: 'Add SITE/ID' })
  const site = siteCode(name)
  const label = { site, domes: identity?.fields.find((field) => DOMES.test(field)) }
  const originOf = (row: Line): Vector3 => row.vectorAt(row.fields.findIndex((field) => field.includes(':')) + 1)

  const given = UNCERTAINTIES.find(({ sigmas }) => columns.has(...sigmas))
  if (!given) file.warn('The series has no sigmas, so 2, 2 and 6 mm are assumed in east, north and up')
  const series = new Series(file)
  const misdated: string[] = []
  for (const row of linesIn('TIMESERIES/DATA')) {
    row.expectColumns('TIMESERIES/COLUMNS', headings.length)
    const numberAt = (index: number): number => row.numberAt(index)
    const epoch = parseRowEpoch(row.fields[dated.index]!)
    if (Number.isNaN(epoch)) throw row.error(`${quoted(row.fields[dated.index]!)} is not a date`)
    const year = columns.get('year')
    if (year && !(Math.abs(fromDecimalYear(numberAt(year.index)) - epoch) < 1.1 * DAY_MS))
      misdated.push(`${row.number}`)

    const offsets = columns.vector(OFFSETS, numberAt)
    const position = columns.has(...XYZ)
      ? columns.vector(XYZ, numberAt)
      : origin
        ? series.offsetFrom(site, () => originOf(origin), offsets)
        : series.offsetFromUnknown(site, placeOf, offsets)
    const uncertainty = given && {
      axes: given.axes,
      sigmas: columns.vector(given.sigmas, numberAt),
      correlations: columns.vector(given.correlations, numberAt),
    }
    series.add(row, label, epoch, position, uncertainty ?? ASSUMED)
  }
  if (misdated.length > 0)
    file.warn(`The decimal year is not that of the date, which is used, on line ${listOf(misdated)}`)

  const described = sinex
    .rows('TIMESERIES/DESCRIPTION')
    .map(({ text }) => /REFERENCE SYSTEM\s*:?\s*(\S+)/i.exec(text)?.[1])
  const solution = series.finish({
    frame: described.find(Boolean) ?? origin?.fields.at(-1)?.match(/^[A-Z].*/i)?.[0],
    relative: !origin && !columns.has(...XYZ),
  })
  return { ...solution, equipment: equipmentSeenIn(sinex, solution.points) }
}
