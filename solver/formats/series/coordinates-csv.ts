/** A table of site, date, coordinates and sigmas, as small campaigns arrive. */
import { faultsOf, throwIfAny, type Fault } from '../../support/errors.js'
import { toGeocentric } from '../../geodesy/ellipsoid.js'
import { DOMES, siteCode } from '../../geodesy/site-code.js'
import type { Solution } from '../../domain/records.js'
import { listOf, quoted } from '../../support/wording.js'
import { checkWidth, headingKey, readTable, type Table } from '../csv.js'
import { DATE_REMEDY, parseRowEpoch } from '../../geodesy/dates.js'
import type { InputFile } from '../input-file.js'
import { parseNumber } from '../numbers.js'
import { Columns, GEODETIC, mayMean, UNCERTAINTIES, XYZ, type Quantity } from './columns.js'
import { Series } from './series.js'

/** No GNSS position is this uncertain in metres, and many are in millimetres. */
const SIGMA_IN_DOUBT = 0.3

/** Loose, so that a table with one heading misspelt gets a message about that heading. */
export function isCoordinatesHeader(keys: string[]): boolean {
  if (!keys.some((key) => mayMean(key, ['x', 'y', 'latitude', 'longitude']))) return false
  const columns = new Columns(keys)
  const some = (quantities: readonly Quantity[]): number => quantities.filter((one) => columns.has(one)).length
  return some(['site', 'epoch']) > 0 && Math.max(some(XYZ), some(GEODETIC)) >= 2
}

export function readCoordinatesCsv(file: InputFile): Solution {
  const table = readTable(file, isCoordinatesHeader)!
  const columns = new Columns(table.columns.map(headingKey))
  const { place, uncertainty, dated } = layoutOf(file, table, columns)
  const series = new Series(file)
  const [frames, faults] = [new Set<string>(), [] as Fault[]]
  let [doubtful, simulated] = [0, false]

  function readRow({ line, cells }: Table['rows'][number]): void {
    checkWidth(file, table, { line, cells })
    const error = (cause: string, remedy = 'Correct or remove the row') => file.error({ line, cause, remedy })
    const text = (quantity: Quantity): string => cells[columns.get(quantity)?.index ?? -1] ?? ''
    const numberAt = (index: number): number => {
      const value = parseCell(cells[index] ?? '')
      if (!Number.isNaN(value)) return value
      throw error(`${table.columns[index]} is ${quoted(cells[index] ?? '')}, which is not a number with one reading`)
    }
    const site = siteCode(text('site'))
    if (site === '') throw error('The site is empty', 'Give its code')
    const date = `${text(dated).replace(/^(\d+),(\d+)$/, '$1.$2')} ${text('time')}`.trim()
    const epoch = parseRowEpoch(date)
    if (Number.isNaN(epoch)) throw error(`${quoted(date)} is not a date with one reading`, DATE_REMEDY)

    const numbers = columns.vector(place, numberAt)
    const [latitude, longitude, height] = numbers
    if (place === GEODETIC && Math.abs(latitude) > 90) throw error(`The latitude ${latitude} is not in decimal degrees`)
    const sigmas = columns.vector(uncertainty.sigmas, numberAt)
    if (uncertainty.sigmas.some((name, i) => !columns.get(name)!.metres && sigmas[i]! > SIGMA_IN_DOUBT)) doubtful++
    series.add(
      { number: line, error },
      { site, domes: DOMES.exec(text('domes'))?.[0], description: text('description') || undefined },
      epoch,
      place === XYZ ? numbers : toGeocentric({ latitude, longitude, height }),
      { axes: uncertainty.axes, sigmas, correlations: columns.vector(uncertainty.correlations, numberAt) },
    )
    frames.add(text('frame'))
    simulated ||= /^(yes|true)$/i.test(text('simulated'))
  }
  for (const row of table.rows) {
    try {
      if (row.cells.join() !== table.columns.join()) readRow(row)
    } catch (error) {
      faults.push(...faultsOf(error))
    }
  }
  throwIfAny(faults)

  const fail = (cause: string, remedy: string): Error => file.error({ line: table.headerLine, cause, remedy })
  if (2 * doubtful > table.rows.length) {
    throw fail('The sigmas are too large for metres, and their headings name no unit', 'Write it, as in "sx (mm)"')
  }
  if (frames.size > 1)
    throw fail(`The rows are in several frames: ${listOf([...frames].map(quoted))}`, 'Split the file')
  return series.finish({ frame: [...frames].find((frame) => frame !== ''), simulated })
}

function layoutOf(file: InputFile, table: Table, columns: Columns) {
  const fail = (cause: string, remedy: string): Error => file.error({ line: table.headerLine, cause, remedy })
  const example = 'Name the columns like "site,date,x,y,z,sx,sy,sz" or "site,date,lat,lon,h,se,sn,su"'
  const place = [XYZ, GEODETIC].find((triple) => columns.has(...triple))
  const uncertainty = UNCERTAINTIES.find(({ sigmas }) => columns.has(...sigmas))
  const dated = (['epoch', 'year'] as const).find((quantity) => columns.has(quantity))
  if (!columns.has('site')) throw fail('There is no column for the site', example)
  if (!dated) throw fail('There is no column for the date', example)
  if (!place) throw fail('One of the three columns of coordinates is missing', example)
  if (!uncertainty) throw fail('There are no three columns of sigmas', example)
  const twice = columns.repeated.find(({ quantity }) => quantity !== 'site' && quantity !== 'epoch')
  if (twice) throw fail(`The column ${quoted(table.columns[twice.index]!)} repeats an earlier one`, 'Keep one')

  const unused = [...columns.unknown, ...columns.repeated.map(({ index }) => index)]
    .map((index) => table.columns[index]!)
    .filter((name) => name !== '')
  if (unused.length > 0) file.warn(`These columns are not used: ${listOf(unused.map(quoted))}`)
  return { place, uncertainty, dated }
}

/** With a decimal point or comma, and with digits in groups where that leaves no doubt. */
function parseCell(cell: string): number {
  const text = cell.replace(/(?<=\d)[\s'\u2019](?=\d{3})/g, '').replace('−', '-')
  if (/^[+-]?\d{1,3}((,\d{3})+\.\d*|(,\d{3}){2,})$/.test(text)) return parseNumber(text.replaceAll(',', ''))
  if (/^[+-]?\d{1,3}((\.\d{3})+,\d*|(\.\d{3}){2,})$/.test(text))
    return parseNumber(text.replaceAll('.', '').replace(',', '.'))
  return parseNumber(text.replace(',', '.'))
}
