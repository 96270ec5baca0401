/** A table of site, date, coordinates and sigmas, as small campaigns arrive: a CSV file, or the sheets of a workbook. */
import { DEGREE, toGeocentric, toGeodetic } from '../../geodesy/ellipsoid.js'
import { DOMES, siteCode } from '../../geodesy/site-code.js'
import { distance, norm, type Vector3 } from '../../geodesy/vector.js'
import type { Solution } from '../../domain/records.js'
import { quoted } from '../../support/wording.js'
import { headingKey, readTables, type HeaderTest } from '../csv.js'
import type { SolutionOptions } from '../format.js'
import type { InputFile } from '../input-file.js'
import { statedOrAssumedSigmas } from '../stated-sigmas.js'
import { AngleColumns } from '../tables/angles.js'
import { METRES_PER, type Column } from '../tables/columns.js'
import { statedIn, statedInAll, type Stated } from '../tables/stated.js'
import { TableReader, type TableRow } from '../tables/table-reader.js'
import { usableRows } from '../unusable-rows.js'
import {
  coordinateColumns,
  GEODETIC,
  UNCERTAINTIES,
  XYZ,
  type CoordinateColumns,
  type Quantity,
} from './coordinate-columns.js'
import type { PrintedPlace } from './printed-place.js'
import { Series, type Uncertainty } from './series.js'
import { TableDates } from './table-dates.js'

/** No GNSS position is this uncertain in metres, and many are in millimetres. */
const SIGMA_IN_DOUBT = 0.3
/** Nor is any this certain. */
const SMALLEST_SIGMA = 1e-5
/** A row without a site continues the site above it, as a merged cell does, if it is this near, in metres. */
const SAME_MARK = 1

const DEGREES_PER: Partial<Record<string, number>> = { deg: 1, sec: 1 / 3600, mas: 1 / 3.6e6 }

/** "Sigmas in mm" or "standard deviations [cm]" above the header. */
const SIGMA_UNIT_IN_TITLE = /(?:sigma|σ|deviation|uncertaint|error)\w*\s+(?:are )?(?:in |[[(])([mc]m)\b/i

const EXAMPLE = 'Name the columns like "site,date,x,y,z,sx,sy,sz" or "site,date,lat,lon,h,se,sn,su"'

/** Loose, so that a table with one heading misspelt gets a message about that heading. */
export const isCoordinatesHeader: HeaderTest = (keys, headings) => {
  if (!keys.some((key) => /x|y|lat|lon/.test(key))) return false
  const columns = coordinateColumns(headings)
  return columns.count(['site', 'date', 'year']) > 0 && Math.max(columns.count(XYZ), columns.count(GEODETIC)) >= 2
}

export function readCoordinatesCsv(file: InputFile, options: SolutionOptions): Solution {
  const series = new Series(file)
  const tables = readTables(file, isCoordinatesHeader).map(
    (table) => new CoordinateTable(new TableReader(file, table), options),
  )
  if (tables.length === 0) throw file.error({ cause: 'The file has no table of coordinates', remedy: EXAMPLE })
  const stated = tables.map((table) => table.readInto(series))
  const solution = series.finish(statedInAll(file, stated))
  warnOfSimilarCodes(file, new Set(solution.points.map(({ site }) => site)))
  return solution
}

/** A stray full stop or blank would split a site's occupations between two sites. */
function warnOfSimilarCodes(file: InputFile, codes: Iterable<string>): void {
  const byLetters = new Map<string, string>()
  for (const code of codes) {
    const other = byLetters.get(headingKey(code))
    if (other === undefined) byLetters.set(headingKey(code), code)
    else file.warn(`${quoted(other)} and ${quoted(code)} are two sites. If they are one, spell them alike`)
  }
}

class CoordinateTable {
  private readonly columns: CoordinateColumns
  private readonly texts: Record<'site' | 'description' | 'domes' | 'frame' | 'simulated', Column | undefined>
  private readonly angles: { latitude: AngleColumns; longitude: AngleColumns } | undefined
  private readonly dates: TableDates
  private readonly given: (typeof UNCERTAINTIES)[number] | undefined
  private readonly fallback: Uncertainty | undefined
  /** Metres per unit of the sigmas whose headings name none, where the title does. */
  private readonly titleUnit: number | undefined
  private above: { site: string; position: Vector3 } | undefined

  constructor(
    private readonly reader: TableReader,
    options: SolutionOptions,
  ) {
    const columns = coordinateColumns(reader.table.columns)
    this.columns = columns
    this.titleUnit = METRES_PER[SIGMA_UNIT_IN_TITLE.exec(reader.table.title.join(' '))?.[1]?.toLowerCase() ?? '']
    if (!columns.has('site')) throw reader.error('There is no column for the site', EXAMPLE)
    if (!columns.has(...XYZ) && !columns.has(...GEODETIC))
      throw reader.error('One of the three columns of coordinates is missing', EXAMPLE)
    this.given = UNCERTAINTIES.find(({ sigmas }) => columns.has(...sigmas))
    if (!this.given && UNCERTAINTIES.some(({ sigmas }) => columns.count(sigmas) > 0))
      throw reader.error('There are no three columns of sigmas', EXAMPLE)
    this.fallback = this.given
      ? undefined
      : { axes: 'enu', sigmas: statedOrAssumedSigmas(reader.file, options.sigmaMm) }
    this.useNumbers([
      ...(columns.has(...XYZ) ? XYZ : (['height'] as const)),
      ...(this.given?.sigmas ?? []),
      ...(this.given?.correlations ?? []),
    ])

    const angle = (axis: 'latitude' | 'longitude'): AngleColumns => new AngleColumns(reader, axis, columns.all(axis))
    this.angles = columns.has('latitude', 'longitude')
      ? { latitude: angle('latitude'), longitude: angle('longitude') }
      : undefined
    this.dates = new TableDates(reader, columns)
    const datum = columns.all('datum').find(({ index }) => !reader.isUsed(index))
    this.texts = {
      site: reader.use(columns.get('site')),
      description: reader.use(columns.get('description')),
      domes: reader.use(columns.get('domes')),
      frame: reader.use(columns.get('frame') ?? datum),
      simulated: reader.use(columns.get('simulated')),
    }

    this.dates.checkComplete()
    if (!columns.has(...XYZ)) for (const axis of Object.values(this.angles!)) axis.checkComplete()
    reader.checkUnused({ warn: true })
  }

  readInto(series: Series): Stated {
    const { reader, dates } = this
    const first = this.columns.has(...XYZ) ? this.columns.get('x') : this.angles!.latitude
    const hasCoordinates = (row: TableRow): boolean =>
      /\d/.test(row.text(first)) || row.text(first).startsWith('*') || this.isCutOff(row)
    const lastDated = reader.rows.findLast((row) => dates.isDated(row))?.number ?? Infinity
    const rows = reader.dataRows(
      (row) => hasCoordinates(row) && row.number <= lastDated,
      'a date or coordinates are missing',
    )
    const lastNumber = reader.lastNumberIndex(Object.values(this.texts))
    const read = usableRows(reader.file, rows, (row) => {
      reader.checkWidth(row, lastNumber)
      return { row, sigmas: this.add(row, series) }
    })
    this.checkSigmaUnits(read.map(({ sigmas }) => sigmas))
    return statedIn(
      reader,
      read.map(({ row }) => row),
      this.texts,
    )
  }

  private isCutOff(row: TableRow): boolean {
    const { file, table } = this.reader
    return this.dates.isDated(row) && row.cells.length < table.columns.length && file.endsWithin(row.number)
  }

  private useNumbers(quantities: readonly Quantity[]): void {
    for (const quantity of quantities) {
      const [column, second] = this.columns.all(quantity)
      if (second)
        throw this.reader.error(`The column ${this.reader.nameOf(second.index)} repeats an earlier one`, 'Keep one')
      this.reader.use(column)
    }
  }

  /** Returns the row's sigmas. */
  private add(row: TableRow, series: Series): Vector3 {
    const epoch = this.dates.read(row)
    const { position, printed } = this.placeOf(row)
    const uncertainty = this.fallback ?? this.uncertaintyOf(row, position)
    const site = this.siteOf(row, position)
    const domes = DOMES.exec(row.text(this.texts.domes))?.[0]
    const description = row.text(this.texts.description) || undefined
    series.add(row, { site, domes, description }, epoch, position, uncertainty, printed)
    this.above = { site, position }
    return uncertainty.sigmas
  }

  private siteOf(row: TableRow, position: Vector3): string {
    const site = siteCode(row.text(this.texts.site))
    if (site !== '') return site
    const { above } = this
    if (!above || distance(above.position, position) > SAME_MARK)
      throw row.unusable('the site is empty', undefined, 'Give its code')
    row.repair('the site is empty and the place is the same', 'given the site above', above.site)
    return above.site
  }

  private placeOf(row: TableRow): { position: Vector3; printed?: PrintedPlace } {
    const { columns, angles } = this
    const numberAt = (index: number): number => row.numberAt(index)
    const isGeocentric = columns.has(...XYZ)
    if (!angles || (isGeocentric && !/\d/.test(row.text(angles.latitude))))
      return { position: columns.vector(XYZ, numberAt) }
    const latitude = angles.latitude.read(row)
    const longitude = angles.longitude.read(row)
    const place = { latitude: latitude.degrees, longitude: longitude.degrees }
    // A height beside X, Y and Z is not compared, since it may be above sea level.
    if (isGeocentric)
      return {
        position: columns.vector(XYZ, numberAt),
        printed: { ...place, step: Math.max(latitude.step, longitude.step) },
      }
    const { index, unit } = columns.get('height')!
    return { position: toGeocentric({ ...place, height: numberAt(index) * (METRES_PER[unit] ?? 1) }) }
  }

  private uncertaintyOf(row: TableRow, position: Vector3): Uncertainty {
    const { axes, sigmas: names, correlations } = this.given!
    const sigmas = this.columns.vector(names, (index) => row.numberAt(index))
    for (const [axis, name] of names.entries()) {
      const { unit } = this.columns.get(name)!
      if (unit === '') sigmas[axis]! *= this.titleUnit ?? 1
      const degrees = DEGREES_PER[unit]
      if (degrees === undefined) continue
      const radius = norm(position) * (name === 'se' ? Math.cos(toGeodetic(position).latitude * DEGREE) : 1)
      sigmas[axis]! *= degrees * DEGREE * radius
    }
    const correlationAt = (index: number): number => {
      if (row.cells[index] !== '') return row.numberAt(index)
      row.repair('a correlation is empty', 'read with zero for it')
      return 0
    }
    return { axes, sigmas, correlations: this.columns.vector(correlations, correlationAt) }
  }

  private checkSigmaUnits(rows: readonly Vector3[]): void {
    if (!this.given) return
    const lacksUnit = this.given.sigmas.map((name) => this.columns.get(name)!.unit === '' && !this.titleUnit)
    const mostly = (test: (sigma: number, axis: number) => boolean): boolean =>
      2 * rows.filter((sigmas) => sigmas.some(test)).length > rows.length
    if (mostly((sigma, axis) => lacksUnit[axis]! && sigma > SIGMA_IN_DOUBT)) {
      throw this.reader.error(
        'The sigmas are too large for metres, and their headings name no unit',
        'Write it, as in "sx (mm)"',
      )
    }
    if (mostly((sigma) => sigma < SMALLEST_SIGMA))
      this.reader.file.warn('Most rows have a sigma under 0.01 mm. Check the unit in the headings')
  }
}
