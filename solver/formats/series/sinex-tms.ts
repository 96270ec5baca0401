/** SINEX-TMS: the series of one site in SINEX blocks, with columns that the file names. */
import { DOMES, siteCode } from '../../geodesy/site-code.js'
import { DAY_MS, fromDecimalYear } from '../../geodesy/time.js'
import type { Solution } from '../../domain/records.js'
import { listOf, quoted } from '../../support/wording.js'
import { parseRowEpoch } from '../../geodesy/dates.js'
import { frameInField } from '../../geodesy/stated-frames.js'
import type { SolutionOptions } from '../format.js'
import { columnCheck, Line } from '../lines.js'
import type { Sinex } from '../sinex/blocks.js'
import { equipmentSeenIn } from '../sinex/equipment.js'
import { statedOrAssumedSigmas } from '../stated-sigmas.js'
import { usableRows } from '../unusable-rows.js'
import { coordinateColumns, OFFSETS, UNCERTAINTIES, XYZ } from './coordinate-columns.js'
import { Series, type Uncertainty } from './series.js'

export function readSinexTms(sinex: Sinex, { placeOf, sigmaMm }: SolutionOptions): Solution {
  const { file } = sinex
  const linesIn = (label: string): Line[] => sinex.rows(label).map((row) => new Line(file, row.line, row.text))
  const headings = linesIn('TIMESERIES/COLUMNS').map(({ fields: [, name = '', unit = ''] }) =>
    /^[mc]?m$/i.test(unit) ? `${name} (${unit})` : name,
  )
  const columns = coordinateColumns(headings)
  const dated = columns.get('date') ?? columns.get('year')
  if (!dated || !(columns.has(...XYZ) || columns.has(...OFFSETS))) {
    const cause = 'TIMESERIES/COLUMNS does not name a date and either X, Y, Z or EAST, NORTH, UP'
    throw file.error({ cause, remedy: 'Write the series with those columns' })
  }

  const identities = linesIn('SITE/ID')
  const origins = linesIn('TIMESERIES/REF_COORDINATE')
  const [origin] = origins
  const identity = identities[0] ?? origin
  const second = identities[1] ?? origins[1]
  if (second) throw second.error('The file has a second site or origin, but its rows do not say whose they are')
  const name = identity?.fields[0] ?? /^%=TMS.* (\S+)\s*$/m.exec(file.peek(0, 200))?.[1]
  if (name === undefined) throw file.error({ cause: 'The file does not name its site', remedy: 'Add SITE/ID' })
  const site = siteCode(name)
  const label = { site, domes: identity?.fields.find((field) => DOMES.test(field)) }
  const place = origin?.vectorAt(origin.fields.findIndex((field) => field.includes(':')) + 1)

  const given = UNCERTAINTIES.find(({ sigmas }) => columns.has(...sigmas))
  const fallback: Uncertainty | undefined = given
    ? undefined
    : { axes: 'enu', sigmas: statedOrAssumedSigmas(file, sigmaMm) }
  const series = new Series(file)
  const misdated: string[] = []
  const rows = linesIn('TIMESERIES/DATA')
  const checkColumns = columnCheck(file, rows, 'TIMESERIES/COLUMNS', [headings.length])
  usableRows(file, rows, (row) => {
    checkColumns(row)
    const numberAt = (index: number): number => row.numberAt(index)
    const epoch = parseRowEpoch(row.fields[dated.index]!)
    if (Number.isNaN(epoch)) throw row.unusable('the date is not a date', quoted(row.fields[dated.index]!))
    const year = columns.get('year')
    if (year && !(Math.abs(fromDecimalYear(numberAt(year.index)) - epoch) < 1.1 * DAY_MS))
      misdated.push(`${row.number}`)

    const offsets = columns.vector(OFFSETS, numberAt)
    const position = columns.has(...XYZ)
      ? columns.vector(XYZ, numberAt)
      : place
        ? series.offsetFrom(site, () => place, offsets)
        : series.offsetFromUnknown(site, placeOf, offsets)
    const uncertainty = given && {
      axes: given.axes,
      sigmas: columns.vector(given.sigmas, numberAt),
      correlations: columns.vector(given.correlations, numberAt),
    }
    series.add(row, label, epoch, position, uncertainty ?? fallback!)
  })
  if (misdated.length > 0)
    file.warn(`The decimal year is not that of the date, which is used, on line ${listOf(misdated)}`)

  const described = sinex
    .rows('TIMESERIES/DESCRIPTION')
    .map(({ text }) => /REFERENCE SYSTEM\s*:?\s*(\S+)/i.exec(text)?.[1])
  const solution = series.finish({
    frame: frameInField(described.find(Boolean)) ?? frameInField(origin?.fields.at(-1)?.match(/^[A-Z].*/i)?.[0]),
    relative: !origin && !columns.has(...XYZ),
  })
  return { ...solution, equipment: equipmentSeenIn(sinex, solution.points) }
}
